import { XSHG } from '../../accounting/calendar/xshg';
import { ALL_FUNDS } from '../../platform/store/fund-locks';
import type { BookTx } from '../storage/book';
import { builtInCalendarColumn } from '../storage/tables';
import { changed, reopenOnCalendar } from './apply-settings';

const KEY = { kind: 'built-in', key: 'XSHG' };
const DAYS = XSHG.map(({ from, until, closed }) => ({ from, until, closed }));
/** A store of the first format does not record its built-in calendar. This is the one that it had. */
const DAYS_OF_FORMAT_1 = DAYS.filter(({ until }) => until <= '2026-12-31');

/**
 * If this release's built-in calendar differs from the one that the book last used, restates the days that it affects.
 */
export async function followBuiltInCalendar(tx: BookTx, nowMs: number): Promise<void> {
  await tx.lock([ALL_FUNDS]);
  const row = tx.db
    .selectFrom('settings')
    .select('value')
    .where((eb) => eb.and(KEY));
  const held = await row.executeTakeFirst();
  const before = held ? builtInCalendarColumn.read(held.value) : DAYS_OF_FORMAT_1;
  const [from] = changed(before, DAYS)
    .map((span) => span.from)
    .sort();
  if (from === undefined) return;
  await reopenOnCalendar(tx, KEY.key, from, nowMs);
  const value = builtInCalendarColumn.write(DAYS);
  await tx.db
    .insertInto('settings')
    .values({ ...KEY, stamp: nowMs, value })
    .onConflict((conflict) => conflict.columns(['kind', 'key']).doUpdateSet({ value }))
    .execute();
}
