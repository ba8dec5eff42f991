import fc from 'fast-check';
import { parseEvent } from '../events/parse-event';
import { TradeLines } from './trade-lines';

const TRADE = {
  id: 'e1',
  type: 'trade.executed',
  fund: 'F1',
  date: '2025-03-04',
  ref: 'T1',
  security: '600000.SH',
  side: 'buy',
  quantity: '100',
  price: '10.25',
  fees: '1.00',
  settleDate: '2025-03-05',
};

/** The rows are shared, so that a line meets common values that an earlier one had checked. */
const lines = new TradeLines();
function scanned(line) {
  const bytes = Buffer.concat([Buffer.from(line), Buffer.from('\n"}')]);
  return lines.take(bytes, 0, bytes.length - 3) && lines.event(lines.length - 1);
}

function expectNoLooser(line) {
  const event = scanned(line);
  if (event) expect(event).toEqual(parseEvent(Buffer.from(line)).event);
  return event ? 1 : 0;
}

test.each([
  ['compact', JSON.stringify(TRADE)],
  ['spaced, with a CR', `${JSON.stringify(TRADE).replaceAll('":', '": ').replaceAll('",', '", ')}\r`],
  ['in another order', JSON.stringify(Object.fromEntries(Object.entries(TRADE).reverse()))],
  ['with nulls', JSON.stringify({ ...TRADE, orderRef: null, replaces: null })],
  ["with the sender's own fields", JSON.stringify({ at: '14:30:01', ...TRADE, note: '' })],
  ['in Chinese', JSON.stringify({ ...TRADE, ref: '委托001', broker: '某证券（上海）' })],
])('a trade that is %s needs no parse', (_name, line) => {
  expect(expectNoLooser(line)).toBe(1);
});

test('no value of any field is taken unless the schema takes it, and reads the same', () => {
  const names = [
    '',
    ' a',
    'a ',
    'a b',
    '\u3000a',
    'a\u00a0',
    'a\ufeff',
    '\u2028a',
    '\u1680a',
    'a\x7f',
    'a"',
    'a\\',
    '𠀀',
  ];
  const figures = ['0', '0.00', '00.10', '1.', '.5', '1.2.3', '-1', '+1', '1e3', '1.005', '1.500', '１', '1,000'];
  const long = ['x'.repeat(200), 'x'.repeat(201), '9'.repeat(30), '9'.repeat(31), `1.${'1'.repeat(19)}`];
  const others = [null, undefined, 1, true, [], {}, '2025-02-30', 'sell', 'HKD', 'e1', 'cash.moved'];
  const optional = ['amount', 'orderRef', 'currency', 'accruedInterest', 'settlementRate', 'broker', 'replaces', 'own'];
  let taken = 0;
  for (const field of [...Object.keys(TRADE), ...optional, '__proto__', 'i', 'idx'])
    for (const value of [...names, ...figures, ...long, ...others])
      taken += expectNoLooser(JSON.stringify({ ...TRADE, [field]: value }));
  expect(taken).toBeGreaterThan(200);
});

test('nor is any damaged line', () => {
  const piece = fc.constantFrom('', '"', ',', ':', '}', '{', ' ', '\\', '\t', 'null', '0', '"id":"e2",', '"x":"y",');
  const edit = fc.tuple(fc.nat(260), fc.nat(3), piece);
  let taken = 0;
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
      let line = JSON.stringify({ ...TRADE, note: 'n', orderRef: null });
      for (const [at, cut, text] of edits) line = line.slice(0, at) + text + line.slice(at + cut);
      taken += expectNoLooser(line);
    }),
    { seed: 3, numRuns: 20_000 },
  );
  expect(taken).toBeGreaterThan(300);
});
