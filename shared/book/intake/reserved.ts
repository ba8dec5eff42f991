import type { BookEvent } from '../../../contracts/events/events';
import type { BookTx } from '../storage/book';
import { reservedColumn } from '../storage/tables';

export type Reserved = Map<string, BookEvent>;

/**
 * The events of the corrections that the book has answered `ready` to, by fund and id. Their ids are reserved until the
 * correction is confirmed or withdrawn. Otherwise a feed could take an id, and this book would refuse a correction that
 * the other had booked.
 */
export async function reservedEvents({ db }: BookTx): Promise<Map<string, Reserved>> {
  const reserved = new Map<string, Reserved>();
  const ready = db.selectFrom('corrections').select(['fund', 'reserved']).where('reserved', 'is not', null);
  for (const row of await ready.execute()) {
    const ofFund = reserved.get(row.fund) ?? new Map<string, BookEvent>();
    for (const event of row.reserved ? await reservedColumn.read(row.reserved) : []) ofFund.set(event.id, event);
    reserved.set(row.fund, ofFund);
  }
  return reserved;
}
