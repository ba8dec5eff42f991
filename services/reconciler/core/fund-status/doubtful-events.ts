import type { DayReport, Flag } from '../../../../contracts/reports/report';
import { deadlinesOf } from '../../../../shared/accounting/terms/deadlines';
import { NOTICE_MS, setCondition } from '../alerts/conditions';
import { type FundView, isLive } from '../context/fund-view';
import type { FundTransaction } from '../context/reconciler';
import { BODIES } from '../storage/bodies';
import { reportsOf } from '../storage/reports';

export const DOUBTFUL_PREFIX = 'doubtful/';
const FLAGS_NAMED = 10;
/** With these flags both books can have the same error, and so agree. */
const CODES: Flag['code'][] = ['contradiction', 'unbooked-event', 'settles-far'];

const doubtsIn = ({ flags }: DayReport) => flags.filter(({ code }) => CODES.includes(code));
const keyOf = ({ book, code, subject, value }: Flag) => [book, code, subject, value].join('\n');

/** Raises a notice when a report is the first to show that an event was accepted and has no effect, or a wrong one. */
export async function reviewDoubtfulEvents(
  tx: FundTransaction,
  { row, rules }: FundView,
  { report, version }: { report: DayReport; version: number },
): Promise<void> {
  const { fund, date } = report;
  const doubts = doubtsIn(report);
  if (doubts.length === 0) return version > 1 ? setCondition(tx, DOUBTFUL_PREFIX + date, undefined) : undefined;
  const earlier = reportsOf(tx, fund, date)
    .select('body')
    .where('version', '=', version - 1);
  const before = await earlier.executeTakeFirst();
  const known = new Set(before ? doubtsIn(await BODIES.reports.body.read(before.body)).map(keyOf) : []);
  const isHistory = !before && !isLive(row, deadlinesOf(rules, date));
  if (isHistory || doubts.every((flag) => known.has(keyOf(flag)))) return;
  await setCondition(tx, DOUBTFUL_PREFIX + date, {
    fund,
    date,
    bundle: DOUBTFUL_PREFIX + date,
    sharedTitle: `${date}: events may not be booked as they were meant`,
    severity: 'warning',
    reasons: ['events-in-doubt'],
    title: `${fund} ${date}: events may not be booked as they were meant`,
    details: doubts.slice(0, FLAGS_NAMED).map(({ message }) => message),
    // Such a flag may be harmless, and stay for good.
    untilMs: tx.nowMs + NOTICE_MS,
  });
}
