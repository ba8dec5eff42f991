import type { AlertReason } from '../../../../contracts/api/alerts';
import type { ClassProfit, ClosedPeriod, ReviewedDistribution } from '../../../../contracts/duties/distributions';
import { doubtNote } from '../../../../contracts/wording/calendar-doubt';
import type { Condition } from '../../core/storage/bodies';
import { isPlan } from './status';

export type Problem = [reason: AlertReason, title: string, detail: string];

/** A plan that awaits its review, or a distribution that was declared without one. */
export function reviewProblems(item: ReviewedDistribution): Problem[] {
  const what = `${item.ref} of ${item.date}, ${item.perUnit} a unit of class ${item.class}`;
  const payBy = item.payBy ? `, to be paid by ${item.payBy}${doubtNote(item.payByDoubt)}` : '';
  const detail = [`${what}${payBy}.`, ...item.faults.map(({ message }) => message)].join(' ');
  if (item.status === 'to-review') return [['distribution-to-review', "a plan awaits the custodian's review", detail]];
  if (isPlan(item) || item.status !== 'unreviewed') return [];
  return [['distribution-unreviewed', 'a distribution was declared that the custodian has not signed', detail]];
}

export const missingDistribution = (profit: ClassProfit, { from, until }: ClosedPeriod): Problem => [
  'distribution-due',
  'a closed period has had no distribution',
  `Class ${profit.class} could pay ${profit.perUnit} a unit, and the books have none from ${from} to ${until}.`,
];

/** All of a fund's problems with distributions make one alert. */
export function distributionsCondition(fund: string, problems: readonly Problem[]): Condition | undefined {
  const unreviewed = problems.find(([reason]) => reason === 'distribution-unreviewed');
  const [, title] = unreviewed ?? problems[0] ?? [];
  if (title === undefined) return undefined;
  return {
    fund,
    page: `funds/${encodeURIComponent(fund)}/distributions`,
    bundle: `distributions/${fund}`,
    severity: unreviewed ? 'critical' : 'warning',
    reasons: [...new Set(problems.map(([reason]) => reason))],
    title: `${fund}: ${title}`,
    details: problems.map(([, , detail]) => detail),
  };
}
