import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { jsonLines } from '../../../test/core/run-books';
import { buy, cash, closed, FRI, MON, opened, SAT, TUE, termsWith, WED } from '../../../test/core/small-fund';
import { long } from '../../../test/jest/long';
import { ONE_SECURITY } from '../../../test/limits/watched-fund';

const MAIN = join(__dirname, '../../../dist/services/cli/main.js');
const cwd = mkdtempSync(join(tmpdir(), 'twinbook-replay-'));
afterAll(() => rmSync(cwd, { recursive: true }));

/** Runs the built command. A later option overrides an earlier one. */
function replay(manager, custodian, ...more) {
  writeFileSync(join(cwd, 'terms.json'), JSON.stringify(termsWith()));
  writeFileSync(join(cwd, 'm.jsonl'), jsonLines([opened(), ...manager]));
  writeFileSync(join(cwd, 'c.jsonl'), `\ufeff${jsonLines([opened(), '', ...custodian]).replaceAll('\n', '\r\n')}`);
  const files = ['--terms', 'terms.json', '--manager', 'm.jsonl', '--custodian', 'c.jsonl'];
  return spawnSync(process.execPath, [MAIN, 'replay', ...files, ...more], { cwd, encoding: 'utf8' });
}
const outcomes = ({ stdout }) => JSON.parse(stdout).days.map(({ date, outcome }) => `${date} ${outcome}`);

test("exits 0 with one JSON document, and a file's end closes every day up to its last event", () => {
  const run = replay([cash('M1', '5', { date: WED })], [cash('C1', '5', { date: WED })], '--json');
  expect([run.status, outcomes(run)]).toEqual([0, [`${TUE} agreed`, `${WED} agreed`]]);
});

test('shows a breach of a limit beside the reports, and still exits 0', () => {
  writeFileSync(join(cwd, 'limits.json'), JSON.stringify(termsWith({ limits: [ONE_SECURITY] })));
  const run = replay([buy('T1', 1)], [buy('T1', 1)], '--terms', 'limits.json', '--json');
  expect([run.status, outcomes(run)]).toEqual([0, [`${TUE} agreed`]]);
  expect(JSON.parse(run.stdout).limits).toMatchObject({
    days: [{ date: TUE, managerCompared: true, results: [{ verdict: 'breach' }] }],
    breaches: [{ cause: 'active', status: 'reportable' }],
  });
});

long('exits 1 with a readable report that leads with the root cause', () => {
  const { status, stdout } = replay([buy('T1', 1000, '8.00')], [buy('T1', 1000, '10.00')]);
  expect(status).toBe(1);
  expect(stdout).toContain(`F1 ${TUE}: MANAGER PREVAILED`);
  expect(stdout).toMatch(/A +1\.0020 +1\.0020 +1\.0000 +1,002,000\.00 +1,000,000\.00 +error/);
  expect(stdout).toContain(
    '2,000.00  [new] Trade in AAA: gross value is 8000.00 at the manager and 10000.00 at the custodian.',
  );
});

test('exits 1 and names the days that only one book reaches', () => {
  const run = replay([closed(WED)], [closed(TUE)], '--json');
  expect([run.status, outcomes(run)]).toEqual([1, [`${TUE} agreed`]]);
  expect(run.stderr).toContain(`only the manager's book reaches them: ${WED}`);
});

test('exits 2 for a refused event, with its line, field and remedy, and still reports', () => {
  const run = replay([closed(TUE)], [cash('C1', 5), closed(TUE)], '--json');
  expect([run.status, outcomes(run)]).toEqual([2, [`${TUE} agreed`]]);
  expect(run.stderr).toMatch(/c\.jsonl, line 3: refused: amount is a JSON number.*in quotes/);
  expect(run.stderr).toContain('2 accepted, 0 duplicate, 1 refused');
});

test.each([
  ['a trading day', TUE],
  ['the take-on day', MON],
  ['a weekend that ends the file', SAT],
])('exits 2 for a day.closed of %s that is not met', (_name, date) => {
  const { status, stderr } = replay([closed(FRI), closed(date, { eventCount: 2 })], [closed(FRI)]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(`of ${date} is not met: eventCount is 2`)]);
});

test("leaves out another fund's events, and says so", () => {
  const { status, stderr } = replay([cash('M1', '5', { fund: 'F2' }), closed(TUE)], [closed(TUE)]);
  expect([status, stderr]).toEqual([0, expect.stringContaining('left out 1 events of fund F2')]);
});

test.each([
  [['--manager', 'absent.jsonl'], 'absent.jsonl: there is no such file'],
  [['--custodian', '.'], 'it is a folder'],
  [['--calendar', 'terms.json'], 'terms.json: name is missing'],
  [['--jsno'], "unknown option '--jsno'"],
])('exits 2 for %j, with nothing on standard output', (options, message) => {
  expect(replay([], [], ...options)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});
