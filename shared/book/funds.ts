import { sql } from 'kysely';
import type { Waiting } from '../../contracts/books/closed-day';
import { daysTopic, type FundMessage } from '../../contracts/topics/messages';
import { addDays } from '../accounting/calendar/date';
import { must } from '../base/collections';
import { enqueue } from '../platform/bus/outbox';
import { common } from '../platform/service/service';
import { nextStamp } from '../platform/service/settings';
import type { Book, BookTx } from './book';
import { sendMarket } from './markets';
import { type BookTables, MARKET } from './tables';

/** The fund's row, made if need be. The caller holds its lock. */
export async function fundRow({ db }: BookTx, fund: string) {
  const held = await db.selectFrom('funds').selectAll().where('fund', '=', fund).executeTakeFirst();
  const fresh = {
    fund,
    due_at: null,
    faults: 0,
    seq: 0,
    hash: '',
    valid_through: '',
    waiting: null,
    stamp: 0,
    ahead: null,
  };
  if (!held) await db.insertInto('funds').values(fresh).execute();
  return held ?? fresh;
}

/** What a fund may be waiting for that an event of no fund can bring. */
const FROM_MARKET: Waiting['code'][] = ['events', 'reference-data', 'rate', 'price'];

/**
 * Has the days from `date` on closed again; an empty date is the start. For `MARKET` that is every fund that has
 * come so far, and every fund that may be waiting for the market's events.
 */
export async function touch({ db }: BookTx, fund: string, date: string, nowMs: number): Promise<void> {
  const before = date && addDays(date, -1);
  if (fund === MARKET) await db.deleteFrom('market_days').where('date', '>=', date).execute();
  const update = db.updateTable('funds').set({
    due_at: sql`case when due_at < ${nowMs} then due_at else ${nowMs} end`,
    valid_through: sql`case when valid_through > ${before} then ${before} else valid_through end`,
  });
  const waits = FROM_MARKET.map((code) => sql`waiting like ${`{"code":"${code}"%`}`);
  const concerned = sql<boolean>`(valid_through > ${before} or ${sql.join(waits, sql` or `)})`;
  await update.where('fund', '=', fund).execute();
  if (fund === MARKET) await update.where(concerned).execute();
}

export type Speaker = Pick<Book, 'side' | 'now'>;
type Unstamped<M> = M extends unknown ? Omit<M, 'stamp'> : never;

export async function tellReconciler(tx: BookTx, book: Speaker, message: Unstamped<FundMessage>): Promise<void> {
  const { fund } = message;
  const stamp = nextStamp((await fundRow(tx, fund)).stamp, book.now());
  await tx.db.updateTable('funds').set({ stamp }).where('fund', '=', fund).execute();
  await enqueue(common(tx), [{ topic: daysTopic(book.side), key: fund, value: { ...message, stamp } }], book.now());
}

export const sendDay = async (tx: BookTx, book: Speaker, day: BookTables['days']): Promise<void> =>
  tellReconciler(tx, book, {
    type: 'book.day',
    fund: day.fund,
    date: day.date,
    version: day.version,
    digest: day.digest,
    previousDigest: day.previous_digest,
    market: day.market ?? undefined,
    events: (await fundRow(tx, day.fund)).seq,
    state: day.state.toString('base64'),
    activity: day.activity.toString('base64'),
  });

/**
 * After a restore: sends the days and markets that the reconciler lacks, and has the book say afresh where each fund
 * stands. `heldBy` gives the digests of a fund's days, and for `MARKET` those of the markets.
 */
export async function resendAll(
  tx: BookTx,
  book: Speaker,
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

export async function reportRefusals(tx: BookTx, book: Speaker, fund: string): Promise<void> {
  const counted = await tx.db
    .selectFrom('refused')
    .select(({ fn }) => fn.countAll<number>().as('open'))
    .where('status', '=', 'open')
    .where('fund', '=', fund)
    .executeTakeFirst();
  await tellReconciler(tx, book, { type: 'book.refusals', fund, open: must(counted, 'a count').open });
}
