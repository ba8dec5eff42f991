import type { BookState } from '../../../contracts/books/book-state';
import type { Terms } from '../../../contracts/terms/terms';
import { daysAfter, daysInYear } from '../calendar/date';
import { type Decimal, decimal, divide, format, integer, MAX_DECIMALS, mulDiv } from '../decimal/decimal';
import type { TermsHistory } from '../terms/terms-history';

export const RUNNING_FEES = ['contingent', 'excess', 'service'] as const;
export type RunningFee = (typeof RUNNING_FEES)[number];

interface ClassMark {
  class: string;
  unitNav: string;
  distributed: string;
  /** The net assets of one unit, on which the next days' fees accrue. */
  worth: string;
  /** What one unit would have borne, had it been held since the first mark. */
  running: Record<RunningFee, string>;
}

/**
 * A mark records one valuation day's NAV and cumulative fees for one unit of each class. A lot's fees are the
 * difference between two marks, times its units.
 */
export interface Mark {
  date: string;
  /** The date of the first mark of this unbroken run. */
  since: string;
  /** The date of the latest mark that followed a day without one. Fees that accrued up to it are only approximate. */
  afterGap?: string;
  benchmark?: { security: string; level: string };
  classes: ClassMark[];
}

/** The latest mark on or before a date. */
export type MarkOn = (date: string) => Mark | undefined;

export const settlesByLot = ({ fees, classes }: Terms): boolean =>
  fees.floating !== undefined || classes.some(({ serviceFeeRefund }) => serviceFeeRefund);

export const classMark = (mark: Mark | undefined, id: string) => mark?.classes.find((each) => each.class === id);

function rateOf(terms: Terms, id: string, fee: RunningFee): Decimal {
  const rate =
    fee === 'service' ? terms.classes.find((each) => each.id === id)?.salesServiceFee : terms.fees.floating?.[fee];
  return decimal(rate ?? '0');
}

/** A running fee at the end of a date, which may lie between the mark and the next valuation day. */
export function runningAt(mark: Mark, id: string, fee: RunningFee, date: string, history: TermsHistory): Decimal {
  const own = classMark(mark, id);
  if (!own) return 0n;
  let total = decimal(own.running[fee]);
  for (const day of daysAfter(mark.date, date)) {
    total += mulDiv(decimal(own.worth), rateOf(history.on(day), id, fee), integer(daysInYear(day)), MAX_DECIMALS);
  }
  return total;
}

/**
 * The benchmark's level on the day. Undefined if no book has it or the books disagree, as any other level would be a
 * guess.
 */
function benchmarkOf(states: readonly BookState[], security: string | undefined): Mark['benchmark'] {
  if (security === undefined) return undefined;
  const levels = states.flatMap(({ closes, date }) =>
    closes.filter((close) => close.security === security && close.date === date).map(({ price }) => decimal(price)),
  );
  const [level] = levels;
  return level && levels.every((each) => each === level) ? { security, level: format(level) } : undefined;
}

/** The day's mark, if its terms need one. NAVs are the first book's; any of the books may have the benchmark. */
export function nextMark(
  previous: Mark | undefined,
  states: readonly [BookState, ...BookState[]],
  history: TermsHistory,
): Mark | undefined {
  const [{ date, classes }] = states;
  const terms = history.on(date);
  if (!settlesByLot(terms)) return undefined;
  return {
    date,
    since: previous?.since ?? date,
    benchmark: benchmarkOf(states, terms.fees.floating?.benchmark),
    classes: classes.map(({ class: id, unitNav, distributed = '0', netAssets, units, currency }) => {
      const running = (fee: RunningFee) => format(previous ? runningAt(previous, id, fee, date, history) : 0n);
      // A foreign class's lots are settled in its own currency, which only its unit NAV is in.
      const exact = !currency && decimal(units) > 0n;
      return {
        class: id,
        unitNav,
        distributed,
        worth: exact ? format(divide(decimal(netAssets), decimal(units), MAX_DECIMALS)) : unitNav,
        running: { contingent: running('contingent'), excess: running('excess'), service: running('service') },
      };
    }),
  };
}

/** Marks held in memory, for a run that has no store. They are added in date order. */
export class MarkList {
  private readonly marks: Mark[] = [];

  add(mark: Mark | undefined): void {
    if (mark) this.marks.push(mark);
  }

  readonly on: MarkOn = (date) => {
    let [low, high] = [0, this.marks.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.marks[middle]?.date ?? '') <= date) low = middle + 1;
      else high = middle;
    }
    return this.marks[low - 1];
  };
}
