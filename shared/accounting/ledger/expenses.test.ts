import { announced, bond, bought, expensed, ledgerOf } from '../../../test/core/instrument-events';
import { rulesFor } from '../../../test/core/run-books';
import {
  cash,
  DAILY_FEE,
  FRI,
  MON2,
  opened,
  priced,
  SAT,
  THU,
  TUE,
  termsWith,
  WED,
} from '../../../test/core/small-fund';
import { daysAfter } from '../calendar/date';

test.each([
  ['on its date', {}, ['-100.00', '-100.00', '-100.00', '-100.00']],
  ['by the day, with nothing left over', { until: THU }, ['-33.33', '-66.67', '-100.00', '-100.00']],
  ['from a later day', { from: THU, until: FRI }, ['0.00', '0.00', '-50.00', '-100.00']],
  ['at once for days that are past', { from: '2025-03-01', until: MON2 }, ['-40.00', '-50.00', '-60.00', '-70.00']],
])('an expense is charged %s', async (_, span, profits) => {
  const book = await ledgerOf([expensed('E1', '100.00', span)], FRI);
  expect(Object.values(book).map(({ profit }) => profit)).toEqual(profits);
});

test("a year's audit fee accrues through weekends, and paying it changes no NAV", async () => {
  const audit = expensed('E1', '36500.00', { from: '2025-01-01', until: '2025-12-31' });
  const book = await ledgerOf([audit, cash('P1', '-5000.00', { purpose: 'expense', date: MON2 })], MON2);
  expect(book[MON2]).toMatchObject({ accounts: { '6605 audit': '6900.00', 2501: '-1900.00' }, profit: '-6900.00' }); // 69 days
});

test('a prepaid expense is an asset until it is used', async () => {
  const events = [
    cash('P1', '-400.00', { purpose: 'prepaid' }),
    expensed('E1', '400.00', { kind: 'prepaid', until: FRI }),
  ];
  const book = await ledgerOf(events, FRI);
  expect(book[TUE]).toMatchObject({ accounts: { 1601: '300.00' }, profit: '-100.00' });
  expect([book[FRI].accounts['1601'], book[FRI].profit, book[FRI].spreading]).toEqual([
    undefined,
    '-400.00',
    undefined,
  ]);
});

test('tax is accrued, taken back in part, and paid', async () => {
  const tax = { kind: 'tax', name: 'VAT' };
  const events = [expensed('X1', '300.00', tax), expensed('X2', '-50.00', { ...tax, date: WED })];
  const book = await ledgerOf([...events, cash('P1', '-250.00', { purpose: 'tax', date: THU })], THU);
  expect(book[WED].accounts).toMatchObject({ '6802 VAT': '250.00', 2221: '-250.00' });
  expect([book[THU].accounts['2221'], book[THU].profit]).toEqual([undefined, '-250.00']);
});

test("a class's fee changes on its day", async () => {
  const version = (salesServiceFee, effectiveFrom) => ({ classes: [{ id: 'A', salesServiceFee }], effectiveFrom });
  const book = await ledgerOf([], WED, [version('0.365'), version('0.073', WED)]);
  expect(book[WED].accounts['2208 A']).toBe('-1199.80'); // 0.1% of 1,000,000, then 0.02% of 999,000
});

describe('an extra valuation day', () => {
  // 31 December 2023 was a Sunday, and the market opened again on Tuesday.
  const yearEnd = [
    opened({ date: '2023-12-28' }),
    priced({ AAA: '10.00' }, { date: '2023-12-29' }),
    priced({ AAA: '10.00' }, { date: '2024-01-02' }),
  ];

  test("accrues to itself at Friday's prices, and is the base of the next day's fees", async () => {
    const book = await ledgerOf(yearEnd, '2024-01-02', { ...DAILY_FEE, valuation: { extraDays: ['year-end'] } });
    expect(book['2023-12-31']).toMatchObject({ netAssets: '997002.00', flags: [] }); // 1,000, then 2 × 999.00
    expect(book['2024-01-02'].netAssets).toBe('995013.44'); // 997,002 × 36.5% ÷ 366 = 994.28, twice
  });

  test.each([
    [['month-end'], ['2024-03-31', '2024-06-30', '2024-08-31']],
    [['quarter-end'], ['2024-03-31', '2024-06-30']],
    [
      ['half-year-end', '2024-05-01'],
      ['2024-05-01', '2024-06-30'],
    ],
    [['year-end'], []],
  ])('%j adds %j to the spring and summer of 2024', (extraDays, added) => {
    const { calendar, valuationDays } = rulesFor(termsWith({ valuation: { extraDays } }));
    const days = [...daysAfter('2024-02-29', '2024-09-30')];
    expect(days.filter((date) => valuationDays.isTradingDay(date) && !calendar.isTradingDay(date))).toEqual(added);
  });

  test('has a coupon of its own date due on the next working day', async () => {
    const events = [bond({ interestFrom: '2024-03-08', maturity: '2028-03-08' }), bought('BOND', 1000, '100')];
    const book = await ledgerOf(events, MON2, { valuation: { extraDays: [SAT] } });
    expect([book[SAT].owed[1], book[MON2].accounts['1204']]).toEqual([`coupon ${MON2} 3650.00`, '3650.00']);
  });
});

test('a write-off clears a dividend that was paid short', async () => {
  const events = [
    announced('cash-dividend', '0.50', { payDate: WED }),
    cash('D', '4999.99', { purpose: 'dividend', date: WED }),
    expensed('W', '0.01', { kind: 'write-off', name: 'rounding', due: 'dividend', date: THU }),
  ];
  const days = await ledgerOf(events, THU);
  // 10,000 × 0.50 is booked, and a fen less comes.
  expect([days[WED].profit, days[WED].owed]).toEqual(['5000.00', [`dividend ${WED} 0.01`]]);
  expect([days[THU].profit, days[THU].owed, days[THU].accounts['1203']]).toEqual(['4999.99', [], undefined]);
});
