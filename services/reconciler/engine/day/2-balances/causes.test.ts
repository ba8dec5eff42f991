import {
  announced,
  bond,
  bought,
  declared,
  defined,
  expensed,
  future,
  loan,
  pocketed,
  rated,
} from '../../../../../test/core/instrument-events';
import {
  bridgeOf,
  buy,
  cash,
  causesOf,
  FRI,
  MON,
  MON2,
  opened,
  priced,
  reconcile,
  THU,
  termsWith,
  WED,
} from '../../../../../test/core/small-fund';

/** Both books have `shared`, and each has its own events besides. */
async function differ(shared, manager, custodian, { until, ...terms } = {}) {
  const run = await reconcile([...shared, ...manager], [...shared, ...custodian], { until, terms: termsWith(terms) });
  const { lines, unexplained, ...totals } = bridgeOf(run.last);
  expect(run.reports.map(({ bridge }) => bridge.unexplained)).toEqual(run.reports.map(() => '0.00'));
  const causes = causesOf(run.last);
  expect(Object.keys(causes).filter((name) => causes[name].length === 0)).toEqual(Object.keys(lines));
  return { ...run, ...totals, lines, causes, summaries: run.last.breaks.map(({ summary }) => summary) };
}

describe('reference data', () => {
  // From 1 September through 4 March is 185 days, which at 3.65% is 1,850.00 on 1,000 units.
  const trade = bought('BOND', 1000, '100', { accruedInterest: '1840.00' });

  test('a coupon rate', async () => {
    // At twice the rate the custodian has 3,700.00.
    const { lines, causes, summaries } = await differ([trade], [bond()], [bond({ interestRate: '0.073' })]);
    expect(lines).toEqual({ 'instrument BOND': '-1850.00' });
    expect(causes['position BOND']).toEqual(['instrument BOND']);
    expect(summaries).toContain(
      'Reference data of BOND: interest rate is 0.0365 at the manager and 0.073 at the custodian.',
    );
  });

  test('a day count', async () => {
    // 100,000 × 3.65% × 185 ÷ 360 = 1,875.69.
    expect((await differ([trade], [bond()], [bond({ dayCount: 'ACT/360' })])).lines).toEqual({
      'instrument BOND': '-25.69',
    });
  });

  test('takes in a trade whose interest each book worked out from it', async () => {
    // The manager pays 1,840.00 and accrues 1,850.00; the custodian pays 3,680.00 and accrues 3,700.00.
    const { lines, causes } = await differ([bought('BOND', 1000, '100')], [bond()], [bond({ interestRate: '0.073' })]);
    expect(lines).toEqual({ 'instrument BOND': '-10.00' });
    expect(causes['buy-BOND / buy-BOND']).toEqual(['instrument BOND']);
  });

  test('stays open after maturity, for the interest that it left owing', async () => {
    // Three days at 10.00 against three at 20.00.
    const books = [[loan('deposit')], [loan('deposit', { interestRate: '0.072' })]];
    const { lines, last } = await differ([bought('LOAN', 100000, '1')], ...books, { until: MON2 });
    expect(lines).toEqual({ 'instrument LOAN': '-30.00' });
    expect(last.breaks.find(({ area }) => area === 'instrument').firstSeen).toBe('2025-03-04');
  });

  test('is no break in its spelling, in what does not bear on value, or for what neither book holds', async () => {
    const theirs = [
      bond({ interestRate: '0.03650', faceValue: '100.00', rating: 'AA' }),
      future({ multiplier: '200' }),
    ];
    expect((await differ([trade], [bond(), future()], theirs)).last.outcome).toBe('agreed');
  });

  test('a deal that one book lacks altogether is the trade alone', async () => {
    const { lines } = await differ([], [loan('reverse-repo'), bought('LOAN', 100000, '1')], [], { until: THU });
    expect(lines).toEqual({ 'buy-LOAN / -': '30.00' });
  });
});

describe('an exchange rate', () => {
  const holding = (currency) => [defined('X', 'share', { currency }), bought('X', 1000, '50'), priced({ X: '51' })];

  test('is one cause for the holding and for what is owed on it', async () => {
    // 51,000 held less 50,000 owed is HKD 1,000, at 0.92 against 0.93.
    const { lines, causes } = await differ(holding('HKD'), [rated({ HKD: '0.92' })], [rated({ HKD: '0.93' })]);
    expect(lines).toEqual({ 'fx-rate HKD': '-10.00' });
    expect([causes['position X'], causes['account 3003']]).toEqual([['fx-rate HKD'], ['fx-rate HKD']]);
  });

  test('of the dollar is the cause for a currency that is crossed through it', async () => {
    // SGD 1,000 at 7.00 ÷ 1.25 = 5.60, against 7.10 ÷ 1.25 = 5.68.
    const books = ['7.00', '7.10'].map((USD) => [rated({ USD }, { perUsd: { SGD: '1.25' } })]);
    expect((await differ(holding('SGD'), ...books)).lines).toEqual({ 'fx-rate USD': '-80.00' });
  });

  test('that moves only a class’s unit NAV is still an error', async () => {
    const classes = [{ id: 'A' }, { id: 'U', currency: 'USD', convertedFrom: 'A' }];
    const shared = [rated({ USD: '7.00' }, { date: MON })];
    const { lines, last } = await differ(shared, [rated({ USD: '7.00' })], [rated({ USD: '7.10' })], { classes });
    // 1 ÷ 7.00 = 0.1429 and 1 ÷ 7.10 = 0.1408.
    expect(last.classes.map(({ level, custodian }) => [level, custodian.unitNav])).toEqual([
      ['agreed', '1.0000'],
      ['announce', '0.1408'],
    ]);
    expect([last.outcome, lines]).toEqual(['manager-prevailed', { 'fx-rate USD': '0.00' }]);
  });

  test('of a currency that the fund has nothing in is no break', async () => {
    expect((await differ([], [rated({ EUR: '7.80' })], [rated({ EUR: '7.90' })])).last.outcome).toBe('agreed');
  });
});

describe('a corporate action', () => {
  const dividend = (perShare, more) => announced('cash-dividend', perShare, { ref: 'D', payDate: WED, ...more });

  test('that one book missed also accounts for the cash that it missed', async () => {
    const paid = cash('P', '5000.00', { purpose: 'dividend', date: WED });
    const { lines, causes } = await differ([], [dividend('0.50'), paid], [], { until: WED });
    expect(lines).toEqual({ 'D / -': '5000.00' });
    expect(causes['P / -']).toEqual(['D / -']);
  });

  test('booked a day late under another ref is one break, with no effect left', async () => {
    const books = [[dividend('0.50')], [dividend('0.50', { ref: 'E', date: WED })]];
    const { lines, reports } = await differ([], ...books, { until: WED });
    expect(lines).toEqual({ 'D / E': '0.00' });
    expect(reports[1].breaks[0].id).toBe(reports[0].breaks[0].id);
  });

  test('a missed bonus issue is worth its shares at the day’s close', async () => {
    const shared = [priced({ AAA: '8.00' }), priced({ AAA: '8.20' }, { date: WED })];
    const { lines, causes } = await differ(shared, [announced('bonus', '0.25', { ref: 'B' })], [], { until: WED });
    // 2,500 × 8.20.
    expect(lines).toEqual({ 'B / -': '20500.00' });
    expect(causes['position AAA']).toEqual(['B / -']);
  });

  test('on shares that one book missed is owed to that trade', async () => {
    const actions = [dividend('0.50', { date: WED }), announced('split', '2', { date: WED })];
    const { lines } = await differ([...actions, priced({ AAA: '5' }, { date: WED })], [buy('T', 1000)], [], {
      until: WED,
    });
    // 2,000 × 5.00 − 10,000 owed + a dividend of 500.
    expect(lines).toEqual({ 'T / -': '500.00' });
  });

  test('on what the fund does not hold is no break', async () => {
    const elsewhere = dividend('0.50', { security: 'BBB', fund: undefined });
    expect((await differ([], [elsewhere], [])).last.outcome).toBe('agreed');
  });
});

describe('a price', () => {
  test('of a future is worth its contracts', async () => {
    const books = ['4010', '4000'].map((IF) => [priced({ IF }, { source: 'settlement' })]);
    // 2 × 300 × 10.
    expect((await differ([future(), bought('IF', 2, '4000')], ...books)).lines).toEqual({ 'position IF': '6000.00' });
  });

  test('at which a future was settled for the last time stays a break', async () => {
    const books = ['4010', '4000'].map((IF) => [priced({ IF }, { date: WED })]);
    const shared = [future({ maturity: WED }), bought('IF', 2, '4000')];
    const { lines, summaries } = await differ(shared, ...books, { until: FRI });
    expect(lines).toEqual({ 'position IF': '6000.00' });
    expect(summaries[0]).toContain('income and proceeds to date is 6000.00 at the manager');
  });

  test('is one cause for a listed share and its locked line', async () => {
    const shared = [defined('AAA-L', 'share', { pricedAs: 'AAA' }), bought('AAA-L', 500, '6')];
    const { lines, causes } = await differ(shared, [priced({ AAA: '10.10' })], [priced({ AAA: '10.00' })]);
    // 10,500 × 0.10.
    expect(lines).toEqual({ 'position AAA': '1050.00' });
    expect(causes['position AAA-L']).toEqual(['position AAA']);
  });
});

test('a missed expense grows day by day', async () => {
  // 3,000.00 over the 30 days from 4 March, three of which have passed.
  const { lines } = await differ([], [expensed('X', '3000.00', { until: '2025-04-02' })], [], { until: THU });
  expect(lines).toEqual({ 'X / -': '-300.00' });
});

test('a missed distribution is its amount', async () => {
  expect((await differ([], [declared('D', '0.01', '10000.00')], [])).lines).toEqual({ 'D / -': '-10000.00' });
});

test('a missed side pocket moves the unit NAV, and not the fund’s net assets', async () => {
  const { lines, causes, last } = await differ([], [pocketed('S')], []);
  expect([lines, causes['nav A'], last.classes[0].published]).toEqual([{ 'S / -': '0.00' }, ['S / -'], '0.9000']);
});

test('interest on cash that differs counts with the accruals', async () => {
  const cashAccounts = [{ account: 'bank', code: '1002', interestRate: '0.036' }];
  const run = await differ([], [cash('C', '36000.00', { purpose: 'other-income' })], [], { cashAccounts, until: WED });
  // 36,000 × 3.6% ÷ 360 is 3.60, for two days.
  expect(run).toMatchObject({ lines: { 'C / -': '36000.00' }, feeAccruals: '7.20', cashInterest: '7.20' });
  expect(run.causes['account 1204']).toEqual(['C / -']);
});

test('a cumulative NAV that differs from take-on is a break, though the unit NAVs agree', async () => {
  const classes = [{ class: 'A', units: '1000000.00', netAssets: '1000000.00', distributed: '0.25' }];
  const { last } = await reconcile([opened({ classes })], []);
  expect([last.outcome, causesOf(last)]).toEqual(['breaks-open', { 'nav A': [] }]);
});
