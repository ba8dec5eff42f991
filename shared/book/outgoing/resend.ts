import type { BookTx } from '../storage/book';
import type { HeldDigests } from '../stored/held-digests';
import { reportRefusals, type Sender, sendDay, sendMarket } from './to-reconciler';

/** Sends the days and markets that the reconciler lacks, and makes each fund report its status again. */
export async function resendAll(tx: BookTx, book: Sender, held: HeldDigests): Promise<void> {
  const [markets, heldMarkets] = [tx.db.selectFrom('markets'), await held.markets()];
  for (const { digest } of await markets.select('digest').execute()) {
    if (!heldMarkets.has(digest))
      await sendMarket(tx, book, await markets.selectAll().where('digest', '=', digest).executeTakeFirstOrThrow());
  }
  for (const { fund } of await tx.db.selectFrom('funds').select('fund').execute()) {
    const heldDays = await held.days(fund);
    const standing = tx.db.selectFrom('days').where('fund', '=', fund).where('stands', '=', 1);
    for (const { date, digest } of await standing.select(['date', 'digest']).orderBy('date').execute()) {
      if (!heldDays.has(digest))
        await sendDay(tx, book, await standing.selectAll().where('date', '=', date).executeTakeFirstOrThrow());
    }
    await reportRefusals(tx, book, fund);
  }
  await tx.db.updateTable('funds').set({ waiting: null, ahead: '', due_at: 0 }).execute();
}
