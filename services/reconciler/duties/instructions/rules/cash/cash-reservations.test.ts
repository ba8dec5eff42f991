import { instructionRulesOf } from '../../../../../../contracts/terms/instructions';
import { THU, termsWith, WED } from '../../../../../../test/core/small-fund';
import { CashReservations } from './cash-reservations';

const state = {
  cash: [
    { account: 'bank', balance: '1000.00' },
    { account: 'reserve', balance: '200.00' },
    { account: 'margin', balance: '5000.00' },
    { account: 'dollars', balance: '50.00', currency: 'USD' },
  ],
  positions: ['AAA', 'LOCKED'].map((security) => ({ security, quantity: '100' })),
  instruments: [
    { security: 'LOCKED', kind: 'share', lockedUntil: WED },
    { security: 'R007', kind: 'repo' },
  ],
};
const due = (purpose, amount, date = WED) => ({ purpose, amount, date, currency: 'CNY' });
const pay = (more = {}) => ({ id: 'P', purpose: 'expense', account: 'bank', amount: '9999.00', payDate: WED, ...more });
const sale = (security, quantity, id = 'P') =>
  pay({ id, purpose: 'investment', trade: { security, side: 'sell', quantity } });

function availableFor(
  payment,
  { dues = [], taken = [], waiting = [], booked = [], terms = {}, receipts = [], open = [] } = {},
) {
  const position = { terms: termsWith(), state, receipts, dues, booked: new Set(booked) };
  const reservations = new CashReservations(position, instructionRulesOf(terms), open);
  for (const other of taken) reservations.reserve(other);
  for (const other of waiting) reservations.addWaiting(other);
  return reservations.shortageFor(payment, WED)?.bound ?? 'enough';
}

const settling = [due('settlement', '-700.00')];
const redeeming = [due('redemption', '-700.00')];
const deal = (id) => pay({ id, purpose: 'investment', amount: '700.00' });
const transferred = (from) => ({ account: 'bank', amount: '200.00', purpose: 'transfer', from });
const ipoLast = { ipoLast: true };

test.each([
  ["its own account's balance", pay(), {}, '1000.00'],
  ['less what settlement needs beyond the reserve', pay(), { dues: settling }, '500.00'],
  ["but not tomorrow's settlement", pay(), { dues: [due('settlement', '-700.00', THU)] }, '1000.00'],
  [
    'and no sale proceeds that are late',
    pay(),
    { dues: [...settling, due('settlement', '700.00', '2025-03-04')] },
    '500.00',
  ],
  [
    'a settlement once, when it is instructed too',
    pay(),
    { dues: settling, taken: [pay({ id: 'Q', purpose: 'settlement', amount: '300.00' })] },
    '500.00',
  ],
  [
    'all of it for the deal that the due is for',
    pay({ purpose: 'investment' }),
    { dues: settling, booked: ['P'] },
    '1000.00',
  ],
  [
    'all of it for a transfer to the reserve',
    pay({ purpose: 'transfer', payee: { account: 'reserve' } }),
    { dues: settling },
    '1000.00',
  ],
  [
    "but not what the exchange takes beside that deal's due",
    pay({ purpose: 'ipo', amount: '600.00' }),
    { dues: [due('settlement', '-1300.00')], booked: ['P'] },
    '500.00',
  ],
  [
    'while another deal waits its turn',
    deal('P'),
    { dues: [due('settlement', '-1400.00')], booked: ['P', 'Q'], open: [deal('P'), deal('Q')] },
    'enough',
  ],
  [
    "today's settlement as well as tomorrow's that is instructed",
    pay(),
    {
      dues: [...settling, due('settlement', '-300.00', THU)],
      taken: [pay({ id: 'Q', purpose: 'settlement', amount: '300.00', payDate: THU })],
    },
    '200.00',
  ],
  ['cash from the reserve once', pay(), { dues: settling, receipts: [transferred('reserve')] }, '500.00'],
  ['and cash from margin on top', pay(), { dues: settling, receipts: [transferred('margin')] }, '700.00'],
  ['another currency by itself', pay({ account: 'dollars', currency: 'USD' }), { dues: settling }, '50.00'],
  ['an IPO as any other', pay({ purpose: 'ipo' }), { dues: redeeming }, '1000.00'],
  ['or after all that is due', pay({ purpose: 'ipo' }), { dues: redeeming, terms: ipoLast }, '500.00'],
  [
    'and all that waits',
    pay({ purpose: 'ipo' }),
    { waiting: [pay({ id: 'Q', amount: '1100.00' })], terms: ipoLast },
    '100.00',
  ],
  ['a whole holding', sale('AAA', '100'), {}, 'enough'],
  ['less what another delivers', sale('AAA', '41'), { taken: [sale('AAA', '60', 'Q')] }, '40'],
  [
    'unless the book has that sale already',
    sale('AAA', '100'),
    { taken: [sale('AAA', '60', 'Q')], booked: ['Q'] },
    'enough',
  ],
  ['nothing that is locked up', sale('LOCKED', '1'), {}, '0'],
  ['and a repo needs no holding', sale('R007', '1000'), {}, 'enough'],
])('available: %s', (_, payment, given, expected) => {
  expect(availableFor(payment, given)).toBe(expected);
});
