import type { DatedAhead } from '../../../contracts/books/dated-ahead';
import type { BookEvent } from '../../../contracts/events/events';
import { addDays, daysBetween } from '../../accounting/calendar/date';
import { standing } from '../../accounting/feed/feed';
import { indexBy, sortedUnion } from '../../base/collections';
import { dateIn } from '../../base/zone';
import { sendToReconciler } from '../outgoing/to-reconciler';
import type { Book, BookTx } from '../storage/book';
import { fundRow } from '../storage/funds';
import { StoredEvents } from '../storage/stored-events';
import { aheadColumn } from '../storage/tables';

const IDS_NAMED = 10;
const [RECORD_DAYS, ANNOUNCEMENT_DAYS] = [7, 92];

/** How many days before its date an event may arrive without being reported. */
const DAYS_AHEAD: Record<BookEvent['type'], number> = {
  // These close their day as soon as it begins, before any of its trades or prices can be known.
  'day.closed': 0,
  'day.stated': 0,
  'fund.opened': RECORD_DAYS,
  'trade.executed': RECORD_DAYS,
  'settlement.completed': RECORD_DAYS,
  'cash.moved': RECORD_DAYS,
  'units.confirmed': RECORD_DAYS,
  'prices.published': RECORD_DAYS,
  'rates.published': RECORD_DAYS,
  'pocket.opened': RECORD_DAYS,
  'pocket.paid': RECORD_DAYS,
  'instrument.defined': ANNOUNCEMENT_DAYS,
  'action.announced': ANNOUNCEMENT_DAYS,
  'expense.accrued': ANNOUNCEMENT_DAYS,
  'distribution.proposed': ANNOUNCEMENT_DAYS,
  'distribution.declared': ANNOUNCEMENT_DAYS,
  // It voids its target at once, whatever its own date.
  'event.cancelled': Number.POSITIVE_INFINITY,
};

/** An event stays in the list until its date comes or it is voided. */
async function datedAhead(tx: BookTx, fund: string, timeZone: string, nowMs: number): Promise<DatedAhead> {
  const blocks = await tx.db
    .selectFrom('event_blocks')
    .select(['date', 'type', 'received_at'])
    .where('fund', '=', fund)
    .where('date', '>', dateIn(timeZone, nowMs))
    .orderBy('date', 'desc')
    .orderBy('type')
    .execute();
  const early = blocks
    .map(({ date, type, received_at }) => ({ date, type: type as BookEvent['type'], received_at }))
    .filter(({ date, type, received_at }) => daysBetween(dateIn(timeZone, received_at), date) > DAYS_AHEAD[type]);
  const groups: DatedAhead['groups'] = [];
  for (const { date, type } of indexBy(early, (block) => `${block.date} ${block.type}`).values()) {
    const { events } = await standing(new StoredEvents(tx, fund), { after: addDays(date, -1), through: date, type });
    const ids = sortedUnion(events.map(({ id }) => id));
    if (ids.length > 0) groups.push({ date, type, count: ids.length, ids: ids.slice(0, IDS_NAMED) });
  }
  return { count: groups.reduce((total, { count }) => total + count, 0), groups };
}

/**
 * Sends the reconciler the list of events dated far ahead, if it has changed. Returns the earliest date in the list.
 */
export async function reportDatedAhead(tx: BookTx, book: Book, fund: string, timeZone: string) {
  const events = await datedAhead(tx, fund, timeZone, book.now());
  const ahead = events.count > 0 ? aheadColumn.write(events) : null;
  if (ahead !== (await fundRow(tx, fund)).ahead) {
    await tx.db.updateTable('funds').set({ ahead }).where('fund', '=', fund).execute();
    await sendToReconciler(tx, book, { type: 'book.ahead', fund, events });
  }
  return events.groups.at(-1)?.date;
}
