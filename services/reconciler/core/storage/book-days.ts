import type { ClosedDay } from '../../../../contracts/books/closed-day';
import { SIDES, type Side } from '../../../../contracts/primitives';
import { groupBy } from '../../../../shared/base/collections';
import { unpackDay, unpackState } from '../../../../shared/book/stored/packed-day';
import type { Db } from '../context/reconciler';

export const bookDays = ({ db }: Db, fund: string, side: Side) =>
  db.selectFrom('book_days').where('fund', '=', fund).where('side', '=', side);

export const standingDays = (db: Db, fund: string, side: Side) => bookDays(db, fund, side).where('stands', '=', 1);

export async function closedDay(db: Db, fund: string, side: Side, date: string): Promise<ClosedDay | undefined> {
  const row = await standingDays(db, fund, side)
    .select(['state', 'activity'])
    .where('date', '=', date)
    .executeTakeFirst();
  return row && unpackDay(row);
}

/** A book's day on a date, or else its last one before. */
export async function closedDayBy(db: Db, fund: string, side: Side, date: string): Promise<ClosedDay | undefined> {
  const upTo = standingDays(db, fund, side).select(['state', 'activity']).where('date', '<=', date);
  const row = await upTo.orderBy('date', 'desc').limit(1).executeTakeFirst();
  return row && unpackDay(row);
}

/**
 * Tells which books lack each of some days. A book that has closed a later day may have gone on without one, but it does
 * not lack a day before its take-on.
 */
export async function lackingAmong({ db, among }: Db, days: readonly { fund: string; date: string }[]) {
  const distinct = (field: 'fund' | 'date') => among(field, [...new Set(days.map((day) => day[field]))]);
  const closed = db.selectFrom('book_days').where('stands', '=', 1).where(distinct('fund'));
  const wanted = closed
    .select(['fund', 'side', 'date'])
    .where((eb) => eb.or([distinct('date'), eb('previous_digest', '=', '')]));
  const rows = days.length > 0 ? await wanted.orderBy('date').execute() : [];
  const byBook = groupBy(rows, ({ fund, side }) => `${side} ${fund}`);
  return (fund: string, date: string): Side[] =>
    SIDES.filter((side) => {
      const dates = byBook.get(`${side} ${fund}`)?.map((row) => row.date) ?? [];
      const [takeOn = ''] = dates;
      return takeOn < date && !dates.includes(date);
    });
}

export async function closedState(db: Db, fund: string, side: Side, date: string) {
  const row = await standingDays(db, fund, side)
    .select(['digest', 'state'])
    .where('date', '=', date)
    .executeTakeFirst();
  return row && { digest: row.digest, state: await unpackState(row.state) };
}

export async function takeOnDate(db: Db, fund: string, side: Side): Promise<string | undefined> {
  return (await standingDays(db, fund, side).select('date').orderBy('date').limit(1).executeTakeFirst())?.date;
}

/** A take-on that has since been withdrawn counts too. */
export async function wasEverTakenOn({ db }: Db, fund: string): Promise<boolean> {
  const anyDay = db.selectFrom('book_days').select('date').where('fund', '=', fund).limit(1);
  return (await anyDay.executeTakeFirst()) !== undefined;
}
