import { rulesFor } from '../../../test/core/run-books';
import { termsWith } from '../../../test/core/small-fund';
import { decimal } from '../decimal/decimal';
import { MarkList, nextMark } from './marks';
import { settleLot, workOut } from './settle-lot';

const floating = (more = {}) => ({
  fees: { management: '0.006', custody: '0', floating: { contingent: '0.006', excess: '0.003', ...more } },
});

describe('the case', () => {
  // F = 100,000, B = C = 1, Mc = 350 and a contingent fee of 700. A benchmark that starts at 365 and gains
  // 0.02 a day has Rb = (0.02 × D ÷ 365) × 365 ÷ D = 2% exactly.
  const worked = (exitNav, days, { mc = '350', perDay = '0.02', terms = {} } = {}) =>
    workOut(
      {
        days,
        units: decimal('100000'),
        entryNav: decimal('1'),
        entryCumulativeNav: decimal('1'),
        exitCumulativeNav: decimal(exitNav),
        entryBenchmark: decimal('365'),
        exitBenchmark: decimal('365') + decimal(perDay) * BigInt(days),
        contingent: decimal('700'),
        excess: mc ? decimal(mc) : 'accruedExcess',
        serviceFee: 0n,
      },
      termsWith(floating(terms)),
    );
  const figures = ({ ours }) => [ours.contingentEarned, ours.contingentRefund, ours.excessFee];

  test('a lot held for 364 days pays 1.20% however well it did, and on day 365 it pays 1.50%', () => {
    expect([worked('1.2', 364).case, ...figures(worked('1.2', 364))]).toEqual(['short', '700.00', '0.00', '0.00']);
    expect(worked('0.5', 364).case).toBe('short');
    // R = 20%, and R* = (20,000 − 350) ÷ 100,000 = 19.65%.
    expect(worked('1.2', 365)).toMatchObject({ case: 'excess', annualReturn: '0.20000000', netReturn: '0.19650000' });
  });

  test('R of exactly Rb − 3% gets the contingent fee back, and a tick more does not', () => {
    // R = −0.01 × 365 ÷ 365 = −1% = 2% − 3%.
    const lot = worked('0.99', 365);
    expect(lot).toMatchObject({ case: 'shortfall', annualReturn: '-0.01000000', benchmarkReturn: '0.02000000' });
    expect(figures(lot)).toEqual(['0.00', '700.00', '0.00']);
    expect(worked('0.990000000001', 365).case).toBe('ordinary');
  });

  test('a lot well above the benchmark pays Mc', () => {
    // R = 0.2 × 365 ÷ 400 = 18.25%. R* = 19,650 ÷ 100,000 × 0.9125 = 17.930625%.
    const lot = worked('1.2', 400);
    expect(lot).toMatchObject({ case: 'excess', annualReturn: '0.18250000', netReturn: '0.17930625' });
    expect(figures(lot)).toEqual(['700.00', '0.00', '350.00']);
  });

  test('a lot that Mc would take below Rb + 6% does not pay it', () => {
    // R = 0.09 × 0.9125 = 8.2125%, above 8%. R* = 8,650 ÷ 100,000 × 0.9125 = 7.893125%, below it.
    const lot = worked('1.09', 400);
    expect(lot).toMatchObject({ case: 'ordinary', annualReturn: '0.08212500', netReturn: '0.07893125' });
    expect(figures(lot)).toEqual(['700.00', '0.00', '0.00']);
  });

  test('R* must be above Rb + 6%, not on it', () => {
    // Over 365 days R* = (8,350 − Mc) ÷ 100,000, which is 8% when Mc is 350.00.
    const cases = ['350.01', '350.00', '349.99'].map((mc) => worked('1.0835', 365, { mc }).case);
    expect(cases).toEqual(['ordinary', 'ordinary', 'excess']);
  });

  test('beating a falling benchmark is not enough: the lot must gain, after Mc', () => {
    // Rb = −10%. R* = (100,000 × (A − 1) − 350) ÷ 100,000 is 0 at A = 1.0035.
    const cases = ['0.99', '1.0035', '1.0036'].map((nav) => worked(nav, 365, { perDay: '-0.1' }).case);
    expect(cases).toEqual(['ordinary', 'ordinary', 'excess']);
  });

  test('the thresholds are settings', () => {
    expect(worked('1.2', 400, { terms: { holdingDays: 401 } }).case).toBe('short');
    expect(worked('1.09', 400, { terms: { outperformance: '0.05' } }).case).toBe('excess');
    expect(worked('0.99', 365, { terms: { shortfall: '0.04' } }).case).toBe('ordinary');
  });

  test('without Mc only a case that turns on it is not evaluated', () => {
    expect(worked('1.2', 400, { mc: '' })).toMatchObject({ case: undefined, missing: ['accruedExcess'] });
    expect(worked('1.05', 400, { mc: '' })).toMatchObject({ case: 'ordinary', missing: [] });
  });
});

describe('from marks', () => {
  // One unit is worth 1.00 until Friday 2 January 2026, and 1.20 from then. At these rates a unit of 1.00 bears
  // 0.00002 of contingent fee a day, 0.00001 of excess fee and 0.00003 of service fee.
  const terms = termsWith({
    calendar: 'WEEKDAYS',
    ...floating({ contingent: '0.0073', excess: '0.00365', benchmark: 'IDX' }),
    classes: [{ id: 'C', salesServiceFee: '0.01095', serviceFeeRefund: { directAfterDays: 0, agentAfterDays: 365 } }],
  });
  const stateOf = (date, nav, level, more = {}) => ({
    date,
    classes: [{ class: 'C', unitNav: nav, netAssets: nav, units: '1', ...more }],
    closes: level ? [{ security: 'IDX', price: level, date }] : [],
  });
  const history = (lastDay = [stateOf('2026-02-06', '1.2000', '100')]) => [
    [stateOf('2025-01-02', '1.0000', '100')],
    [stateOf('2025-01-03', '1.0000', '100')],
    [stateOf('2026-01-02', '1.2000', '100')],
    lastDay,
  ];
  const settle = (lot, days = history(), versions: unknown = terms) => {
    const rules = rulesFor(versions);
    const marks = new MarkList();
    for (const states of days) marks.add(nextMark(marks.on('9999'), states, rules.terms));
    const open = { entryDate: '2025-01-03', units: '100000', channel: 'agent', ...lot };
    return settleLot(open, { class: 'C', date: '2026-02-09' }, marks.on, rules);
  };

  test("a lot bears each calendar day's fee between its two confirmations", () => {
    // D = 402: 364 days on 1.00 and 38 on 1.20, which is 409.6 unit-days. Its 365th day is Saturday 3 January,
    // between two marks, and 37 days on 1.20 follow: 100,000 × 44.4 × 0.00003 = 133.20.
    expect(settle({})).toMatchObject({
      days: 402,
      case: 'excess',
      ours: { contingentEarned: '819.20', excessFee: '409.60', serviceFeeRefund: '133.20' },
      missing: [],
    });
    expect(settle({ channel: 'direct' }).ours.serviceFeeRefund).toBe('1228.80');
  });

  test("an agent's lot gets nothing back for 365 days, and one day's fee on the 366th", () => {
    const refund = (entryDate) => settle({ entryDate }).ours.serviceFeeRefund;
    expect([refund('2025-02-09'), refund('2025-02-08')]).toEqual(['0.00', '3.60']);
  });

  test('a rate changes on its calendar day', () => {
    // Nothing for Sunday 8 and Monday 9 February: 819.20 − 2 × 2.40.
    const later = { ...terms, ...floating({ contingent: '0', excess: '0.00365', benchmark: 'IDX' }) };
    const versions = [terms, { ...later, effectiveFrom: '2026-02-08' }];
    expect(settle({}, history(), versions).contingent).toBe('814.40');
  });

  test('a distribution counts toward the return', () => {
    const paid = history([stateOf('2026-02-06', '0.9000', '100', { distributed: '0.3' })]);
    expect(settle({}, paid)).toMatchObject({ exitCumulativeNav: '1.2000', case: 'excess' });
  });

  test('a lot from before take-on goes on from what it states', () => {
    const old = { entryDate: '2024-06-03', entryNav: '0.8', entryCumulativeNav: '0.8', entryBenchmark: '100' };
    const accrued = { accruedContingent: '300.00', accruedExcess: '150.00' };
    // From take-on it has one day more than the lot above: 410.6 unit-days. Its 365th day is 3 June 2025, after
    // take-on, so it need state no service fee: 213 days on 1.00 and 38 on 1.20 give 258.6 × 3.
    expect(settle({ ...old, ...accrued })).toMatchObject({
      ours: { contingentEarned: '1121.20', excessFee: '560.60', serviceFeeRefund: '775.80' },
      missing: [],
    });
    expect(settle({ ...old, ...accrued, accruedUntil: '2025-01-03' }).contingent).toBe('1119.20');
    expect(settle({ ...old, ...accrued, accruedUntil: '2024-12-31' }).missing).toEqual(['accruedUntil']);
    expect(settle({ ...old, ...accrued, entryCumulativeNav: '0.9' }).missing).toEqual(['distributed']);
    expect(settle({ entryDate: '2024-06-03', channel: 'direct' })).toMatchObject({
      case: undefined,
      missing: [
        ...['entryCumulativeNav', 'entryNav', 'entryBenchmark'],
        ...['accruedExcess', 'accruedContingent', 'accruedServiceFee'],
      ],
    });
  });

  test('an offer-period lot enters at par, and what the books know beats what a lot states', () => {
    expect(settle({ entryDate: '2025-01-02', offerPeriod: true })).toMatchObject({ entryNav: '1.0000', missing: [] });
    expect(settle({ entryNav: '5', accruedExcess: '1.00' })).toEqual(settle({}));
  });

  test('a benchmark level that is absent, old or disputed is never guessed', () => {
    const [ours, theirs] = ['100', '101'].map((level) => stateOf('2026-02-06', '1.2000', level));
    const old = { ...ours, closes: [{ security: 'IDX', price: '100', date: '2026-02-05' }] };
    for (const states of [[{ ...ours, closes: [] }], [old], [ours, theirs]]) {
      const { ours: figures, missing } = settle({}, history(states));
      expect([figures, missing]).toEqual([{ serviceFeeRefund: '133.20' }, ['exitBenchmark']]);
    }
    expect(settle({}, history([old, theirs])).case).toBe('excess');
    expect(settle({ channel: undefined }).missing).toEqual(['channel']);
  });
});
