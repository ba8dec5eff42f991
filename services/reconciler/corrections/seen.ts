import type { Seen } from '../../../contracts/corrections';
import { type BothSides, bothSides, type Side } from '../../../contracts/primitives';
import { booksOf } from '../funds';
import type { Work } from '../reconciler';

export async function keepCount({ db, fund }: Work, side: Side, events: number): Promise<void> {
  await db
    .insertInto('book_counts')
    .values({ fund, side, events })
    .onConflict((conflict) => conflict.columns(['fund', 'side']).doUpdateSet({ events }))
    .execute();
}

/** How much of each book is in the closed days that people are shown. */
export async function seenNow(work: Work): Promise<BothSides<Seen>> {
  const books = await booksOf(work, work.fund);
  const counts = await work.db.selectFrom('book_counts').selectAll().where('fund', '=', work.fund).execute();
  return bothSides((side) => ({
    events: counts.find((count) => count.side === side)?.events ?? 0,
    through: books[side].closed_through,
  }));
}
