import { instructionRulesOf } from '../../../../../contracts/terms/instructions';
import { THU, WED } from '../../../../../test/core/small-fund';
import { reconcilePayments } from './breaks';
import { pairPayments } from './pairing';

const moved = (ref, amount, more = {}) => ({
  event: ref,
  ref,
  date: WED,
  account: 'bank',
  amount,
  purpose: 'expense',
  ...more,
});
const sent = (id, amount, more = {}, status = 'accepted') => ({
  id,
  status,
  dueDate: more.payDate ?? WED,
  instruction: { id, purpose: 'expense', account: 'bank', amount, payDate: WED, ...more },
});

function dayOf(awaited, movements, { trades = [], before = { breaks: [], deals: [] } } = {}) {
  const context = { date: WED, days: { custodian: { records: { movements, trades } } }, newIdentity: () => ({}) };
  const found = pairPayments(awaited, movements, WED);
  const paidOf = ({ id }) => found.has(id) && { date: WED, events: found.get(id).map(({ event }) => event) };
  const followed = awaited.map((item) => ({ ...item, paid: paidOf(item) }));
  return reconcilePayments(context, before, followed, instructionRulesOf());
}
const refsOf = ({ breaks }) => breaks.map(({ payment }) => payment.ref).join(' ');

test.each([
  ['by reference before amount', [sent('P1', '5.00'), sent('P2', '5.00')], [moved('P2', '-5.00')], 'P1'],
  ['the executed one first', [sent('P1', '5.00'), sent('P2', '5.00', {}, 'executed')], [moved('X', '-5.00')], 'P1'],
  ['one paid twice', [sent('P1', '5.00')], [moved('X', '-5.00'), moved('Y', '-5.00')], 'Y'],
  ['a fen too much', [sent('P1', '5.00')], [moved('P1', '-5.01')], 'P1 P1'],
  ["not another's payment", [sent('P1', '5.00'), sent('P2', '6.00')], [moved('P1', '-6.00')], 'P1 P1 P2'],
  ['another account', [sent('P1', '5.00')], [moved('X', '-5.00', { account: 'reserve' })], 'X P1'],
  ['another purpose', [sent('P1', '5.00')], [moved('X', '-5.00', { purpose: 'tax' })], 'X P1'],
  ["a statement's line with no purpose", [sent('P1', '5.00')], [moved('X', '-5.00', { purpose: 'unclassified' })], ''],
  [
    'a coupon that goes back',
    [sent('P1', '5.00', { purpose: 'refund' })],
    [moved('X', '-5.00', { purpose: 'coupon' })],
    '',
  ],
  ['before its pay date', [sent('P1', '5.00', { payDate: THU })], [moved('P1', '-5.00')], 'P1'],
  ['in two parts', [sent('P1', '5.00')], [moved('X', '-2.00'), moved('Y', '-3.00')], ''],
  ['two in one payment', [sent('P1', '5.00'), sent('P2', '6.00')], [moved('X', '-11.00')], ''],
  [
    "two of three under the bank's reference",
    [...['P1', 'P2'].map((id) => ({ ...sent(id, '5.00'), paymentRef: 'X' })), sent('P3', '1.00')],
    [moved('X', '-10.00')],
    'P3',
  ],
  [
    'a sale brings money in',
    [sent('P1', '5.00', { purpose: 'investment', trade: { side: 'sell' } })],
    [moved('X', '5.00', { purpose: 'settlement' })],
    '',
  ],
])('left open: %s', (_, awaited, movements, expected) => {
  expect(refsOf(dayOf(awaited, movements))).toBe(expected);
});

test("the clearing house's settlement needs no instruction, and a deal off the exchange does", () => {
  const bought = (ref, gross, more = {}) => ({ ref, side: 'buy', gross, fees: '0.00', settleDate: WED, ...more });
  const trades = [bought('T1', '100.00'), bought('T2', '50.00', { counterparty: 'A bank' })];
  const movements = [
    moved('S1', '-100.00', { purpose: 'settlement' }),
    moved('S2', '-50.00', { purpose: 'settlement' }),
  ];
  expect(refsOf(dayOf([], movements, { trades }))).toBe('S2');
  expect(refsOf(dayOf([sent('P1', '50.00', { purpose: 'investment' })], movements, { trades }))).toBe('');
});

test('money that comes back under its reference ends the break', () => {
  const before = dayOf([], [moved('X', '-7.00')]);
  expect(refsOf(dayOf([], [moved('Y', '7.00')], { before }))).toBe('X');
  expect(refsOf(dayOf([], [moved('X', '7.00')], { before }))).toBe('');
});
