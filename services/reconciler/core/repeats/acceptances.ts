import type { RepeatsAcceptance, RepeatsStanding } from '../../../../contracts/reports/repeats';
import type { DayReport } from '../../../../contracts/reports/report';
import { repeatFlagsIn } from '../../../../contracts/wording/report-doubts';
import { canonicalJson, sha256 } from '../../../../shared/base/digest';
import { conflict } from '../../../../shared/base/domain-error';
import { instant } from '../../../../shared/base/zone';
import { setCondition } from '../alerts/conditions';
import type { Db, FundTransaction } from '../context/reconciler';
import { entriesOf, record } from '../storage/audit';
import { markDue } from '../storage/funds';
import { currentReport } from '../storage/reports';

export const REPEATS_PREFIX = 'repeats/';

/** An acceptance is of these flags and repeats. It holds through a restatement that leaves them, and ends if they change. */
const digestOf = (report: DayReport): string =>
  sha256(canonicalJson([repeatFlagsIn(report).map(({ message: _, ...flag }) => flag), report.repeats ?? []]));

export async function acceptanceOf(db: Db, report: DayReport): Promise<RepeatsStanding['accepted']> {
  const rows = await entriesOf(db, { fund: report.fund, subject: REPEATS_PREFIX + report.date }, 'repeats.accepted');
  const digest = rows.length > 0 && digestOf(report);
  const row = rows.find(({ detail }) => detail.digest === digest);
  return row && { by: row.actor, at: instant(row.at), reason: row.detail.reason };
}

/** Equal fills of one order look like copies. Saying that they are not ends the alert; the flags stay. */
export async function acceptRepeats(tx: FundTransaction, date: string, { version, reason }: RepeatsAcceptance) {
  const current = await currentReport(tx, tx.fund, date);
  if (current?.version !== version)
    throw conflict('stale', `version ${version} is not the current report of ${date}; read the day again`);
  const { report } = current;
  const flags = repeatFlagsIn(report);
  if (flags.length === 0) throw conflict('wrong-state', `nothing is flagged as repeated on ${date}`);
  const earlier = await acceptanceOf(tx, report);
  if (earlier) throw conflict('wrong-state', `${earlier.by} has accepted this already`);
  await record(tx, 'repeats.accepted', REPEATS_PREFIX + date, { version, digest: digestOf(report), flags, reason });
  await setCondition(tx, REPEATS_PREFIX + date, undefined);
  await markDue(tx);
  tx.announce('day', date);
  return { accepted: await acceptanceOf(tx, report) };
}
