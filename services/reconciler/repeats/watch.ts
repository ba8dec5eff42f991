import { SIDES, type Side } from '../../../contracts/primitives';
import type { DayReport } from '../../../contracts/report';
import { repeatFlagsIn } from '../../../contracts/report-doubts';
import { type Condition, setCondition, subjectsWrong } from '../alerts/conditions';
import { standingDays } from '../following/book-days';
import { isRestating } from '../funds';
import { deadlinesOf } from '../publishing/deadlines';
import { type FundView, isLive } from '../publishing/review-day';
import type { Work } from '../reconciler';
import { acceptanceOf, REPEATS_PREFIX } from './acceptances';

/**
 * Alerts on a new report's signs of repeats. No later day shows what both books have twice, so no later day ends the
 * alert. History that is being loaded alerts no one, unless the signs come after its first report.
 */
export async function reviewRepeats(
  work: Work,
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
  const open = alerts && !(await acceptanceOf(work, report));
  await setCondition(work, REPEATS_PREFIX + date, open ? condition : undefined);
}

/** Ends the alert about a day that neither book has any longer, as no new report will. */
export async function watchRepeats(work: Work, { books }: FundView): Promise<void> {
  if (SIDES.some((side) => isRestating(books[side]))) return;
  for (const subject of await subjectsWrong(work, REPEATS_PREFIX)) {
    const date = subject.slice(REPEATS_PREFIX.length);
    const held = (side: Side) =>
      standingDays(work, work.fund, side).select('date').where('date', '=', date).executeTakeFirst();
    if (!(await held('manager')) && !(await held('custodian'))) await setCondition(work, subject, undefined);
  }
}
