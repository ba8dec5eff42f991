import type { CalendarDoubt } from '../../../contracts/calendar-doubt';
import type { CalendarSpan } from '../../../contracts/terms/calendars';
import { addDays, daysBetween, isWeekend, weekdaysAfter } from './date';
import { type Span, type Stretch, spanOf, stretchesOf, weekendsBetween } from './spans';
import { XSHG } from './xshg';

/** How long before an end, a gap or provisional days a calendar starts to warn. */
export const WARNING_DAYS = 30;

const BUILT_IN: CalendarSpan[] = [...XSHG, { name: 'WEEKDAYS', from: '1900-01-01', until: '2199-12-31', closed: [] }];

export const calendarNames = (extensions: readonly CalendarSpan[]): string[] => [
  ...new Set([...BUILT_IN, ...extensions].map((span) => span.name)),
];

/** A market's trading days. It never guesses: outside its spans every answer is `undefined`. */
export class Calendar {
  private readonly spans: Span[];

  constructor(
    readonly name: string,
    extensions: readonly CalendarSpan[] = [],
    /** Days that count although the market is shut. */
    private readonly isExtra?: (date: string) => boolean,
  ) {
    const spans = [...BUILT_IN, ...extensions]
      .filter((span) => span.name === name)
      .map(({ from, until, closed, provisional = false }) => ({ from, until, closed: new Set(closed), provisional }));
    this.spans = extensions.length > 0 ? [...weekendsBetween(spans), ...spans] : spans;
  }

  isTradingDay(date: string): boolean | undefined {
    const span = this.spanOf(date);
    return span && ((!isWeekend(date) && !span.closed.has(date)) || this.isExtra?.(date) === true);
  }

  /** The valuation day that an event of this date joins. */
  onOrAfter(date: string): string | undefined {
    for (let day = date; ; day = addDays(day, 1)) {
      const trading = this.isTradingDay(day);
      if (trading !== false) return trading && day;
    }
  }

  after(date: string): string | undefined {
    return this.onOrAfter(addDays(date, 1));
  }

  /** The trading days strictly between two dates. */
  between(after: string, before: string): string[] {
    const days: string[] = [];
    for (let day = this.after(after); day && day < before; day = this.after(day)) days.push(day);
    return days;
  }

  /** The trading day that lies `days` of them after `date`, or before it if `days` is negative. */
  shift(date: string, days: number): string | undefined {
    let day = date;
    for (let left = Math.abs(days); left > 0; ) {
      day = addDays(day, Math.sign(days));
      const trading = this.isTradingDay(day);
      if (trading === undefined) return undefined;
      if (trading) left--;
    }
    return day;
  }

  /** The weekdays after `after`, up to and including `through`, on which the market is not known to be shut. */
  openWeekdaysAfter(after: string, through: string): number {
    let count = weekdaysAfter(after, through);
    for (const span of this.spans) {
      for (const date of span.closed)
        if (date > after && date <= through && this.spanOf(date) === span && !isWeekend(date)) count--;
    }
    return count;
  }

  /** Whether a count of trading days between two dates, both included and in either order, may yet change. */
  doubtBetween(one: string, other: string): CalendarDoubt | undefined {
    const [from, through] = one < other ? [one, other] : [other, one];
    let doubt: CalendarDoubt | undefined;
    for (let day = from; day <= through; day = addDays(day, 1)) {
      if (isWeekend(day)) continue;
      const span = this.spanOf(day);
      if (!span) return 'unknown';
      if (span.provisional) doubt = 'provisional';
    }
    return doubt;
  }

  /** The last day of the unbroken stretch that holds `date`. It is before `date` if the calendar lacks that day. */
  endFrom(date: string): string {
    let end = addDays(date, -1);
    for (let span = this.spanOf(date); span; span = this.spanOf(addDays(end, 1))) end = span.until;
    return end;
  }

  /**
   * The last day covered before the next gap or the end. If `date` is not covered, it is the last covered day before
   * it.
   */
  coveredUntil(date: string): string | undefined {
    if (this.spanOf(date)) return this.endFrom(date);
    const ends = this.spans.map(({ until }) => until).sort();
    return ends.findLast((end) => end < date) ?? (ends[0] && this.endFrom(ends[0]));
  }

  /** `coveredUntil`, but only once `date` is within `WARNING_DAYS` of that day or past it. */
  endingAt(date: string): string | undefined {
    const end = this.coveredUntil(date);
    return end !== undefined && daysBetween(date, end) <= WARNING_DAYS ? end : undefined;
  }

  stretches(): Stretch[] {
    return stretchesOf(this.spans);
  }

  private spanOf(date: string) {
    return spanOf(this.spans, date);
  }
}
