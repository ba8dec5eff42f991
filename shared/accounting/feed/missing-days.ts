import type { ClosedDay } from '../../../contracts/books/closed-day';
import { hasRole } from '../../../contracts/events/event-roles';
import { addDays } from '../calendar/date';
import type { Rules } from '../terms/rules';
import { type EventSet, type Feed, standing, standingApart } from './feed';

/** Valuation days in a row that a book has gone on without. */
export interface MissingDays {
  first: string;
  last: string;
}

export function missingBefore({ flags }: Pick<ClosedDay, 'flags'>): MissingDays | undefined {
  const flag = flags.find(({ code }) => code === 'days-missing');
  return flag && { first: flag.subject, last: flag.value };
}

export const tablesOn = (feed: Feed, date: string) =>
  standing(feed.own, { after: addDays(date, -1), through: date, type: 'day.stated' });

/** The first valuation day after `date` that has a table. */
export async function laterTableDate(feed: Feed, date: string, rules: Rules): Promise<string | undefined> {
  const { events } = await standing(feed.own, { after: date, type: 'day.stated' });
  const end = rules.calendar.endFrom(date);
  return events
    .map((table) => table.date)
    .sort()
    .find((day) => day <= end && rules.valuationDays.isTradingDay(day));
}

/**
 * Whether some days have records or a `day.closed`, which going on without those days would lose. Prices and reference
 * data do not count, as the next day takes them in.
 */
export async function hasOwnEvents(feed: Feed, after: string, through: string): Promise<boolean> {
  const { events, trades } = await standingApart(feed.own, { after, through });
  return trades.length > 0 || events.some((event) => hasRole(event, 'record') || event.type === 'day.closed');
}

/**
 * Whether a file's end stands in for a day's `day.closed` although a later day has a table. It does not if the day
 * before came from a table too, or if the day has no events at all: closing it would then make up a NAV.
 */
export async function isKeptFromEvents(feed: Feed, previous: string, date: string): Promise<boolean> {
  const hasEvents = async (set: EventSet) => {
    const { events, trades } = await standingApart(set, { after: previous, through: date });
    return trades.length > 0 || events.some((event) => !hasRole(event, 'correction'));
  };
  if (!(await hasEvents(feed.own)) && !(await hasEvents(feed.market))) return false;
  if ((await tablesOn(feed, previous)).events.length > 0) return false;
  const { events } = await standing(feed.own, { after: addDays(previous, -1), through: previous, type: 'fund.opened' });
  return !events.some((event) => event.type === 'fund.opened' && event.asTable);
}
