import { type BothSides, SIDES } from '../../../../contracts/primitives';
import type { FundTransaction } from '../context/reconciler';
import { takeOnDate } from '../storage/book-days';

export interface TakeOns {
  /** Each book's take-on that stands, even if its date has not come. */
  dates: BothSides<string | undefined>;
  /** The date after which days are due. Absent if no book was ever taken on at a date that has come. */
  start: string | undefined;
  /** No book has a take-on now, so `start` is that of one that was withdrawn. */
  withdrawn: boolean;
}

/** A take-on that is cancelled, or moved to a date that has not come, must not switch off a fund's deadlines. */
export async function takeOnsOf(tx: FundTransaction, today: string): Promise<TakeOns> {
  const { db, fund } = tx;
  const dates = {
    manager: await takeOnDate(tx, fund, 'manager'),
    custodian: await takeOnDate(tx, fund, 'custodian'),
  };
  const come = SIDES.flatMap((side) => dates[side] ?? []).filter((date) => date <= today);
  if (come.length > 0) return { dates, start: come.sort().at(-1), withdrawn: false };
  const earlier = db.selectFrom('book_days').select('date').where('fund', '=', fund).where('previous_digest', '=', '');
  const last = await earlier.where('date', '<=', today).orderBy('date', 'desc').limit(1).executeTakeFirst();
  return { dates, start: last?.date, withdrawn: true };
}
