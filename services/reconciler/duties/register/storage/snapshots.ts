import { setImmediate } from 'node:timers/promises';
import type { Snapshot } from '../../../../../contracts/duties/register';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import { chunks } from '../../../../../shared/base/collections';
import { found } from '../../../../../shared/base/domain-error';
import { instant } from '../../../../../shared/base/zone';
import { linkHash } from '../../../../../shared/platform/store/chain';
import type { Db, FundTransaction } from '../../../core/context/reconciler';
import { holderShares } from '../rules/holder-share';
import type { PackedRegister } from './packed-register';
import { type PartKind, type SnapshotRow, summaryColumn } from './tables';

const PARTS_A_WRITE = 20;
const PARTS_A_READ = 4;

export const snapshotsOf = ({ db }: Db, fund: string, date: string) =>
  db.selectFrom('registers').selectAll().where('fund', '=', fund).where('date', '=', date);

/** The last version of the latest day for which a register was sent. */
export const latestSnapshot = ({ db }: Db, fund: string) =>
  db
    .selectFrom('registers')
    .selectAll()
    .where('fund', '=', fund)
    .orderBy('date', 'desc')
    .orderBy('version', 'desc')
    .limit(1)
    .executeTakeFirst();

/** A version of a day's register, or its latest. */
export async function requireSnapshot(db: Db, fund: string, date: string, version?: number): Promise<SnapshotRow> {
  const all = snapshotsOf(db, fund, date).orderBy('version', 'desc').limit(1);
  return found(
    await (version === undefined ? all : all.where('version', '=', version)).executeTakeFirst(),
    `there is no ${version === undefined ? '' : `version ${version} of the `}register of ${fund} for ${date}`,
  );
}

export async function* partsOf({ db }: Db, { fund, date, version }: SnapshotRow, kind: PartKind, from = 0) {
  const parts = db
    .selectFrom('register_parts')
    .select(['kind', 'seq', 'body'])
    .where((eb) => eb.and({ fund, date, version, kind }))
    .orderBy('seq')
    .limit(PARTS_A_READ);
  for (let last: number | undefined = from - 1; last !== undefined; ) {
    const rows: Awaited<ReturnType<typeof parts.execute>> = await parts.where('seq', '>', last).execute();
    yield* rows;
    last = rows.at(-1)?.seq;
  }
}

export async function insertSnapshot(
  { db, fund, actor, nowMs }: FundTransaction,
  date: string,
  version: number,
  { summary, parts }: PackedRegister,
): Promise<SnapshotRow> {
  const key = { fund, date, version };
  const row = { ...key, sent_by: actor, sent_at: nowMs, summary: summaryColumn.write(summary) };
  await db.insertInto('registers').values(row).execute();
  for (const some of chunks(parts, PARTS_A_WRITE)) {
    const rows = some.map(({ kind, seq, body }) => ({ ...key, kind, seq, body: Buffer.from(body) }));
    await db.insertInto('register_parts').values(rows).execute();
    // A large register has a thousand parts, so other requests get their turn meanwhile.
    await setImmediate();
  }
  return row;
}

/** What the audit chain records of a snapshot. It covers the parts too, since the summary has their hash. */
export const snapshotDigest = (row: SnapshotRow): string => linkHash('', row.sent_by, row.sent_at, row.summary);

export function shownSnapshot(row: SnapshotRow, rules: Rules): Snapshot {
  const { largest, parts: _, ...summary } = summaryColumn.read(row.summary);
  const shareOf = holderShares(summary.units, rules, row.date);
  const largeHolders = largest.flatMap((units, index) => {
    const { share, large } = shareOf(units);
    return large ? { rank: index + 1, units, share } : [];
  });
  return { version: row.version, sentBy: row.sent_by, sentAt: instant(row.sent_at), ...summary, largeHolders };
}
