import { LIMITS } from '../../../contracts/primitives';
import { buy, cash, confirmed, keepBook, priced } from '../../../test/core/small-fund';
import { parseEvent, storedEvent } from './parse-event';

const trade = (more) => JSON.stringify(buy('T1', 100, '10.00', { id: 'x', ...more }));

test.each([
  ['fees', 'send it as a string in quotes', { fees: 5 }],
  ['fees', 'at most 2 decimals', { fees: '0.001' }],
  ['price', 'must be a decimal string', { price: '1,000.00' }],
  ['price', 'must be a decimal string', { price: '1e3' }],
  ['quantity', 'above 0', { quantity: '0' }],
  ['quantity', 'the limit is 30 before the point', { quantity: '9'.repeat(31) }],
  ['date', 'a real date', { date: '2025-02-29' }],
  ['settleDate', 'is missing', { settleDate: undefined }],
  ['side', 'one of buy, sell', { side: 'B' }],
  ['security', 'no space at either end', { security: 'AAA ' }],
  ['type', 'must be one of fund.opened', { type: 'trade' }],
  ['replaces', 'names the event itself', { replaces: 'x' }],
])('names the field %s and says "%s"', (field, reason, fields) => {
  expect(parseEvent(trade(fields)).refusal).toEqual({
    eventId: 'x',
    fund: 'F1',
    code: 'event-invalid',
    field,
    reason: expect.stringContaining(reason),
  });
});

test.each([
  ['event-unreadable', 'not JSON', trade({}).slice(0, -1)],
  ['event-unreadable', 'ends its lines with CR alone', `${trade({})}\r${trade({})}`],
  ['event-unreadable', 'not UTF-8', Buffer.from([0xb3, 0xc9])],
  ['event-invalid', 'not a list', `[${trade({})}]`],
  ['event-invalid', 'half of a surrogate pair', trade({ ref: '\ud800' })],
  ['event-too-deep', 'limit of 16', trade({ note: 0 }).replace(':0}', `:${'['.repeat(1e5)}${']'.repeat(1e5)}}`)],
  ['event-too-large', 'over the limit', trade({ note: 'x'.repeat(LIMITS.eventBytes) })],
])('refuses with %s: %s', (code, reason, content) => {
  expect(parseEvent(content).refusal).toMatchObject({ code, reason: expect.stringContaining(reason) });
});

test('null stands for an absent field, also when the event is read back', () => {
  const { event, text } = parseEvent(trade({ amount: null }));
  expect(event).toEqual(JSON.parse(trade({})));
  expect(storedEvent(text)).toEqual(event);
});

test('so it does within a lot, but not for a price', () => {
  const lot = { entryDate: '2025-03-03', units: '10.00', theirs: null };
  const redeemed = (lots) => ({ ...confirmed('R1', '10.00', { kind: 'redemption', lots }), id: 'r' });
  const { event, text } = parseEvent(JSON.stringify(redeemed([{ ...lot, channel: null, excessFee: null }])));
  expect([event, storedEvent(text)]).toEqual([redeemed([lot]), redeemed([lot])]);
  expect(parseEvent(JSON.stringify(priced({ AAA: null, BBB: '1' }))).refusal.field).toBe('prices.AAA');
});

test('a bad event is kept with its line, is counted, and does not stop the good ones', async () => {
  const good = cash('I1', '1.00');
  const reordered = Object.fromEntries(Object.entries(good).reverse());
  const { state, counts, refusals } = await keepBook([cash('I0', 5), '', good, reordered, { ...good, amount: '2.00' }]);
  expect(refusals).toMatchObject([
    { line: 2, field: 'amount' },
    { line: 6, code: 'event-conflict', reason: expect.stringContaining('"amount" differs') },
  ]);
  expect([counts, state.netAssets]).toEqual([{ accepted: 3, duplicate: 1 }, '1000001.00']);
});

test('a security may have any name', async () => {
  const events = [buy('T1', 100, '1.00', { security: '__proto__' }), priced(JSON.parse('{"__proto__":"3.00"}'))];
  expect((await keepBook(events)).state.netAssets).toBe('1000200.00');
});
