import { sql } from 'kysely';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { wakeFamily } from '../../duties/limits/family';
import { rewindLimits } from '../../duties/limits/stored';
import { doubtRegisters } from '../../duties/register/register-days';
import type { FundTransaction } from '../context/reconciler';
import type { RowOf } from '../schema/tables';
import { bookDays } from '../storage/book-days';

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
  if (side === 'custodian') await wakeFamily(tx, fork);
}

const hasMarket = ({ db }: FundTransaction, digest: string) =>
  db.selectFrom('markets').select('digest').where('digest', '=', digest).executeTakeFirst();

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
  await rewindLimits(tx, date);
  await doubtRegisters(tx, date);
  tx.announce('fund');
}
