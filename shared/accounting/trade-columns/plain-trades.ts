import type { TradeExecuted } from '../../../contracts/events/events';
import { parseEvent } from '../events/parse-event';
import { CELL, FIELDS, FIRST_COMMON, TradeScanner } from './scan-trade';
import { TextSet } from './text-set';
import { Texts } from './texts';

const [TAB, COMMA] = [9, 44];
const COMMON = FIELDS.slice(FIRST_COMMON);

/** The fund, dates, side and parties, which many trades share. */
export type Common = Omit<TradeExecuted, keyof typeof CELL>;

/** Recognises, without parsing it, a line that is a trade which `parseEvent` would accept. */
export class PlainTrades {
  private readonly scanner = new TradeScanner();
  /** How many spans the last line filled. */
  private filled = 0;
  private readonly commonTexts = new TextSet();
  /** Undefined where the schema refuses the values. */
  private readonly commons: (Common | undefined)[] = [];
  private readonly scratch = new Texts();
  /** Most lines are a day's purchases and sales, so one of the last two common parts usually fits. */
  private last = -1;
  private beforeLast = -1;

  /** Takes UTF-8. Trades that agree on their common part give the same object. Undefined for any other line. */
  read(bytes: Buffer, start: number, end: number): Common | undefined {
    this.filled = this.scanner.scan(bytes, start, end);
    if (this.filled === 0) return undefined;
    if (!this.isCommon(this.last, bytes)) {
      const number = this.isCommon(this.beforeLast, bytes) ? this.beforeLast : this.lookUp(bytes, start, end);
      this.beforeLast = this.last;
      this.last = number;
    }
    return this.commons[this.last];
  }

  /** The id of the trade that was last read from `bytes`. */
  lastId(bytes: Buffer): string {
    return bytes.toString('utf8', this.scanner.spans[2 * CELL.id], this.scanner.spans[2 * CELL.id + 1]);
  }

  /** Adds the trade that was last read from `bytes` to `cells`, as one row. */
  copyLast(bytes: Buffer, lineLength: number, cells: Texts): void {
    const { spans } = this.scanner;
    for (let field = 0; field < FIRST_COMMON; field++)
      cells.pushBytes(bytes, spans[2 * field] as number, spans[2 * field + 1] as number);
    this.scanner.pushSpans(cells, bytes, FIELDS.length, this.filled, COMMA, lineLength);
  }

  private isCommon(number: number, bytes: Buffer): boolean {
    return number >= 0 && this.scanner.equalsSpans(this.commonTexts.texts, number, bytes, FIRST_COMMON, FIELDS.length);
  }

  private lookUp(bytes: Buffer, start: number, end: number): number {
    const { scratch, commons } = this;
    scratch.length = 0;
    this.scanner.pushSpans(scratch, bytes, FIRST_COMMON, FIELDS.length, TAB, end - start);
    const number = this.commonTexts.add(scratch, 0);
    if (number === commons.length) commons.push(checkedCommon(bytes.subarray(start, end)));
    return number;
  }
}

/** The scanner has checked the other fields, so if the schema accepts one line with these values it accepts all. */
function checkedCommon(line: Buffer): Common | undefined {
  const parsed = parseEvent(line);
  if (parsed.refusal) return undefined;
  const values = COMMON.map((field) => [field, Reflect.get(parsed.event, field)]);
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}
