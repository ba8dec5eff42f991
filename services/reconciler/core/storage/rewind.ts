import { sql } from 'kysely';
import type { FundTransaction } from '../context/reconciler';

/** Has every day after `date` reconciled again. Until then its report is served as stale. */
export async function rewind(tx: FundTransaction, date: string): Promise<void> {
  const { db, fund } = tx;
  await db.deleteFrom('carries').where('fund', '=', fund).where('date', '>', date).execute();
  await db
    .updateTable('days')
    .set({ stale: sql`case when version is null then 0 else 1 end`, watch: 1 })
    .where('fund', '=', fund)
    .where('date', '>', date)
    .execute();
  await db
    .updateTable('breaks')
    .set({ last_seen: date, touched: 1 })
    .where('fund', '=', fund)
    .where('last_seen', '>=', date)
    // The next day may not come back, and what it had ended is then open again.
    .where((eb) => eb('last_seen', '>', date).or('status', '=', 'closed'))
    .execute();
  for (const duty of tx.duties) await duty.rewind?.(tx, date);
  tx.announce('fund');
}
