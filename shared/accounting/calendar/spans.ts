import { addDays, isWeekend, weekdaysAfter } from './date';

export interface Span {
  from: string;
  until: string;
  closed: ReadonlySet<string>;
  provisional: boolean;
}

export interface Stretch {
  state: 'confirmed' | 'provisional' | 'unknown';
  from: string;
  until: string;
  /** Its weekdays on which the market is shut. */
  closed: string[];
}

/** Where spans overlap the later one holds, so an operator can also mend a built-in day. */
export const spanOf = (spans: readonly Span[], date: string): Span | undefined =>
  spans.findLast((span) => span.from <= date && date <= span.until);

/** Spans for the weekends that lie between two others. No weekend trades, so nothing about them is unknown. */
export function weekendsBetween(spans: readonly Span[]): Span[] {
  return spans.flatMap(({ until }) => {
    const from = addDays(until, 1);
    let next = from;
    while (!spanOf(spans, next) && isWeekend(next)) next = addDays(next, 1);
    if (next === from || !spanOf(spans, next)) return [];
    return { from, until: addDays(next, -1), closed: new Set<string>(), provisional: false };
  });
}

/** From the first day of any span to the last, in order. One that has no weekday is left out. */
export function stretchesOf(spans: readonly Span[]): Stretch[] {
  const edges = [...new Set(spans.flatMap(({ from, until }) => [from, addDays(until, 1)]))].sort();
  const stretches: Stretch[] = [];
  for (const [index, from] of edges.slice(0, -1).entries()) {
    const until = addDays(edges[index + 1] ?? from, -1);
    const span = spanOf(spans, from);
    const state = span ? (span.provisional ? 'provisional' : 'confirmed') : 'unknown';
    const closed = [...(span?.closed ?? [])].filter((date) => from <= date && date <= until && !isWeekend(date)).sort();
    const last = stretches.at(-1);
    if (last?.state === state) Object.assign(last, { until, closed: last.closed.concat(closed) });
    else stretches.push({ state, from, until, closed });
  }
  return stretches.filter(({ from, until }) => weekdaysAfter(addDays(from, -1), until) > 0);
}
