import type { BookState, ClosedDay, Waiting } from '../../contracts/closed-day';
import { serialiseDay } from '../ledger/packed-day';
import { nextNarrowDay } from '../market/narrow';
import { common } from '../service/service';
import { loadRules } from '../service/settings';
import { unpack } from '../store/packing';
import type { Book, BookTx } from './book';
import { fundRow, sendDay, tellReconciler } from './funds';
import { keepMarkets } from './markets';
import { storedFeed } from './stored-events';

/** The day that the next one is built on. Both fields are empty before take-on. */
interface Base {
  date: string;
  digest: string;
}

const standingDays = ({ db }: BookTx, fund: string) =>
  db.selectFrom('days').where('fund', '=', fund).where('stands', '=', 1);

async function lastValidDay(tx: BookTx, fund: string): Promise<Base & { state?: Buffer }> {
  const { valid_through } = await fundRow(tx, fund);
  const query = standingDays(tx, fund).select(['date', 'digest', 'state']).where('date', '<=', valid_through);
  return (await query.orderBy('date', 'desc').limit(1).executeTakeFirst()) ?? { date: '', digest: '' };
}

/** Closes, or closes again, the fund's next day. Returns false if the book has to wait. */
export async function closeNextDay(tx: BookTx, book: Book, fund: string): Promise<boolean> {
  const base = await lastValidDay(tx, fund);
  const rules = await loadRules(common(tx), fund);
  const state = base.state && (await unpack<BookState>(base.state));
  const step = rules && (await nextNarrowDay(storedFeed(tx, fund), await keepMarkets(tx, book), state, rules));
  if (step?.day) {
    await keepDay(tx, book, step.day, base);
    return true;
  }
  const reason = `the fund has no terms yet. Its events are kept; set them with PUT /v1/funds/${fund}/terms`;
  await waitFor(tx, book, fund, step?.waiting ?? { code: 'terms', reason }, base);
  return false;
}

async function keepDay(tx: BookTx, book: Book, day: ClosedDay, base: Base): Promise<void> {
  const { fund, date } = day;
  const { digest, pack } = serialiseDay(day, base.digest);
  const ofDay = tx.db
    .selectFrom('days')
    .select(['version', 'digest', 'stands'])
    .where('fund', '=', fund)
    .where('date', '=', date);
  const latest = await ofDay.orderBy('version', 'desc').limit(1).executeTakeFirst();
  const unchanged = latest?.digest === digest;
  const progress = tx.db.updateTable('funds').set({ valid_through: date }).where('fund', '=', fund);
  if (unchanged && latest.stands) return void (await progress.execute());

  await withdrawAfter(tx, fund, base.date);
  const version = (latest?.version ?? 0) + (unchanged ? 0 : 1);
  const row = {
    fund,
    date,
    version,
    stands: 1,
    digest,
    previous_digest: base.digest,
    market: day.state.market ?? null,
    net_assets: day.state.netAssets,
    closed_at: book.now(),
    ...(await pack()),
  };
  await tx.db
    .insertInto('days')
    .values(row)
    .onConflict((conflict) => conflict.columns(['fund', 'date', 'version']).doUpdateSet({ stands: 1 }))
    .execute();
  await progress.set({ waiting: null }).execute();
  await sendDay(tx, book, row);
}

/** Days that a change has touched, and that cannot be closed again yet, no longer stand. The reconciler is told. */
export async function waitFor(tx: BookTx, book: Book, fund: string, waiting: Waiting, from?: Base): Promise<void> {
  const { date, digest } = from ?? (await lastValidDay(tx, fund));
  const withdrawn = await withdrawAfter(tx, fund, date);
  const text = JSON.stringify(waiting);
  if (!withdrawn && (await fundRow(tx, fund)).waiting === text) return;
  await tx.db.updateTable('funds').set({ waiting: text }).where('fund', '=', fund).execute();
  await tellReconciler(tx, book, { type: 'book.status', fund, digest, waiting });
}

async function withdrawAfter({ db }: BookTx, fund: string, date: string): Promise<boolean> {
  const later = db.updateTable('days').set({ stands: 0 }).where('fund', '=', fund).where('date', '>', date);
  return (await later.where('stands', '=', 1).executeTakeFirst()).numUpdatedRows > 0n;
}
