import type { TradeExecuted } from '../../../contracts/events/events';
import { LIMITS } from '../../../contracts/primitives';
import type { Texts } from './texts';

/**
 * What each field of a trade must be for the scanner to take the line. A `name` or a figure is checked here, by a rule
 * that is never looser than the schema's. A `common` value is left to the schema. The first eight are in the order
 * of `CELL`.
 */
const RULES = {
  id: 'name',
  ref: 'name',
  security: 'name',
  quantity: 'positive',
  price: 'unsigned',
  fees: 'money',
  amount: 'money',
  orderRef: 'name',
  type: 'common',
  fund: 'common',
  date: 'common',
  side: 'common',
  settleDate: 'common',
  currency: 'common',
  settlementRate: 'common',
  counterparty: 'common',
  broker: 'common',
  replaces: 'absent',
  accruedInterest: 'absent',
} as const satisfies Record<keyof TradeExecuted, string>;

/** The texts that are kept for each trade, in order. `extras` is the sender's own fields, as JSON. */
export const CELL = { id: 0, ref: 1, security: 2, quantity: 3, price: 4, fees: 5, amount: 6, orderRef: 7, extras: 8 };
export const CELLS_IN_ROW = 9;

export const FIELDS = Object.keys(RULES) as (keyof TradeExecuted)[];
export const FIRST_COMMON = FIELDS.indexOf('type');
const REQUIRED = (1 << FIELDS.indexOf('amount')) - 1;
const RULE_OF = Object.values(RULES);
const KEYS = FIELDS.map((field) => Buffer.from(`${field}"`));
const [TRADE, NULL] = [Buffer.from('trade.executed"'), Buffer.from('null')];

const [QUOTE, COMMA, COLON, OPEN, CLOSE, SPACE, CR, POINT, ZERO] = [34, 44, 58, 123, 125, 32, 13, 46, 48];
const [ENDS_TEXT, MAY_BE_SPACE] = [1, 2];
const KINDS = new Uint8Array(256).fill(ENDS_TEXT, 0, SPACE);
for (const byte of [QUOTE, 0x5c, 0x7f]) KINDS[byte] = ENDS_TEXT;
// The first bytes of every space beyond ASCII.
for (const byte of [0xc2, 0xe1, 0xe2, 0xe3, 0xef]) KINDS[byte] = MAY_BE_SPACE;

const MOST_BYTES = 4096;
const MOST_EXTRAS = 32;

function startsWith(bytes: Uint8Array, at: number, wanted: Uint8Array): boolean {
  for (let index = 0; index < wanted.length; index++) if (bytes[at + index] !== wanted[index]) return false;
  return true;
}

function isFigure(bytes: Uint8Array, start: number, end: number, mostPlaces: number, mayBeZero: boolean): boolean {
  let point = end;
  let digits = 0;
  for (let at = start; at < end; at++) {
    const digit = (bytes[at] as number) - ZERO;
    if (digit >= 0 && digit <= 9) digits |= digit;
    else if (digit === POINT - ZERO && point === end && at < end - 1) point = at;
    else return false;
  }
  const fits = point > start && point - start <= LIMITS.integerDigits && end - point - 1 <= mostPlaces;
  return fits && (mayBeZero || digits !== 0);
}

function obeys(field: number, bytes: Uint8Array, start: number, end: number, kinds: number): boolean {
  const rule = RULE_OF[field];
  if (start === end || rule === 'absent') return false;
  if (rule === 'common') return field !== FIRST_COMMON || startsWith(bytes, start, TRADE);
  if (rule !== 'name') return isFigure(bytes, start, end, rule === 'money' ? 2 : LIMITS.decimals, rule !== 'positive');
  return kinds === 0 && end - start <= LIMITS.nameLength && bytes[start] !== SPACE && bytes[end - 1] !== SPACE;
}

/** Finds the values of a plain trade: a flat JSON object of strings with no escapes, as nearly all trades are. */
export class TradeScanner {
  /** The start and end, in the last line scanned, of each field's value and then of each of the sender's own fields. */
  readonly spans = new Int32Array(2 * (FIELDS.length + MOST_EXTRAS));
  /** The field that last came after each one. A feed keeps to one order, so this is a good first guess. */
  private readonly follows = new Uint8Array(FIELDS.length + 1);

  /** Takes a line of UTF-8. Returns how many of `spans` it filled, or 0 if the line is not a plain trade. */
  scan(bytes: Uint8Array, start: number, end: number): number {
    const { spans } = this;
    if (bytes[start] !== OPEN || end - start > MOST_BYTES) return 0;
    let filled = FIELDS.length;
    for (let index = 0; index < 2 * filled; index++) spans[index] = 0;
    let seen = 0;
    let given = 0;
    let previous = FIELDS.length;
    for (let at = start + 1; at < end; at++) {
      while (bytes[at] === SPACE) at++;
      const member = at;
      if (bytes[at++] !== QUOTE) return 0;
      const field = this.fieldAt(bytes, at, previous);
      if (field >= 0) {
        if (seen & (1 << field)) return 0;
        seen |= 1 << field;
        previous = field;
        at += (KEYS[field] as Buffer).length;
      } else {
        while (at < end && KINDS[bytes[at] as number] !== ENDS_TEXT) at++;
        if (bytes[at++] !== QUOTE) return 0;
      }
      if (bytes[at++] !== COLON) return 0;
      while (bytes[at] === SPACE) at++;

      if (bytes[at] === QUOTE) {
        const value = ++at;
        let kinds = 0;
        for (; at < end; at++) {
          const kind = KINDS[bytes[at] as number] as number;
          if (kind === ENDS_TEXT) break;
          kinds |= kind;
        }
        if (bytes[at] !== QUOTE) return 0;
        if (field >= 0) {
          if (!obeys(field, bytes, value, at, kinds)) return 0;
          given |= 1 << field;
          spans[2 * field] = value;
          spans[2 * field + 1] = at;
        } else {
          if (2 * filled === spans.length) return 0;
          spans[2 * filled] = member;
          spans[2 * filled++ + 1] = at + 1;
        }
        at++;
      } else if (field >= 0 && startsWith(bytes, at, NULL)) at += NULL.length;
      else return 0;

      if (bytes[at] === COMMA) continue;
      const closes = bytes[at] === CLOSE && (at + 1 === end || (at + 2 === end && bytes[at + 1] === CR));
      return closes && (given & REQUIRED) === REQUIRED ? filled : 0;
    }
    return 0;
  }

  /** Copies some of `spans` into one text. */
  pushSpans(to: Texts, bytes: Uint8Array, from: number, until: number, separator: number, room: number) {
    const { spans } = this;
    let end = to.open(room);
    const joined = to.bytes;
    for (let span = from; span < until; span++) {
      if (span > from) joined[end++] = separator;
      for (let at = spans[2 * span] as number, last = spans[2 * span + 1] as number; at < last; at++)
        joined[end++] = bytes[at] as number;
    }
    to.close(end);
  }

  /** Whether `pushSpans` would give this text again. Its separator must be a control character, which no value holds. */
  equalsSpans(texts: Texts, index: number, bytes: Uint8Array, from: number, until: number): boolean {
    const { spans } = this;
    const joined = texts.bytes;
    let to = texts.start(index);
    for (let span = from; span < until; span++) {
      for (let at = spans[2 * span] as number, last = spans[2 * span + 1] as number; at < last; at++)
        if (joined[to++] !== bytes[at]) return false;
      if ((joined[to++] as number) >= SPACE) return false;
    }
    return true;
  }

  private fieldAt(bytes: Uint8Array, at: number, previous: number): number {
    const guess = this.follows[previous] as number;
    if (startsWith(bytes, at, KEYS[guess] as Buffer)) return guess;
    for (let field = 0; field < KEYS.length; field++) {
      if (!startsWith(bytes, at, KEYS[field] as Buffer)) continue;
      this.follows[previous] = field;
      return field;
    }
    return -1;
  }
}
