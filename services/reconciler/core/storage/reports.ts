import type { BothSides } from '../../../../contracts/primitives';
import type { ReportSummary } from '../../../../contracts/reports/fund-views';
import { type Break, type DayReport, type Match, worstLevel } from '../../../../contracts/reports/report';
import { disputedFigures } from '../../../../contracts/reports/stated-figures';
import { explainBreak } from '../../../../contracts/wording/breaks';
import { doubtsOf } from '../../../../contracts/wording/report-doubts';
import { abs, decimal } from '../../../../shared/accounting/decimal/decimal';
import { orNone } from '../../../../shared/accounting/market/market';
import { sameContent } from '../../../../shared/base/digest';
import { instant } from '../../../../shared/base/zone';
import { linkHash } from '../../../../shared/platform/store/chain';
import { packText } from '../../../../shared/platform/store/packing';
import { listMatches, type StoredMatches } from '../../engine/matching/stored-matches';
import type { Reconciled } from '../../engine/reconcile-day';
import type { Db, FundTransaction } from '../context/reconciler';
import { record } from './audit';
import { BODIES } from './bodies';

const CAUSES_IN_SUMMARY = 5;

export const reportDigest = (body: string, matches: string): string => linkHash('', body, matches);

export const unpackMatches = async (bytes: Buffer): Promise<Match[]> =>
  listMatches(await BODIES.reports.matches.read(bytes));

export const reportsOf = ({ db }: Db, fund: string, date: string) =>
  db.selectFrom('reports').where('fund', '=', fund).where('date', '=', date);

export const dayRow = ({ db }: Db, fund: string, date: string) =>
  db.selectFrom('days').selectAll().where('fund', '=', fund).where('date', '=', date).executeTakeFirst();

/** The day's latest report, unless a book has changed since. */
export async function currentReport(db: Db, fund: string, date: string) {
  const day = await dayRow(db, fund, date);
  if (!day?.version || day.stale) return undefined;
  const query = reportsOf(db, fund, date).select(['version', 'digest', 'body']).where('version', '=', day.version);
  const { version, digest, body } = await query.executeTakeFirstOrThrow();
  return { version, digest, report: await BODIES.reports.body.read(body) };
}

/** The open root causes, the largest effect on net assets first. */
export function rootCauses({ breaks, bridge }: DayReport): (Break & { effect: string })[] {
  const effects = new Map(bridge.lines.map((line) => [line.break, line.amount]));
  return breaks
    .filter(({ causedBy }) => causedBy.length === 0)
    .map((item) => ({ ...item, effect: effects.get(item.id) ?? '0.00' }))
    .sort((a, b) => Number(abs(decimal(b.effect)) - abs(decimal(a.effect))));
}

/** A digest is of the text as it was stored, and another release may have written the same keys in another order. */
async function saysTheSame(
  tx: FundTransaction,
  date: string,
  version: number,
  report: DayReport,
  matches: StoredMatches,
) {
  const stored = reportsOf(tx, tx.fund, date).select(['body', 'matches']).where('version', '=', version);
  const row = await stored.executeTakeFirstOrThrow();
  return (
    sameContent(await BODIES.reports.body.read(row.body), report) &&
    sameContent(await BODIES.reports.matches.read(row.matches), matches)
  );
}

/** Stores a report as the day's next version, unless it says exactly what the last one did. */
export async function keepReport(
  tx: FundTransaction,
  { report, matches }: Reconciled,
  bookVersions: BothSides<number>,
) {
  const { db, fund } = tx;
  const { date } = report;
  const matched = matches();
  const texts = [BODIES.reports.text.write(report), JSON.stringify(matched)] as const;
  const hashed = reportDigest(...texts);
  const last = await reportsOf(tx, fund, date)
    .select(['version', 'digest'])
    .orderBy('version', 'desc')
    .limit(1)
    .executeTakeFirst();
  const same = last && (last.digest === hashed || (await saysTheSame(tx, date, last.version, report, matched)));
  const { version, digest } = same ? last : { version: (last?.version ?? 0) + 1, digest: hashed };
  if (!same) {
    const summary = summaryOf(report, { version, bookVersions, reconciledAt: instant(tx.nowMs) });
    const [body, packedMatches] = await Promise.all([packText(texts[0]), packText(texts[1])]);
    await db
      .insertInto('reports')
      .values({
        fund,
        date,
        version,
        digest,
        summary: BODIES.reports.summary.write(summary),
        body,
        matches: packedMatches,
      })
      .execute();
    await record(tx, 'day.reconciled', date, { version, digest, bookVersions, outcome: report.outcome });
  }
  const standing = { version, report_outcome: report.outcome, stale: 0, watch: 1 };
  await db
    .insertInto('days')
    .values({ fund, date, state: 'pending', ...standing })
    .onConflict((conflict) => conflict.columns(['fund', 'date']).doUpdateSet(standing))
    .execute();
  tx.announce('day', date);
  return { version, digest, report };
}

export function summaryOf(
  report: DayReport,
  origin: Pick<ReportSummary, 'version' | 'bookVersions' | 'reconciledAt'>,
): ReportSummary {
  const roots = rootCauses(report);
  return {
    ...origin,
    level: worstLevel(report.classes),
    difference: report.bridge.difference,
    unexplained: report.bridge.unexplained,
    openBreaks: report.breaks.length,
    rootCauses: roots.length,
    largestCauses: roots.slice(0, CAUSES_IN_SUMMARY).map((root) => ({
      id: root.id,
      // A list has no room for the working of an expected accrual, and `expected` gives its verdict.
      summary: root.expected ? explainBreak({ ...root, remarks: [] }, 'en') : root.summary,
      summaryZh: explainBreak(root.expected ? { ...root, remarks: [] } : root, 'zh'),
      effect: root.effect,
      cause: root.cause,
      trend: root.trend,
      expected: root.expected,
    })),
    disputedFigures: orNone(disputedFigures(report).map(({ key }) => key)),
    classes: report.classes,
    notChecked: report.notChecked,
    deferred: report.deferred?.length,
    ...doubtsOf(report),
  };
}
