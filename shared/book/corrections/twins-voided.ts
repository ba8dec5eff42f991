import type { EventRemark, Seen } from '../../../contracts/books/corrections';
import type { BookEvent } from '../../../contracts/events/events';
import { storedEvent } from '../../accounting/events/parse-event';
import { linksOf } from '../../accounting/feed/corrections';
import type { BookTx } from '../storage/book';
import { StoredEvents } from '../storage/stored-events';
import { remark } from './examine';
import { subjectsOf } from './subjects';

/**
 * Finds the cancellations of a duplicate whose twin, the other event with its ref, has been voided since the request.
 * Cancelling the duplicate too would remove the record altogether.
 */
export async function twinsVoided(tx: BookTx, fund: string, events: readonly BookEvent[], seen: Seen) {
  const cancellations = events.flatMap(linksOf).filter(({ kind }) => kind === 'cancels');
  if (cancellations.length === 0) return [];
  const unseen = await tx.db
    .selectFrom('links')
    .innerJoin('event_ids', (join) =>
      join.onRef('event_ids.fund', '=', 'links.fund').onRef('event_ids.id', '=', 'links.id'),
    )
    .select(['links.id', 'links.target'])
    .where('links.fund', '=', fund)
    .where('event_ids.seq', '>', seen.events)
    .execute();
  if (unseen.length === 0) return [];
  const targets = await new StoredEvents(tx, fund).find([...cancellations, ...unseen].map(({ target }) => target));
  const refOf = (id: string) => {
    const body = targets.get(id)?.body;
    const event = body === undefined ? undefined : storedEvent(body);
    const ref = event && subjectsOf(event).ref;
    return ref && `${event.type}\n${ref}`;
  };
  const voidedBy = new Map(unseen.map(({ id, target }) => [refOf(target), id]));
  return cancellations.flatMap(({ id, target }): EventRemark[] => {
    const ref = refOf(target);
    const other = ref && voidedBy.get(ref);
    return other ? [remark('overtaken', id, other)] : [];
  });
}
