import type { RegisterDay } from '../../../../contracts/duties/register';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import type { Db, FundTransaction } from '../../core/context/reconciler';
import type { Days } from '../../engine/day/context/day-context';
import { occasionsOf, registerDate } from './duties';
import { type DayRow, shownSnapshot, standingOf } from './standing';

export const registerDays = ({ db }: Db, fund: string) =>
  db.selectFrom('register_days').selectAll().where('fund', '=', fund);

export const registerDay = (db: Db, fund: string, date: string) =>
  registerDays(db, fund).where('date', '=', date).executeTakeFirst();

export const snapshotsOf = ({ db }: Db, fund: string, date: string) =>
  db.selectFrom('registers').selectAll().where('fund', '=', fund).where('date', '=', date);

/** Changes a day's row, adding it if it is new. Unless the change says otherwise, the day is then looked at again. */
export function changeDay({ db, fund }: FundTransaction, date: string, change: Partial<DayRow>): Promise<DayRow> {
  const set = { watch: 1, ...change };
  return db
    .insertInto('register_days')
    .values({ fund, date, noted: '[]', called: '[]', units: '[]', ...set })
    .onConflict((conflict) => conflict.columns(['fund', 'date']).doUpdateSet(set))
    .returningAll()
    .executeTakeFirstOrThrow();
}

export async function shownDay(db: Db, row: DayRow, rules: Rules, nowMs: number): Promise<RegisterDay> {
  const latest = snapshotsOf(db, row.fund, row.date).where('version', '=', row.version ?? 0);
  const snapshot = await latest.executeTakeFirst();
  return { ...standingOf(row, rules, nowMs), snapshot: snapshot && shownSnapshot(snapshot, rules) };
}

/** Notes what a reconciled day calls for, in place of whatever an earlier version of it did. */
export async function noteOccasions(tx: FundTransaction, rules: Rules, days: Days): Promise<void> {
  const valued = days.manager.date;
  if (!rules.terms.on(valued).register?.snapshots) return;
  const date = registerDate(rules.calendar, valued);
  const held = (await registerDay(tx, tx.fund, date))?.noted ?? '[]';
  // An extra valuation day shares the register of the trading day before it.
  const kept: string[] = date === valued ? [] : JSON.parse(held);
  const noted = JSON.stringify([...new Set([...kept, ...occasionsOf(days, rules)])]);
  if (noted !== held) await changeDay(tx, date, { noted });
}

/** A book has changed after a date, so what was found of later registers no longer holds. */
export async function doubtRegisters({ db, fund }: FundTransaction, after: string): Promise<void> {
  await db.updateTable('register_days').set({ watch: 1 }).where('fund', '=', fund).where('date', '>', after).execute();
}
