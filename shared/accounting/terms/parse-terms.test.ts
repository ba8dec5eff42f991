import { termsWith } from '../../../test/core/small-fund';
import { parseCalendars } from './parse-calendars';
import { checkedHistory, parseTerms } from './parse-terms';

const YAML = `fund: 000001
currency: CNY
calendar: XSHG
navDecimals: 4
fees: { management: 0.0120, custody: 0.002 }
classes:
  - id: A
`;
const bytesOf = (value) => Buffer.from(typeof value === 'string' ? value : JSON.stringify(value));
const read = (value) => checkedHistory(parseTerms(bytesOf(value)), []);

test.each([
  ['UTF-8', Buffer.from(YAML)],
  ['a byte-order mark and CRLF', Buffer.from(`\ufeff${YAML.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\ufeff${YAML}`, 'utf16le')],
])('YAML figures and codes are read as typed, in %s', (_name, bytes) => {
  expect(parseTerms(bytes)).toEqual([termsWith({ fund: '000001', fees: { management: '0.0120', custody: '0.002' } })]);
});

test('the version in force is the latest that has taken effect', () => {
  const history = read([termsWith({ effectiveFrom: '2025-07-01', navDecimals: 3 }), termsWith()]);
  expect(['2025-06-30', '2025-07-01'].map((date) => history.on(date).navDecimals)).toEqual([4, 3]);
  expect(history.digestOn('2025-06-30')).toBe(read(termsWith()).digestOn('2025-06-30'));
  expect(history.digestOn('2025-07-01')).not.toBe(history.digestOn('2025-06-30'));
});

const later = (more) => [termsWith(), termsWith({ effectiveFrom: '2025-07-01', ...more })];

test.each([
  ['fees.management is a JSON number', termsWith({ fees: { management: 0.012, custody: '0' } })],
  ['1.2% is "0.012"', termsWith({ fees: { management: '1.2', custody: '0' } })],
  ['classes[0].salesFee is not a known field', termsWith({ classes: [{ id: 'A', salesFee: '0.004' }] })],
  ['classes[1].id repeats "A"', termsWith({ classes: [{ id: 'A' }, { id: 'A' }] })],
  ['has no salesServiceFee', termsWith({ classes: [{ id: 'A', serviceFeeRefund: { agentAfterDays: 365 } }] })],
  ['snapshots[1].occasion repeats', termsWith({ register: { snapshots: Array(2).fill({ occasion: 'meeting' }) } })],
  ['register.largeHolder must be 0.01 or more', termsWith({ register: { largeHolder: '0.002' } })],
  ['calendar "XNYS" is not known', termsWith({ calendar: 'XNYS' })],
  ['effectiveFrom of version 2 repeats', [termsWith(), termsWith()]],
  ['currency must be the same in every version', later({ currency: 'USD' })],
  ['lacks class "A"', later({ classes: [{ id: 'C' }] })],
  ['navDecimals is text; write it as the number 4', termsWith({ navDecimals: '4' })],
  ['line 8, column 1: this is not valid JSON or YAML', `${YAML}navDecimals: 3`],
  ['the document is empty', '\n'],
  ['nested too deeply', '['.repeat(5000)],
  ['over the limit', ' '.repeat(2 ** 20 + 1)],
])('refuses terms, saying: %s', (message, terms) => {
  expect(() => read(terms)).toThrow(message);
});

test("refuses a calendar's closed day outside its span", () => {
  const span = { name: 'XSHG', from: '2027-01-01', until: '2027-12-31', closed: ['2026-01-01'] };
  expect(() => parseCalendars(bytesOf(span))).toThrow('closed[0] is 2026-01-01, outside');
});

test.each([
  ['TRUE', true],
  ['False', false],
])('YAML may write a yes or no as %s', (written, read) => {
  expect(parseTerms(Buffer.from(`${YAML}instructions: { reconcile: ${written} }`))[0].instructions.reconcile).toBe(
    read,
  );
});
