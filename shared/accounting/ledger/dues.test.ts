import { bought, future } from '../../../test/core/instrument-events';
import { buy, cash, confirmed, priced, reconcile, sell, settled, THU, WED } from '../../../test/core/small-fund';

/** The manager's overdue amounts on Tuesday, Wednesday and Thursday, where both books have the same events. */
async function overdue(events) {
  const { reports } = await reconcile(events, events, { until: THU });
  expect(reports.map(({ outcome }) => outcome)).toEqual(['agreed', 'agreed', 'agreed']);
  return reports.map((report) =>
    report.overdue
      .filter(({ book }) => book === 'manager')
      .map(({ amount }) => amount)
      .join(),
  );
}

const trades = [buy('T1', 300), sell('T2', 100)];
const paidIn = (amount) => cash('P1', amount, { date: WED, purpose: 'subscription' });

test.each([
  ['a net settlement on time', [...trades, settled('S1', '-2000')], ['', '', '']],
  ['trades settled one by one', [...trades, settled('S1', '-3000'), settled('S2', '1000')], ['', '', '']],
  ['no settlement', trades, ['', '-2000.00', '-2000.00']],
  ['a short settlement', [...trades, settled('S1', '-1999.99')], ['', '-0.01', '-0.01']],
  ['a settlement a day late', [...trades, settled('S1', '-2000', { date: THU })], ['', '-2000.00', '']],
  ['two subscriptions paid as one', [confirmed('R1', '70'), confirmed('R2', '30'), paidIn('100')], ['', '', '']],
  [
    'one of two subscriptions paid',
    [confirmed('R1', '70'), confirmed('R2', '30'), paidIn('30')],
    ['', '70.00', '70.00'],
  ],
  ['an unpaid redemption', [confirmed('R1', '70', { kind: 'redemption' })], ['', '-70.00', '-70.00']],
  [
    // 300 × 10 on Tuesday, 300 × −4 on Wednesday.
    'variation margin that is never paid runs on as one amount',
    [future(), bought('IF', 1, '4000'), priced({ IF: '4010' }), priced({ IF: '4006' }, { date: WED })],
    ['3000.00', '1800.00', '1800.00'],
  ],
])('%s', async (_name, events, expected) => {
  expect(await overdue(events)).toEqual(expected);
});
