import type { BookFlag } from '../../../contracts/books/closed-day';
import type { BookEvent, DayClosed } from '../../../contracts/events/events';
import { groupBy } from '../../base/collections';
import type { Feed, OwnEvents } from './feed';

/** How the ids of the corrections that Twinbook proposes begin. One that adds a missing record replaces nothing. */
export const CORRECTION_PREFIX = 'fix-';

/**
 * The key under which an event counts towards a day's `eventCount`, or undefined if the sender would not have counted
 * it. Prices, rates and reference data count once, however many events carry them.
 */
function countedAs(event: BookEvent): string | undefined {
  if (event.replaces !== undefined || event.id.startsWith(CORRECTION_PREFIX)) return undefined;
  switch (event.type) {
    case 'day.closed':
    case 'event.cancelled':
      return undefined;
    case 'prices.published':
      return event.source === 'agreed' ? undefined : `prices ${event.source ?? 'close'}`;
    case 'rates.published':
      return 'rates';
    case 'instrument.defined':
    case 'action.announced':
      return `${event.type} ${event.security}`;
    case 'fund.opened':
    case 'day.stated':
    case 'trade.executed':
    case 'settlement.completed':
    case 'cash.moved':
    case 'units.confirmed':
    case 'expense.accrued':
    case 'distribution.proposed':
    case 'distribution.declared':
    case 'pocket.opened':
    case 'pocket.paid':
      return `event ${event.id}`;
  }
}

/**
 * Notes each date on which more events stand than the feed counted, as happens when it sends some again under new ids.
 * Of several counts for a date the greatest holds, so a feed that adds an event can say so with a new `day.closed`.
 */
export async function overCounts(feed: Feed, closings: readonly DayClosed[], own: OwnEvents): Promise<BookFlag[]> {
  const notes: BookFlag[] = [];
  const counting = closings.filter(({ eventCount }) => eventCount !== undefined);
  for (const [date, ofDate] of groupBy(counting, (closing) => closing.date)) {
    const stated = ofDate.reduce((most, { eventCount = 0 }) => Math.max(most, eventCount), 0);
    if ((await feed.own.countOn(date)) - ofDate.length <= stated) continue;
    const events = own.events.flatMap((event) => (event.date === date && countedAs(event)) || []);
    const trades = own.trades?.countOn(date, (id) => !id.startsWith(CORRECTION_PREFIX)) ?? 0;
    const standing = new Set(events).size + trades;
    if (standing > stated) notes.push({ code: 'event-count', subject: String(stated), value: String(standing) });
  }
  return notes;
}
