import { parseEvent } from '../events/parse-event';
import { equalsSpans, FIELDS, FIRST_COMMON, pushSpans, scanTrade } from './scan-trade';
import type { Common } from './table-of-trades';
import { TextSet } from './text-set';
import { Texts } from './texts';

const TAB = 9;
const COMMON = FIELDS.slice(FIRST_COMMON);

/** Tells, without parsing it, that a line is a trade which `parseEvent` would accept. */
export class PlainTrades {
  /** How many of the scanner's `spans` the last line filled. */
  filled = 0;
  private readonly commonTexts = new TextSet();
  /** Undefined where the schema refuses the values. */
  private readonly commons: (Common | undefined)[] = [];
  private readonly scratch = new Texts();
  /** Most lines are a day's purchases and sales, so one of the last two common parts usually fits. */
  private last = -1;
  private beforeLast = -1;

  /** The number of the common part of a line of UTF-8, or -1 for a line that is left to `parseEvent`. */
  read(bytes: Buffer, start: number, end: number): number {
    this.filled = scanTrade(bytes, start, end);
    if (this.filled === 0) return -1;
    if (!this.isCommon(this.last, bytes)) {
      const number = this.isCommon(this.beforeLast, bytes) ? this.beforeLast : this.lookUp(bytes, start, end);
      this.beforeLast = this.last;
      this.last = number;
    }
    return this.commons[this.last] ? this.last : -1;
  }

  common(number: number): Common {
    return this.commons[number] as Common;
  }

  private isCommon(number: number, bytes: Buffer): boolean {
    return number >= 0 && equalsSpans(this.commonTexts.texts, number, bytes, FIRST_COMMON, FIELDS.length);
  }

  private lookUp(bytes: Buffer, start: number, end: number): number {
    const { scratch, commons } = this;
    scratch.length = 0;
    pushSpans(scratch, bytes, FIRST_COMMON, FIELDS.length, TAB, end - start);
    const number = this.commonTexts.add(scratch, 0);
    if (number === commons.length) commons.push(checkedCommon(bytes.subarray(start, end)));
    return number;
  }
}

/** The scanner has checked all else, so the schema's word on one line holds for every line with these values. */
function checkedCommon(line: Buffer): Common | undefined {
  const parsed = parseEvent(line);
  if (parsed.refusal) return undefined;
  const values = COMMON.map((field) => [field, Reflect.get(parsed.event, field)]);
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}
