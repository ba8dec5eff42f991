import { pack } from '../../../../shared/platform/store/packing';
import type { Carry } from '../../engine/day/carry';
import type { Db, FundTransaction } from '../context/reconciler';

/** The newest carry, or the newest before a date. */
export const lastCarry = ({ db }: Db, fund: string, before = '9999') =>
  db.selectFrom('carries').where('fund', '=', fund).where('date', '<', before).orderBy('date', 'desc').limit(1);

export async function keepCarry({ db, fund }: FundTransaction, carry: Carry): Promise<void> {
  await db
    .insertInto('carries')
    .values({ fund, date: carry.date, body: await pack(carry) })
    .execute();
}
