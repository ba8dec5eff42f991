import type { BookTx } from '../storage/book';
import { MARKET } from '../storage/tables';
import { reportRefusals, type Sender, sendDay, sendMarket } from './to-reconciler';

/**
 * Sends the days and markets that the reconciler lacks, after a restore or a loss, and makes each fund report its
 * status again. `heldBy` gives the digests that the reconciler has: of a fund's days, or for `MARKET` of the markets.
 */
export async function resendAll(
  tx: BookTx,
  book: Sender,
  heldBy: (fund: string) => Promise<Set<string>>,
): Promise<void> {
  const [markets, heldMarkets] = [tx.db.selectFrom('markets'), await heldBy(MARKET)];
  for (const { digest } of await markets.select('digest').execute()) {
    if (!heldMarkets.has(digest))
      await sendMarket(tx, book, await markets.selectAll().where('digest', '=', digest).executeTakeFirstOrThrow());
  }
  for (const { fund } of await tx.db.selectFrom('funds').select('fund').execute()) {
    const held = await heldBy(fund);
    const standing = tx.db.selectFrom('days').where('fund', '=', fund).where('stands', '=', 1);
    for (const { date, digest } of await standing.select(['date', 'digest']).orderBy('date').execute()) {
      if (!held.has(digest))
        await sendDay(tx, book, await standing.selectAll().where('date', '=', date).executeTakeFirstOrThrow());
    }
    await reportRefusals(tx, book, fund);
  }
  await tx.db.updateTable('funds').set({ waiting: null, ahead: '', due_at: 0 }).execute();
}
