import type { RegisterDay } from '../../../../../contracts/duties/register';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import { sha256 } from '../../../../../shared/base/digest';
import { found } from '../../../../../shared/base/domain-error';
import type { Db, FundTransaction } from '../../../core/context/reconciler';
import { requirementsOf } from '../rules/occasions';
import { statusOf } from '../rules/status';
import { shownSnapshot, snapshotsOf } from './snapshots';
import { type DayRow, occasionsColumn, unitsColumn } from './tables';

export const registerDays = ({ db }: Db, fund: string) =>
  db.selectFrom('register_days').selectAll().where('fund', '=', fund);

export const registerDay = (db: Db, fund: string, date: string) =>
  registerDays(db, fund).where('date', '=', date).executeTakeFirst();

export const requireRegisterDay = async (db: Db, fund: string, date: string): Promise<DayRow> =>
  found(await registerDay(db, fund, date), `no register of ${fund} is required or kept for ${date}`);

/** Changes a day's row, adding it if it is new. Unless the change says otherwise, the watch then reviews the day. */
export function changeDay({ db, fund }: FundTransaction, date: string, change: Partial<DayRow>): Promise<DayRow> {
  const set = { watch: 1, ...change };
  const none = occasionsColumn.write([]);
  return db
    .insertInto('register_days')
    .values({ fund, date, noted: none, called: none, units: unitsColumn.write([]), ...set })
    .onConflict((conflict) => conflict.columns(['fund', 'date']).doUpdateSet(set))
    .returningAll()
    .executeTakeFirstOrThrow();
}

/** Has the watch compare the registers after a date with the books again. */
export async function recheckRegistersAfter({ db, fund }: FundTransaction, date: string): Promise<void> {
  await db.updateTable('register_days').set({ watch: 1 }).where('fund', '=', fund).where('date', '>', date).execute();
}

/** The hash of everything that a waiver is given for. The waiver lapses when any of it changes. */
export const waiverBasis = ({ noted, called, version, units }: DayRow): string =>
  sha256([noted, called, version, units].join());

/** A day with its status, but without its snapshot. */
export function dayIn(row: DayRow, rules: Rules, nowMs: number): RegisterDay {
  const { fund, date } = row;
  const occasions = { noted: occasionsColumn.read(row.noted), called: occasionsColumn.read(row.called) };
  const day = { required: requirementsOf(date, occasions, rules), units: unitsColumn.read(row.units) };
  const state = { sent: row.version !== null, waived: row.waived === waiverBasis(row), awaitsReview: row.watch !== 0 };
  return { fund, date, status: statusOf({ ...day, ...state }, rules, nowMs), ...day };
}

/** A day as the routes show it, with its latest snapshot. */
export async function shownDay(db: Db, row: DayRow, rules: Rules, nowMs: number): Promise<RegisterDay> {
  const latest = snapshotsOf(db, row.fund, row.date).where('version', '=', row.version ?? 0);
  const snapshot = await latest.executeTakeFirst();
  return { ...dayIn(row, rules, nowMs), snapshot: snapshot && shownSnapshot(snapshot, rules) };
}
