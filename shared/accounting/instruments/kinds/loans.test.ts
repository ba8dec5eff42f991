import { bought, ledgerOf, loan, openedInCash, openedWith, sold } from '../../../../test/core/instrument-events';
import { FRI, MON2, priced, settled, THU, TUE, WED } from '../../../../test/core/small-fund';
import { totalsOf } from '../../ledger/views';

// LOAN earns or costs 10.00 a day on 100,000, for Tuesday, Wednesday and Thursday.
const lent = bought('LOAN', 100000, '1');
const borrowed = sold('LOAN', 100000, '1');

test.each([
  ['deposit', '1002 term deposits'],
  ['reverse-repo', '1202'],
])('a %s earns interest each day, and comes back with it', async (kind, account) => {
  const cashLegs = [settled('S1', '-100000.00', { date: TUE }), settled('S2', '100030.00', { date: MON2 })];
  const book = await ledgerOf([openedInCash(), loan(kind), lent, ...cashLegs], MON2);
  expect(book[WED]).toMatchObject({
    accounts: { [`${account} cost`]: '100000.00', [`${account} interest`]: '20.00', 6011: '-20.00' },
    cash: [{ account: 'bank', balance: '900000.00' }],
    flags: [],
  });
  expect(book[FRI]).toMatchObject({ positions: [], owed: [`settlement ${FRI} 100030.00`], profit: '30.00' });
  expect(book[MON2].accounts).toEqual({ '1002 bank': '1000030.00', '4001 A': '-1000000.00', 6011: '-30.00' });
});

test.each([
  ['repo', '2202'],
  ['borrowing', '2001'],
])('a %s is owed with its interest, from which no tax is withheld', async (kind, code) => {
  const events = [openedInCash(), loan(kind), borrowed, settled('S1', '100000.00', { date: TUE })];
  const book = await ledgerOf(events, FRI, { withholding: [{ income: 'interest', rate: '0.2' }] });
  expect(book[WED]).toMatchObject({
    accounts: { [`${code} cost`]: '-100000.00', [`${code} interest`]: '-20.00', 6411: '20.00' },
    flags: [],
  });
  expect(totalsOf(book[WED].day.state)).toMatchObject({ totalAssets: '1100000.00', totalLiabilities: '100020.00' });
  expect(book[FRI]).toMatchObject({ positions: [], owed: [`settlement ${FRI} -100030.00`], profit: '-30.00' });
});

test('a one-day exchange repo of a Thursday earns for the three days that its cash is out', async () => {
  const repo = loan('reverse-repo', { interestRate: '0.0365', dayCount: 'ACT/365', interestFrom: FRI, maturity: MON2 });
  const book = await ledgerOf([repo, bought('LOAN', 100000, '1', { date: THU, settleDate: FRI, fees: '1.00' })], MON2);
  expect([THU, FRI, MON2].map((date) => book[date].profit)).toEqual(['-1.00', '9.00', '29.00']);
});

test('what is withdrawn early gets the interest that the bank states, and loses the rest', async () => {
  // 40,000 for two days at the demand rate of 0.35% is 0.78, where 8.00 had accrued. 60,000 has earned 3 × 6.00.
  const book = await ledgerOf(
    [loan('deposit'), lent, sold('LOAN', 40000, '1', { date: THU, accruedInterest: '0.78' })],
    FRI,
  );
  expect(book[THU]).toMatchObject({
    held: { LOAN: { cost: '60000.00', interest: '18.00' } },
    accounts: { 6011: '-18.78' },
  });
  expect(book[FRI].owed.slice(1)).toEqual([`settlement ${THU} 40000.78`, `settlement ${FRI} 60018.00`]);
  expect(book[FRI].profit).toBe('18.78');
});

test('half of a borrowing is repaid early, with its interest', async () => {
  const repaid = bought('LOAN', 50000, '1', { date: THU, accruedInterest: '10.00' }); // 2 × 5.00
  const book = await ledgerOf([loan('borrowing'), borrowed, repaid], THU);
  expect(book[THU]).toMatchObject({
    held: { LOAN: { quantity: '-50000', cost: '-50000.00', interest: '-15.00' } },
    accounts: { 6411: '25.00' },
    profit: '-25.00',
  });
});

test("a deposit that pays monthly pays for the month's days", async () => {
  const deposit = loan('deposit', { couponsPerYear: 12, interestFrom: '2025-02-06', maturity: '2025-05-06' });
  const book = await ledgerOf([deposit, openedWith('LOAN', 100000, '100000.00', '1', '100260.00')], THU); // 26 days
  expect(book[THU]).toMatchObject({ held: { LOAN: { interest: '10.00' } }, owed: [`coupon ${THU} 280.00`], flags: [] });
});

test('a deposit is written down by an agreed price, and not by one with no source', async () => {
  const prices = [priced({ LOAN: '0.5' }), priced({ LOAN: '0.9' }, { date: WED, source: 'agreed' })];
  const book = await ledgerOf([loan('deposit'), lent, ...prices], WED);
  expect([book[TUE].profit, book[WED].profit]).toEqual(['10.00', '-9980.00']);
});

test('a repo that was opened by a buy is flagged', async () => {
  expect((await ledgerOf([openedInCash(), loan('repo'), lent], TUE))[TUE].flags).toEqual(['wrong-way LOAN 100000']);
});
