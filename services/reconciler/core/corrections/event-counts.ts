import type { Seen } from '../../../../contracts/books/corrections';
import { type BothSides, bothSides, type Side } from '../../../../contracts/primitives';
import type { FundTransaction } from '../context/reconciler';
import { booksOf } from '../storage/funds';

async function setCounts({ db, fund }: FundTransaction, side: Side, counts: { events: number } | { awaited: number }) {
  await db
    .insertInto('book_counts')
    .values({ fund, side, events: 0, awaited: 0, ...counts })
    .onConflict((conflict) => conflict.columns(['fund', 'side']).doUpdateSet(counts))
    .execute();
  // A book that starts again from an empty store counts from nothing, and must not be waited for a second time.
  const reached = db.updateTable('book_counts').where('fund', '=', fund).whereRef('awaited', '<=', 'events');
  await reached.set({ awaited: 0 }).execute();
}

export const keepCount = (tx: FundTransaction, side: Side, events: number) => setCounts(tx, side, { events });

/** Until the book has answered, it is not known how many events it will hold. */
export const awaitCount = (tx: FundTransaction, side: Side, awaited = Number.MAX_SAFE_INTEGER) =>
  setCounts(tx, side, { awaited });

/** Whether only one book has booked a correction of both. Reconciling then could show false breaks, or a false match. */
export async function isHalfCorrected({ db, fund }: FundTransaction): Promise<boolean> {
  const behind = db.selectFrom('book_counts').select('side').where('fund', '=', fund).where('awaited', '>', 0);
  return (await behind.limit(1).executeTakeFirst()) !== undefined;
}

/** How much of each book is in the closed days that people are shown. */
export async function seenNow(tx: FundTransaction): Promise<BothSides<Seen>> {
  const books = await booksOf(tx, tx.fund);
  const counts = await tx.db.selectFrom('book_counts').selectAll().where('fund', '=', tx.fund).execute();
  return bothSides((side) => ({
    events: counts.find((count) => count.side === side)?.events ?? 0,
    through: books[side].closed_through,
  }));
}
