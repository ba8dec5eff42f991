import { buy, cash, closed, confirmed, DAILY_FEE, FRI, MON2, sell, settled, THU, TUE, WED } from '../core/small-fund';
import { at } from './harness';
import { codesOf, onOneService } from './instructed-fund';

let scenario;
const startInstructedFund = onOneService();

const forecast = (query = '') => scenario.admin.get(`${scenario.base}/cash-forecast${query}`);
const reasons = async () => (await scenario.alerts()).flatMap((alert) => alert.reasons).sort();

test("tomorrow's shortfall comes with its deadline and pledge, and cash that is only expected does not mend it", async () => {
  // 100,001 shares at 10.00 cost 1,000,010 against 900,000 in the bank. 120% of 100,010 is 120,012: 12,001.2 shares.
  scenario = await startInstructedFund({ events: [buy('T1', 100001), confirmed('U1', '500000.00')] });
  const [cny] = (await forecast()).currencies;
  expect(cny.shortfall).toEqual({
    amount: '100010.00',
    fundBy: '2025-03-05T04:00:00.000Z',
    pledge: '120012.00',
    securities: [{ security: 'AAA', quantity: '12002', value: '120020.00' }],
  });
  expect([cny.days[0].closing, await reasons()]).toEqual(['399990.00', ['settlement-shortfall']]);
  await scenario.service.setClock(at(WED, '12:00'));
  expect(await reasons()).toEqual(['funding-missed']);

  await scenario.keeper.put(`${scenario.base}/receipts/R1`, {
    account: 'bank',
    amount: '100010.00',
    purpose: 'subscription',
  });
  const [funded] = (await forecast()).currencies;
  expect([funded.shortfall, funded.days[0].closing, await reasons()]).toEqual([undefined, '399990.00', []]);
  await scenario.service.setClock(at(WED, '15:00'));
  expect((await forecast()).currencies[0].overdue).toMatchObject([{ amount: '399990.00', ref: 'U1' }]);
  expect(await reasons()).toEqual(['receivable-overdue']);
});

test('an instruction takes the place of the due that it pays, and fees fall on their last day', async () => {
  const redemption = confirmed('U1', '950000.00', { kind: 'redemption', settleDate: FRI });
  scenario = await startInstructedFund({ events: [redemption, sell('T1', 1000)], terms: DAILY_FEE });
  await scenario.send('P1', '400000.00', { purpose: 'redemption', payDate: THU });
  const { accounts, currencies } = await forecast('?days=30');
  expect(accounts).toMatchObject([{ account: 'bank', reserved: '400000.00', free: '500000.00' }]);
  const moving = currencies[0].days.filter(({ flows }) => flows.length > 0);
  expect(moving.map(({ date, flows, closing }) => [date, flows[0].purpose, closing])).toEqual([
    [WED, 'settlement', '910000.00'],
    [THU, 'redemption', '510000.00'],
    [FRI, 'redemption', '-40000.00'],
    // The fifth working day of April, as the 4th is a holiday. 1,000 has accrued, and 27 days on 49,000 add 1,323.
    ['2025-04-08', 'management-fee', '-42323.00'],
  ]);
  expect((await scenario.alerts()).map(({ title }) => title)).toEqual([
    `${scenario.fund} would have -40000.00 CNY on ${FRI}`,
  ]);

  const fee = async (id, amount) =>
    codesOf(await scenario.send(id, amount, { purpose: 'management-fee', payDate: '2025-04-01' }));
  expect([await fee('P2', '2323.00'), await fee('P3', '0.01')]).toEqual(['accepted', 'accepted over-fee-owed']);
});

test("a repo that ends tomorrow is part of tomorrow's settlement, and each currency stands by itself", async () => {
  const event = (id, type, fields) => ({ id, type, fund: 'F1', date: TUE, ...fields });
  const loan = { interestRate: '0.0365', dayCount: 'ACT/365', interestFrom: TUE, maturity: WED };
  const events = [
    event('d', 'instrument.defined', { security: 'R001', kind: 'repo', currency: 'CNY', ...loan }),
    event('r', 'rates.published', { rates: { USD: '7' } }),
    sell('T1', 1000000, '1', { security: 'R001', settleDate: TUE }),
    settled('S1', '1000000.00', { date: TUE }),
    cash('X1', '-1400000.00', { purpose: 'exchange' }),
    cash('X2', '200000.00', { purpose: 'exchange', account: 'dollars', currency: 'USD' }),
    confirmed('U1', '100.00'),
    confirmed('U2', '300.00', { kind: 'redemption' }),
  ];
  const terms = { registrar: { netted: true }, cashAccounts: [{ account: 'dollars', code: '1002', currency: 'USD' }] };
  scenario = await startInstructedFund({ events, terms, authorised: false });
  // 1,000,000 and a day's 100 of interest are owed, against 500,000 in yuan.
  const [cny, usd] = (await forecast()).currencies;
  expect(cny.days[0].flows.map(({ purpose, amount }) => `${purpose} ${amount}`)).toEqual([
    'registrar-net -200.00',
    'settlement -1000100.00',
  ]);
  expect([cny.shortfall.amount, usd.shortfall, usd.opening]).toEqual(['500100.00', undefined, '200000.00']);

  // A sender's limit is in yuan: 700,000 is 100,000 dollars.
  await scenario.authorise([{ name: 'sender', limit: '700000' }]);
  const dollars = async (id, amount) =>
    codesOf(await scenario.send(id, amount, { account: 'dollars', currency: 'USD' }));
  expect([await dollars('P1', '100000'), await dollars('P2', '100000.01')]).toEqual([
    'accepted',
    'refused over-authority',
  ]);
});

test('an oversale keeps the deadline of its first day, until it is made good', async () => {
  scenario = await startInstructedFund({ events: [sell('T1', 10500, '10.00', { settleDate: MON2 })] });
  await scenario.close(WED, [cash('I1', '1.00')]);
  expect((await forecast()).oversales).toEqual([{ security: 'AAA', quantity: '500', since: TUE, makeGoodBy: THU }]);
  expect(await scenario.alerts()).toMatchObject([{ reasons: ['oversale'], severity: 'warning' }]);
  await scenario.service.setClock(at(THU, '00:00'));
  expect(await scenario.alerts()).toMatchObject([{ reasons: ['oversale'], severity: 'critical' }]);
  await scenario.close(THU, [buy('T2', 500, '10.00', { settleDate: MON2 })]);
  expect(await reasons()).toEqual([]);
});

test('cash is set against the due of its own day, and a receipt counts only until the book closes the day it came', async () => {
  const redeemed = (ref, settleDate) => confirmed(ref, '500.00', { kind: 'redemption', settleDate });
  const subscribed = (ref, settleDate) => confirmed(ref, '70.00', { settleDate });
  scenario = await startInstructedFund({
    events: [redeemed('U1', WED), redeemed('U2', FRI), subscribed('U3', TUE), subscribed('U4', THU)],
  });
  const advise = (id, more) =>
    scenario.keeper.call('PUT', `${scenario.base}/receipts/${id}`, {
      account: 'bank',
      amount: '70.00',
      purpose: 'subscription',
      ...more,
    });
  await scenario.send('P1', '500.00', { purpose: 'redemption', payDate: FRI });
  await advise('R1');
  // The receipt is Tuesday's late money and not Thursday's, and Wednesday's redemption is still to pay.
  const [cny] = (await forecast('?days=3')).currencies;
  expect([cny.overdue, cny.days.map(({ closing }) => closing)]).toEqual([[], ['899570.00', '899640.00', '899140.00']]);

  // On Thursday the book is still at Tuesday, and more of Wednesday's cash is advised.
  await scenario.service.setClock(at(THU, '09:00'));
  expect([(await advise('R2', { date: FRI })).body.field, (await advise('R2', { date: WED })).status]).toEqual([
    'date',
    200,
  ]);
  await scenario.book([cash('I1', '140.00', { date: WED, purpose: 'subscription' }), closed(WED)], ['custodian']);
  expect((await forecast()).accounts).toMatchObject([{ balance: '900140.00', received: '0.00' }]);
  expect((await advise('R2', { date: THU })).body.code).toBe('day-closed');
});
