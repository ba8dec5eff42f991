import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { long } from '../jest/long';
import { checkPlanted, checkSame, checkUnmatched } from './checks';
import { percentile } from './results/statistics';
import { judge } from './results/table';

const run = (file, args) =>
  execFileSync(file, args, { cwd: join(__dirname, '../..'), encoding: 'utf8', stdio: 'pipe' });
const onLinux = process.platform === 'linux' ? long : test.skip;

onLinux(
  'the benchmark compiles, and a tiny run passes its own checks',
  () => {
    run('npx', ['tsc', '-p', 'test/bench']);
    const flags = ['evening', '--scale', '0.001', '--json'];
    const { results } = JSON.parse(run(process.execPath, ['.cache/bench/test/bench/main.js', ...flags]));
    const measured = results.filter(({ figure }) => figure > 0).map(({ work }) => work);
    expect(measured).toEqual(
      expect.arrayContaining(['CPU time, with the reads', 'dashboard reads, p99', 'disk for a fund-day']),
    );
  },
  180_000,
);

test('work that was left out or done wrongly fails the checks', () => {
  const date = '2026-03-25';
  const fund = { fund: 'F', dates: [date], planted: [{ date, area: 'trade', key: 'S' }] };
  const report = { fund: 'F', date, classes: [], breaks: [{ area: 'trade', key: 'S', causedBy: [] }] };
  const clean = { ...report, breaks: [] };
  expect(() => checkPlanted(fund, [])).toThrow('has reports for []');
  expect(() => checkPlanted(fund, [clean])).toThrow('lacks the planted trade break in S');
  expect(() => checkSame([clean], [report])).toThrow("differs from replay's");
  expect(() => checkSame([], [report])).toThrow('replay has 1');
  expect(() => checkUnmatched(fund, [])).toThrow('found in []');
  const tooMany = ['S', 'T'].map((security) => ({ date, security }));
  expect(() => checkUnmatched(fund, tooMany)).toThrow(`${date} T`);
});

test('a target is met up to its ratio, and a percentile is by nearest rank', () => {
  const met = (figure) => judge('row', { figure, baseline: { figure: 2 }, target: 5 }).met;
  expect([met(10), met(10.1)]).toEqual([true, false]);
  const figures = Array.from({ length: 200 }, (_, index) => 200 - index);
  expect([50, 99, 100].map((percent) => percentile(figures, percent))).toEqual([100, 198, 200]);
});
