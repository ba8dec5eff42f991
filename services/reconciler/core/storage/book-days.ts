import type { ClosedDay } from '../../../../contracts/books/closed-day';
import type { Side } from '../../../../contracts/primitives';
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
