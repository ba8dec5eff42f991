import { SIDES, type Side } from '../../../../contracts/primitives';
import type { DayReport } from '../../../../contracts/reports/report';
import { repeatFlagsIn } from '../../../../contracts/wording/report-doubts';
import { deadlinesOf } from '../../../../shared/accounting/terms/deadlines';
import { setCondition, subjectsWrong } from '../alerts/conditions';
import { type FundView, isLive } from '../context/fund-view';
import type { FundTransaction } from '../context/reconciler';
import type { Condition } from '../storage/bodies';
import { standingDays } from '../storage/book-days';
import { isRestating } from '../storage/funds';
import { acceptanceOf, REPEATS_PREFIX } from './acceptances';

/**
 * Alerts on a new report's signs of repeats. A later day cannot show that both books hold a record twice, so it does
 * not end the alert. History that is being loaded alerts no one, unless the signs come after its first report.
 */
export async function reviewRepeats(
  tx: FundTransaction,
  { row, rules }: FundView,
  { report, version }: { report: DayReport; version: number },
): Promise<void> {
  const { fund, date } = report;
  const flags = repeatFlagsIn(report);
  const alerts = flags.length > 0 && (version > 1 || isLive(row, deadlinesOf(rules, date)));
  const condition: Condition = {
    fund,
    date,
    bundle: REPEATS_PREFIX + date,
    sharedTitle: `${date}: records may be booked twice`,
    severity: 'warning',
    reasons: ['records-repeated'],
    title: `${fund} ${date}: records may be booked twice`,
    details: flags.map(({ message }) => message),
  };
  const open = alerts && !(await acceptanceOf(tx, report));
  await setCondition(tx, REPEATS_PREFIX + date, open ? condition : undefined);
}

/** Ends the alert about a day that neither book has any longer, since that day will get no new report. */
export async function watchRepeats(tx: FundTransaction, { books }: FundView): Promise<void> {
  if (SIDES.some((side) => isRestating(books[side]))) return;
  for (const subject of await subjectsWrong(tx, REPEATS_PREFIX)) {
    const date = subject.slice(REPEATS_PREFIX.length);
    const held = (side: Side) =>
      standingDays(tx, tx.fund, side).select('date').where('date', '=', date).executeTakeFirst();
    if (!(await held('manager')) && !(await held('custodian'))) await setCondition(tx, subject, undefined);
  }
}
