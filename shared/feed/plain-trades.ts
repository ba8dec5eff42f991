import { TextSet } from '../collections/text-set';
import { Texts } from '../collections/texts';
import type { Common } from '../ledger/table-of-trades';
import { parseEvent } from './parse-event';
import { FIELDS, FIRST_COMMON, pushSpans, scanTrade } from './scan-trade';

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

  /** The number of the common part of a line of UTF-8, or -1 for a line that is left to `parseEvent`. */
  read(bytes: Buffer, start: number, end: number): number {
    this.filled = scanTrade(bytes, start, end);
    if (this.filled === 0) return -1;
    const { scratch, commons } = this;
    scratch.length = 0;
    pushSpans(scratch, bytes, FIRST_COMMON, FIELDS.length, TAB, end - start);
    const number = this.commonTexts.add(scratch, 0);
    if (number === commons.length) commons.push(checkedCommon(bytes.subarray(start, end)));
    return commons[number] ? number : -1;
  }

  common(number: number): Common {
    return this.commons[number] as Common;
  }
}

/** The scanner has checked all else, so the schema's word on one line holds for every line with these values. */
function checkedCommon(line: Buffer): Common | undefined {
  const parsed = parseEvent(line);
  if (parsed.refusal) return undefined;
  const values = COMMON.map((field) => [field, Reflect.get(parsed.event, field)]);
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}
