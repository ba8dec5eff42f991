import { CASH_PURPOSES } from '../../contracts/kinds';
import { PRESETS } from '../../contracts/presets';
import { bothSides } from '../../contracts/primitives';
import { generateDemo } from '../../services/cli/demo/generate';
import { PRESET_FAULT_KINDS } from '../../services/cli/demo/presets/faults';
import { PeriodOutput } from '../../services/cli/replay/period-output';
import { ReplayedLimits } from '../../services/cli/replay/replay-limits';
import { initTerms } from '../../services/cli/terms/init';
import { parseTerms } from '../../shared/accounting/terms/parse-terms';
import { corrected, expectSpotless, plantedIn, rootsIn } from '../core/demo-funds';
import { rulesFor, runBooks } from '../core/run-books';

jest.setTimeout(180_000);

const DAYS = 245;

const EVERY_YEAR_HAS = [
  ...['cash-dividend', 'bonus', 'split', 'coupon', 'repayment', 'maturity'],
  ...['subscription', 'redemption', 'conversion', 'distribution.proposed', 'distribution.declared'],
  ...['expense', 'prepaid', 'tax', 'cash-interest', 'equalisation', 'close', 'third-party', 'technique'],
];
const MAINLAND = ['rights', 'unlock'];
const FUTURES = ['variation-margin', 'transfer'];
const NOT_IN_EVERY_YEAR = ['sales-service-fee', 'registrar-net', 'exchange', 'side-pocket', ...FUTURES];
const NEVER = ['subscription', 'redemption', 'unclassified', 'other-income'];
const ALSO = {
  'flexible-mixed': [...MAINLAND, ...FUTURES, 'sales-service-fee', 'reinvestment'],
  'overseas-bond': [...FUTURES, 'registrar-net', 'reinvestment', 'exchange', 'nav', 'USD', 'HKD', 'EUR', 'SGD'],
  'floating-fee': [...MAINLAND, ...FUTURES, 'registrar-net', 'sales-service-fee', 'HKD', 'settlementRate'].concat([
    'pocket.opened',
    'pocket.paid',
    'excessFee',
    'contingentRefund',
    'serviceFeeRefund',
  ]),
  'theme-equity': [...MAINLAND, ...FUTURES, 'registrar-net', 'reinvestment'],
  'select-mixed': [...MAINLAND, 'registrar-net', 'reinvestment'],
};

/** The names of all that a book booked: kinds, purposes, sources, currencies and the fields of its records. */
const happenedIn = (days) =>
  new Set(
    days.flatMap(({ state, records, entitlements = [], closingEntries }) => [
      ...[...entitlements, ...closingEntries].map(({ kind }) => kind),
      ...state.closes.map(({ source }) => source),
      ...state.positions.map(({ local }) => local?.currency),
      ...Object.values<object[]>(records)
        .flat()
        .flatMap((record) => Object.entries(record))
        .flatMap(([field, value]) => (['kind', 'type', 'purpose', 'via'].includes(field) ? value : value && field)),
    ]),
  );

const kindsPlanted = new Set();

describe.each(PRESETS.map((preset) => [preset.id, preset]))('a year of %s', (preset, { scope }) => {
  let fund;
  let clean;
  beforeAll(async () => {
    [fund] = generateDemo({ preset, orders: 2, holdings: 14 });
    clean = await runBooks(fund);
  });

  test('clean feeds agree every day, under the terms that `terms init` prints', () => {
    expectSpotless(clean.reports, DAYS);
    const [printed] = parseTerms(Buffer.from(initTerms({ preset, fund: fund.terms.fund })));
    expect(fund.terms).toMatchObject(printed);
    expect(clean.reports.flatMap(({ lots }) => lots?.items ?? [])).toEqual([]);
  });

  test('it holds every kind that the agreement allows and no other, with all that goes with them', () => {
    const days = clean.closed.custodian;
    expect(new Set(days.flatMap(({ state }) => state.positions.map(({ kind }) => kind)))).toEqual(new Set(scope.value));
    const happened = happenedIn(days);
    const purposes = CASH_PURPOSES.filter((purpose) => ![...NOT_IN_EVERY_YEAR, ...NEVER].includes(purpose));
    expect([...EVERY_YEAR_HAS, ...purposes, ...ALSO[preset]].filter((name) => !happened.has(name))).toEqual([]);
    // Both are Sundays.
    expect(days.map(({ date }) => date)).toEqual(expect.arrayContaining(['2023-12-31', '2024-06-30']));
  });

  test('it keeps within its limits, pays its fees on time, and its statements agree', async () => {
    const rules = rulesFor(fund.terms);
    const [limits, periods] = [new ReplayedLimits(rules), new PeriodOutput({ fees: true, statements: '2024-Q1' })];
    for (const index of clean.reports.keys()) {
      const days = bothSides((side) => clean.closed[side][index]);
      limits.take({ custodian: days.custodian });
      periods.take(days);
    }
    expect(limits.outcome().days).toHaveLength(DAYS - 1);
    expect(limits.outcome().breaches).toEqual([]);
    const { fees, statements } = (await periods.finish(rules)).json;
    expect(fees.flatMap(({ problems }) => problems)).toEqual([]);
    expect(fees.filter(({ status }) => status === 'paid').length).toBeGreaterThanOrEqual(24);
    expect(statements.agreement).toBe('agreed');
  });

  test('each planted fault is one root cause with nothing unexplained, and the corrections undo them all', async () => {
    const [faulty] = generateDemo({ preset, orders: 1, holdings: 7, faults: PRESET_FAULT_KINDS.length });
    const { reports } = await runBooks(faulty);
    expect(faulty.planted).toHaveLength(PRESET_FAULT_KINDS.length);
    expect(rootsIn(reports)).toEqual(plantedIn(faulty));
    expect(reports.map(({ bridge }) => bridge.unexplained)).toEqual(Array(DAYS).fill('0.00'));

    expectSpotless((await runBooks(corrected(faulty))).reports, DAYS);
    for (const { kind } of faulty.planted) kindsPlanted.add(kind);
  });
});

test('between them the years have every kind of fault', () => {
  expect(PRESET_FAULT_KINDS.map(({ kind }) => kind).filter((kind) => !kindsPlanted.has(kind))).toEqual([]);
});

test.each([
  { preset: 'floating-fee', holdings: 1, orders: 0, start: '2026-12-24' },
  { preset: 'overseas-bond', holdings: 1, orders: 30, start: '2024-09-25' },
])('other sizes and dates are as clean: %j', async (options) => {
  const [fund] = generateDemo({ ...options, days: 15 });
  expectSpotless((await runBooks(fund)).reports, 15);
});
