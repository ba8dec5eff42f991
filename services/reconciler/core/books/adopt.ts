import { addDays } from '../../../../shared/accounting/calendar/date';
import type { FundTransaction } from '../context/reconciler';
import type { RowOf } from '../schema/tables';
import { bookDays } from '../storage/book-days';
import { rewind } from '../storage/rewind';

/**
 * Makes a book's newest history the one that stands, by walking back from its newest day to where it left the old one.
 * If a day on the way, or its market, has not arrived yet, the old history is kept for now, but the days known to be
 * replaced go stale.
 */
export async function adoptHistory(tx: FundTransaction, book: RowOf<'books'>): Promise<void> {
  const { db, fund } = tx;
  const { side } = book;
  if (book.digest === book.adopted) return;
  const path: { digest: string; date: string }[] = [];
  let fork = '';
  for (let digest = book.digest; digest !== ''; ) {
    const query = bookDays(tx, fund, side).select(['previous_digest', 'date', 'stands', 'market']);
    const day = await query.where('digest', '=', digest).executeTakeFirst();
    const reached = path.at(-1)?.date;
    if (!day || day.date >= (reached ?? '9999')) {
      if (reached) await rewind(tx, addDays(reached, -1));
      return;
    }
    if (day.stands) {
      fork = day.date;
      break;
    }
    if (day.market && !(await hasMarket(tx, day.market))) return rewind(tx, addDays(day.date, -1));
    path.push({ digest, date: day.date });
    digest = day.previous_digest;
  }

  const days = db.updateTable('book_days').where('fund', '=', fund).where('side', '=', side);
  await days.set({ stands: 0 }).where('stands', '=', 1).where('date', '>', fork).execute();
  await days
    .set({ stands: 1 })
    .where(
      tx.among(
        'digest',
        path.map(({ digest }) => digest),
      ),
    )
    .execute();
  const adoption = { adopted: book.digest, closed_through: path[0]?.date ?? fork };
  await db.updateTable('books').set(adoption).where('fund', '=', fund).where('side', '=', side).execute();
  // Another take-on can bring back days whose deadlines were passed over.
  if (fork === '') await db.updateTable('funds').set({ watched_through: '' }).where('fund', '=', fund).execute();
  await rewind(tx, fork);
  for (const duty of tx.duties) await duty.afterBookChange?.(tx, side, fork);
}

const hasMarket = ({ db }: FundTransaction, digest: string) =>
  db.selectFrom('markets').select('digest').where('digest', '=', digest).executeTakeFirst();
