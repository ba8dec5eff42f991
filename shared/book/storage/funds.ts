import { sql } from 'kysely';
import type { Waiting } from '../../../contracts/books/closed-day';
import { addDays } from '../../accounting/calendar/date';
import type { BookTx } from './book';
import { MARKET } from './tables';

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

/** The reasons for waiting that an event of the market can end. */
const FROM_MARKET: Waiting['code'][] = ['events', 'reference-data', 'rate', 'price'];

/**
 * Marks a fund's days from `date` on to be closed again. An empty date means all days. For `MARKET` it marks every fund
 * that has closed that far, and wakes every fund that may be waiting for the market's events.
 */
export async function reopenFrom({ db }: BookTx, fund: string, date: string, nowMs: number): Promise<void> {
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
