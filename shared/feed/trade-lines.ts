import type { TradeExecuted } from '../../contracts/events';
import { Ints } from '../collections/ints';
import { TextSet } from '../collections/text-set';
import { Texts } from '../collections/texts';
import { CELLS_IN_ROW, type Common, type TradeSource } from '../ledger/table-of-trades';
import { parseEvent } from './parse-event';
import { FIELDS, FIRST_COMMON, scanTrade, spans } from './scan-trade';

const [TAB, COMMA] = [9, 44];
const COMMON = FIELDS.slice(FIRST_COMMON);

/** Copies some of `spans` into one text. */
function pushJoined(to: Texts, bytes: Uint8Array, from: number, until: number, separator: number, room: number): void {
  let end = to.open(room);
  const joined = to.bytes;
  for (let span = from; span < until; span++) {
    if (span > from) joined[end++] = separator;
    for (let at = spans[2 * span] as number, last = spans[2 * span + 1] as number; at < last; at++)
      joined[end++] = bytes[at] as number;
  }
  to.close(end);
}

/**
 * Trade events kept as rows of text, without an object or a string for any. It takes only lines that `parseEvent`
 * would accept, and gives back the same event.
 */
export class TradeLines implements TradeSource {
  readonly cells = new Texts();
  private readonly commonOf = new Ints();
  private readonly commonTexts = new TextSet();
  /** Undefined where the schema refuses the values. */
  private readonly commons: (Common | undefined)[] = [];
  private readonly scratch = new Texts();

  get length(): number {
    return this.commonOf.length;
  }

  /** Adds a line of UTF-8 as the last row, and returns its common part. Any line not taken is for `parseEvent`. */
  take(bytes: Buffer, start: number, end: number): Common | undefined {
    const filled = scanTrade(bytes, start, end);
    if (filled === 0) return undefined;
    const { scratch, commons, cells } = this;
    scratch.length = 0;
    pushJoined(scratch, bytes, FIRST_COMMON, FIELDS.length, TAB, end - start);
    const number = this.commonTexts.add(scratch, 0);
    if (number === commons.length) commons.push(checkedCommon(bytes.subarray(start, end)));
    const common = commons[number];
    if (!common) return undefined;
    for (let field = 0; field < FIRST_COMMON; field++)
      cells.pushBytes(bytes, spans[2 * field] as number, spans[2 * field + 1] as number);
    pushJoined(cells, bytes, FIELDS.length, filled, COMMA, end - start);
    this.commonOf.push(number);
    return common;
  }

  pop(): void {
    this.cells.length -= CELLS_IN_ROW;
    this.commonOf.length--;
  }

  /** Whether two rows were written alike. Rows that were not may still be the same event. */
  alike(row: number, other: number): boolean {
    const { cells } = this;
    for (let cell = 0; cell < CELLS_IN_ROW; cell++)
      if (cells.compare(row * CELLS_IN_ROW + cell, cells, other * CELLS_IN_ROW + cell) !== 0) return false;
    return this.common(row) === this.common(other);
  }

  common(row: number): Common {
    return this.commons[this.commonOf.at(row)] as Common;
  }

  event(row: number): TradeExecuted {
    const texts = this.cells.slice(row * CELLS_IN_ROW, (row + 1) * CELLS_IN_ROW);
    const [id = '', ref = '', security = '', quantity = '', price = '', fees = '', amount, orderRef, extras] = texts;
    const event: TradeExecuted = { id, ...this.common(row), ref, security, quantity, price, fees };
    if (amount) event.amount = amount;
    if (orderRef) event.orderRef = orderRef;
    return extras ? { ...event, ...JSON.parse(`{${extras}}`) } : event;
  }
}

/** The scanner has checked all else, so the schema's word on one line holds for every line with these values. */
function checkedCommon(line: Buffer): Common | undefined {
  const parsed = parseEvent(line);
  if (parsed.refusal) return undefined;
  const values = COMMON.map((field) => [field, Reflect.get(parsed.event, field)]);
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}
