import { corrected, expectSpotless, plantedIn, rootsIn } from '../../../test/core/demo-funds';
import { runBooks } from '../../../test/core/run-books';
import { long } from '../../../test/jest/long';
import { FAULT_KINDS } from './faults/fault-kinds';
import { generateDemo } from './generate';

async function expectClean(fund, days) {
  const { reports } = await runBooks(fund);
  expectSpotless(reports, days);
  return reports;
}

long(
  'by default one fund is clean, one differs below precision, and one has a wrong unit NAV on its last day',
  async () => {
    const [clean, small, large] = generateDemo();
    await expectClean(clean, 10);
    const { last } = await runBooks(small);
    expect([last.outcome, last.classes[0].level]).toEqual(['breaks-open', 'below-precision']);
    const { reports } = await runBooks(large);
    expect(reports.map(({ outcome }) => outcome).indexOf('manager-prevailed')).toBe(9);
    expect(rootsIn(reports)).toEqual(plantedIn(large));
    await expectClean(corrected(large), 10);
  },
);

test('a clean fund uses every way of matching and every kind of cash', async () => {
  const [fund] = generateDemo({ faults: 0 });
  const passes = (await expectClean(fund, 10)).flatMap(({ matched }) => matched.filter(({ area }) => area === 'trade'));
  expect(new Set(passes.map(({ pass }) => pass))).toEqual(new Set(['ref', 'one-to-one', 'order', 'run']));
  expect(new Set(fund.manager.flatMap(({ purpose }) => purpose ?? [])).size).toBe(7);
});

test.each([
  { days: 300, orders: 3, holdings: 2 },
  { days: 2, orders: 1500, holdings: 1 },
  { days: 3, orders: 0, holdings: 200 },
  { days: 5, start: '2026-12-24' },
])('clean feeds agree with no flag and nothing overdue: %j', async (options) => {
  const [fund] = generateDemo({ ...options, faults: 0 });
  await expectClean(fund, options.days);
});

long('each planted fault is exactly one root cause, and its correction removes it', async () => {
  const kinds = new Set();
  for (const fund of generateDemo({ seed: 'faults', funds: 8, faults: 20 })) {
    const { reports } = await runBooks(fund);
    expect(fund.planted).toHaveLength(20);
    expect(rootsIn(reports)).toEqual(plantedIn(fund));
    await expectClean(corrected(fund), 10);
    for (const { kind } of fund.planted) kinds.add(kind);
  }
  expect(kinds.size).toBe(FAULT_KINDS.length);
});

test('a seed fixes the funds, however many are asked for', () => {
  const first = (options) =>
    generateDemo({ days: 2, ...options })
      [Symbol.iterator]()
      .next().value;
  expect(first({ seed: 7, funds: 100_000 })).toEqual(first({ seed: 7, funds: 1 }));
  expect(first({ seed: 7 }).manager).not.toEqual(first({ seed: 8 }).manager);
});

test.each([
  [{ days: 0 }, 'days must be a whole number from 1 to 5000, not 0'],
  [{ orders: Number.NaN }, 'orders must be a whole number'],
  [{ preset: 'bond' }, 'there is no preset "bond"'],
  [{ start: '2026-02-30' }, 'start must be a real date'],
])('refuses %j', (options, message) => {
  expect(() => generateDemo(options)).toThrow(message);
});
