import { buy, cash, keepBook, MON, opened, reconcile, settled, TUE, WED } from '../../../test/core/small-fund';

const withDebts = () =>
  opened({
    receivables: [{ account: '3003', amount: '5000.00', settleDate: TUE }],
    payables: [{ account: '2206', amount: '1200.00' }],
    classes: [{ class: 'A', units: '1000000.00', netAssets: '1003800.00' }],
  });

test('receivables and payables are taken on, and cash clears them', async () => {
  const events = [
    withDebts(),
    settled('S1', '5000', { date: TUE }),
    cash('P1', '-1200', { purpose: 'management-fee' }),
  ];
  const { state } = await keepBook(events);
  expect(state).toMatchObject({ netAssets: '1003800.00', cash: [{ balance: '903800.00' }], dues: [] });
  expect(state.accounts.map(({ code }) => code)).toEqual(['1002', '1102', '1102', '4001', '4104']);
});

test('a receivable that was taken on can fall overdue', async () => {
  const { last } = await reconcile([withDebts()], [withDebts()], { until: WED });
  expect(last.overdue[0]).toEqual({ book: 'manager', kind: 'settlement', settleDate: TUE, amount: '5000.00' });
});

test.each([
  [{ cash: [{ account: 'bank', balance: '899999.99' }] }, 'classes', 'by a gap of 0.01'],
  [{ payables: [{ account: '6403', amount: '0' }] }, 'payables[0].account', 'an asset or liability code'],
  [{ cash: Array(2).fill({ account: 'bank', balance: '450000' }) }, 'cash[1].account', 'repeats "bank"'],
  [{ classes: [{ class: 'B', units: '1', netAssets: '1000000' }] }, 'classes[0].class', 'not a class of the terms'],
])('refuses a take-on with %j', async (fields, field, reason) => {
  const { refusals, stopped } = await keepBook([opened(fields)]);
  expect(refusals).toMatchObject([{ line: 1, field, reason: expect.stringContaining(reason) }]);
  expect(stopped.code).toBe('take-on');
});

test('a trade dated on the take-on day is not booked, and the first report says so', async () => {
  const { last } = await reconcile([buy('T1', 100, '9.00', { date: MON, id: 'early' })], []);
  expect(last.classes[0].manager.netAssets).toBe('1000000.00');
  expect(last.flags[0]).toMatchObject({ book: 'manager', code: 'unbooked-event', subject: 'early' });
});
