import type { Db, FundTransaction } from '../../../core/context/reconciler';
import { bookDays, standingDays } from '../../../core/storage/book-days';

export const paymentSearchOf = ({ db }: Db, fund: string) =>
  db.selectFrom('desks').select('digest').where('fund', '=', fund).executeTakeFirst();

/** Walks back from the day with digest `newest`, and returns the first date that no restatement has replaced. */
export async function lastUnreplacedDate(db: Db, fund: string, newest: string): Promise<string> {
  for (let digest = newest; digest !== ''; ) {
    const query = bookDays(db, fund, 'custodian').select(['previous_digest', 'date', 'stands']);
    const day = await query.where('digest', '=', digest).executeTakeFirstOrThrow();
    if (day.stands) return day.date;
    digest = day.previous_digest;
  }
  return '';
}

/**
 * Has the days from `from` on searched for payments again. Adding or removing an instruction can change which movements
 * add up to a payment.
 */
export async function searchAgain(tx: FundTransaction, from: string): Promise<void> {
  const { db, fund } = tx;
  const searched = await lastUnreplacedDate(tx, fund, (await paymentSearchOf(tx, fund))?.digest ?? '');
  if (searched < from) return;
  const earlier = standingDays(tx, fund, 'custodian').select('digest').where('date', '<', from);
  const { digest = '' } = (await earlier.orderBy('date', 'desc').limit(1).executeTakeFirst()) ?? {};
  await db.updateTable('desks').set({ digest }).where('fund', '=', fund).execute();
}
