import type { BookEvent } from '../../../contracts/events/events';
import type { BookTx } from '../storage/book';
import { reservedColumn } from '../storage/tables';

export type Reserved = Map<string, BookEvent>;

/**
 * By fund and id, the events of corrections that the book has said that it can take. Until they are confirmed or
 * withdrawn their ids are taken, or a feed could make the book go back on its word after the other book had booked.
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
