import type { LimitTally, ServedLimits } from '../../../../../contracts/duties/limit-cases';
import type { LimitsReport, LimitVerdict } from '../../../../../contracts/duties/limit-results';
import { sameContent, sha256 } from '../../../../../shared/base/digest';
import { instant } from '../../../../../shared/base/zone';
import { packText } from '../../../../../shared/platform/store/packing';
import type { Db, FundTransaction } from '../../../core/context/reconciler';
import type { RowOf } from '../../../core/schema/tables';
import { record } from '../../../core/storage/audit';
import type { LimitCarry } from '../rules/check-day';
import { LIMIT_BODIES } from './tables';

export const checksOf = ({ db }: Db, fund: string) => db.selectFrom('limit_days').where('fund', '=', fund);
export const carriesOf = ({ db }: Db, fund: string) => db.selectFrom('limit_carries').where('fund', '=', fund);

export async function carryOn(db: Db, fund: string, date: string): Promise<LimitCarry | undefined> {
  const row = await carriesOf(db, fund).select('body').where('date', '=', date).executeTakeFirst();
  return row && LIMIT_BODIES.limit_carries.body.read(row.body);
}

export const lastChecked = async (db: Db, fund: string): Promise<string | undefined> =>
  (await carriesOf(db, fund).select('date').orderBy('date', 'desc').limit(1).executeTakeFirst())?.date;

/** Has every close after `date` checked again. Returns whether the fund is watched at all. */
export async function rewindLimits({ db, fund }: FundTransaction, date: string): Promise<boolean> {
  const watch = await db.selectFrom('limit_watch').select('settled').where('fund', '=', fund).executeTakeFirst();
  if (!watch) return false;
  await db.deleteFrom('limit_carries').where('fund', '=', fund).where('date', '>', date).execute();
  if (watch.settled > date)
    await db.updateTable('limit_watch').set({ settled: date }).where('fund', '=', fund).execute();
  return true;
}

export function tallyOf({ results }: LimitsReport): LimitTally {
  const count = (verdict: LimitVerdict) => results.filter((result) => result.verdict === verdict).length;
  const booksDiffer = results.filter(({ manager }) => manager).length;
  return { breach: count('breach'), notEvaluated: count('not-evaluated'), pass: count('pass'), booksDiffer };
}

/** Stores a check as the day's next version, unless it says exactly what the last one did. */
export async function saveCheck(tx: FundTransaction, report: LimitsReport, carry: LimitCarry): Promise<void> {
  const { db, fund, nowMs } = tx;
  const { date } = report;
  await db
    .insertInto('limit_carries')
    .values({ fund, date, body: await LIMIT_BODIES.limit_carries.body.write(carry) })
    .execute();
  const text = LIMIT_BODIES.limit_days.text.write(report);
  const digest = sha256(text);
  const versions = checksOf(tx, fund).select(['version', 'digest', 'body']).where('date', '=', date);
  const last = await versions.orderBy('version', 'desc').limit(1).executeTakeFirst();
  // The digests can differ for the same content, because another release may have written the keys in another order.
  if (last && (last.digest === digest || sameContent(await LIMIT_BODIES.limit_days.body.read(last.body), report)))
    return;
  const version = (last?.version ?? 0) + 1;
  await db
    .insertInto('limit_days')
    .values({ fund, date, version, digest, checked_at: nowMs, body: await packText(text) })
    .execute();
  await record(tx, 'limits.checked', date, { version, digest, ...tallyOf(report) });
}

export const checkIn = async ({ body, version, checked_at }: RowOf<'limit_days'>) => ({
  ...(await LIMIT_BODIES.limit_days.body.read(body)),
  version,
  checkedAt: instant(checked_at),
});

/** The check of `date`, or the fund's latest if no date is given. */
export async function servedCheck(
  db: Db,
  fund: string,
  date?: string,
  version?: number,
): Promise<ServedLimits | undefined> {
  const watch = db.db.selectFrom('limit_watch').select('date').where('fund', '=', fund);
  const day = date ?? (await watch.executeTakeFirst())?.date;
  if (!day) return undefined;
  const row = await checksOf(db, fund)
    .selectAll()
    .where((eb) => eb.and({ date: day, version }))
    .orderBy('version', 'desc')
    .limit(1)
    .executeTakeFirst();
  const holds = await carriesOf(db, fund).select('date').where('date', '=', day).executeTakeFirst();
  return row && { ...(await checkIn(row)), stale: !holds };
}
