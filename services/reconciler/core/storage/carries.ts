import { addDays } from '../../../../shared/accounting/calendar/date';
import type { Carry } from '../../engine/day/context/carry';
import type { EarlierDays } from '../../engine/earlier-days';
import type { Db, FundTransaction } from '../context/reconciler';
import { BODIES } from './bodies';

/** The newest carry, or the newest before a date. */
export const lastCarry = ({ db }: Db, fund: string, before = '9999') =>
  db.selectFrom('carries').where('fund', '=', fund).where('date', '<', before).orderBy('date', 'desc').limit(1);

export async function keepCarry({ db, fund }: FundTransaction, carry: Carry): Promise<void> {
  await db
    .insertInto('carries')
    .values({ fund, date: carry.date, body: await BODIES.carries.body.write(carry) })
    .execute();
}

export const storedCarries = (db: Db, fund: string): EarlierDays => ({
  async carryOn(date) {
    const row = await lastCarry(db, fund, addDays(date, 1)).select('body').executeTakeFirst();
    return row && BODIES.carries.body.read(row.body);
  },
});
