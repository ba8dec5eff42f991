import type { EventRemark, Seen } from '../../../contracts/books/corrections';
import type { BookEvent } from '../../../contracts/events/events';
import { addDays } from '../../accounting/calendar/date';
import { standing } from '../../accounting/feed/feed';
import { groupBy, indexBy, must, sortedUnion } from '../../base/collections';
import type { BookTx } from '../storage/book';
import { StoredEvents } from '../storage/stored-events';
import { remark } from './examine';
import { subjectsOf } from './subjects';

/** How far apart two events may be dated and still be compared. It covers three trading days across a long holiday. */
const DAYS_APART = 14;

interface Offer {
  fund: string;
  /** Those that are new to the book, and that would stand. */
  events: BookEvent[];
  /** What would be void once it was booked. */
  voided: ReadonlySet<string>;
  seen: Seen;
}

/**
 * The standing events of one type on the dates of `events`, and on nearby dates with events that the requester had not
 * seen.
 */
async function nearby(tx: BookTx, { fund, seen }: Offer, type: BookEvent['type'], events: readonly BookEvent[]) {
  const dates = sortedUnion(events.map(({ date }) => date));
  const [from, through] = [
    addDays(must(dates[0], 'a date'), -DAYS_APART),
    addDays(must(dates.at(-1), 'a date'), DAYS_APART),
  ];
  const unseen = await tx.db
    .selectFrom('event_blocks')
    .select('date')
    .where((eb) => eb.and({ fund, type }))
    .$if(type !== 'fund.opened', (query) => query.where('date', '>=', from).where('date', '<=', through))
    .where((eb) => eb('seq', '>', seen.events).or('date', '>', seen.through))
    .execute();
  const found: BookEvent[][] = [];
  for (const date of new Set([...dates, ...unseen.map((block) => block.date)])) {
    found.push((await standing(new StoredEvents(tx, fund), { after: addDays(date, -1), through: date, type })).events);
  }
  return found.flat();
}

/**
 * Finds the events of a correction that duplicate or contradict one that the book already has or has since received.
 */
export async function overtaken(tx: BookTx, offer: Offer): Promise<EventRemark[]> {
  const { fund, voided, seen } = offer;
  const pairs: { event: BookEvent; other: BookEvent; how: 'record' | 'rival' | 'alike' }[] = [];
  for (const [type, events] of groupBy(offer.events, (event) => event.type)) {
    const wanted = new Map<string, Omit<(typeof pairs)[number], 'other'>>();
    for (const event of events) {
      const { record, rivals, ref, equal, alike } = subjectsOf(event);
      const adds = event.replaces === undefined;
      if (record) wanted.set(record, { event, how: 'record' });
      for (const key of adds && ref ? [...rivals, ref] : rivals) wanted.set(key, { event, how: 'rival' });
      // A day that is still open is expected to get more records of every kind.
      const similar = alike && event.date <= seen.through ? [...equal, alike] : equal;
      if (adds) for (const key of similar) wanted.set(key, { event, how: 'alike' });
    }
    if (wanted.size === 0) continue;
    for (const other of (await nearby(tx, offer, type, events)).filter(({ id }) => !voided.has(id))) {
      const { record = '', rivals, ref = '', equal, alike = '' } = subjectsOf(other);
      for (const key of [record, ...rivals, ref, ...equal, alike]) {
        const match = wanted.get(key);
        if (match) pairs.push({ ...match, other });
      }
    }
  }

  const filed = await new StoredEvents(tx, fund).find(sortedUnion(pairs.map(({ other }) => other.id)));
  const corrections = tx.db.selectFrom('corrections').select(['first_seq', 'last_seq']).where('fund', '=', fund);
  const booked = await corrections.where('last_seq', 'is not', null).execute();
  const counts = ({ other, how }: (typeof pairs)[number]) => {
    const { seq } = must(filed.get(other.id), 'an event');
    const isUnseen = seq > seen.events || other.date > seen.through;
    // Two missing trades in one security may well be added by two requests.
    const byCorrection = booked.some(({ first_seq, last_seq }) => (first_seq ?? 0) <= seq && seq <= (last_seq ?? 0));
    return how === 'record' || (isUnseen && (how === 'rival' || !byCorrection));
  };
  const worstLast = pairs.filter(counts).sort((a, b) => Number(a.how === 'record') - Number(b.how === 'record'));
  return [...indexBy(worstLast, ({ event }) => event.id).values()].map(({ event, other, how }) =>
    remark(how === 'record' ? 'booked-already' : 'overtaken', event.id, other.id),
  );
}
