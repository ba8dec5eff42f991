import { ledgerOf, rated } from '../../../test/core/instrument-events';
import { cash, FRI, MON2, opened, SAT, THU, WED } from '../../../test/core/small-fund';

// 0.36% on ACT/360 is 9.00 a day on the 900,000 in the bank.
const earning = (more = {}) => ({ cashAccounts: [{ account: 'bank', code: '1002', interestRate: '0.0036', ...more }] });
const withdrawn = (amount, date) => cash('T1', `-${amount}`, { purpose: 'transfer', date });

test.each([
  ['for each calendar day', [], earning(), '63.00'],
  ["on that day's closing balance", [withdrawn('100000.00', FRI)], earning(), '59.00'], // 3 × 9.00 + 4 × 8.00
  ['even within a weekend', [withdrawn('100000.00', SAT)], earning(), '60.00'], // 4 × 9.00 + 3 × 8.00
  ['and not on an overdraft', [withdrawn('900001.00', WED)], earning(), '9.00'],
  ['each day rounded', [], earning({ dayCount: 'ACT/365' }), '62.16'], // 7 × 8.88, where 7 × 8.8767 is 62.14
  ["at that day's rate", [], [earning(), { ...earning({ interestRate: '0.0018' }), effectiveFrom: SAT }], '49.50'], // 36 + 3 × 4.50
])('interest on cash accrues %s', async (_, events, terms, accrued) => {
  expect((await ledgerOf(events, MON2, terms))[MON2].accounts).toMatchObject({
    '1204 bank': accrued,
    6011: `-${accrued}`,
  });
});

test.each([
  ['720.50', '29.51'],
  ['717.00', '26.01'],
])("the bank's payment of %s clears the accrual, and the difference is income", async (paid, profit) => {
  const takeOn = opened({
    receivables: [{ account: '1204', detail: 'bank', amount: '700.00' }],
    payables: [{ account: '2241', amount: '700.00' }],
  });
  // 718.00 has accrued through Wednesday. Thursday earns 9.01, on a balance that has the payment in it.
  const book = await ledgerOf([takeOn, cash('I1', paid, { date: THU })], THU, earning());
  expect(book[THU]).toMatchObject({ accounts: { '1204 bank': '9.01' }, profit });
});

test('a foreign account accrues in its own currency', async () => {
  const events = [
    rated({ USD: '7.00' }),
    rated({ USD: '7.50' }, { date: WED }),
    cash('D1', '100000.00', { account: 'usd', purpose: 'other-income' }),
  ];
  const book = await ledgerOf(events, WED, earning({ account: 'usd', currency: 'USD' }));
  // A dollar a day: earned at 7.00 and 7.50, and both now worth 7.50.
  expect(book[WED].accounts).toMatchObject({ '1204 usd USD': '15.00', 6011: '-14.50' });
});
