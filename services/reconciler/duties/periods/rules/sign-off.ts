import type { PeriodAct, PeriodStatements, SignOff } from '../../../../../contracts/duties/periods';
import { routineOf } from '../../../../../contracts/terms/terms';
import type { Period } from '../../../../../shared/accounting/calendar/period';
import { type Rules, termsAt } from '../../../../../shared/accounting/terms/rules';
import { type Counted, shifted } from '../../../../../shared/accounting/terms/time-allowed';
import { dateIn } from '../../../../../shared/base/zone';

/** One step of a sign-off: a submission, a signature, a dissent, or the manager's figures prevailing. */
export type Act = Omit<PeriodAct, 'current'>;
type Figures = Pick<PeriodStatements, 'manager' | 'custodian'>;

/** The period's deadlines, if the terms ask for statements of it. `submittedAt` starts the custodian's time. */
export function deadlinesFor(rules: Rules, period: Period, submittedAt?: string) {
  const { calendar } = rules;
  const terms = termsAt(rules, period.end);
  const wanted = terms.statements?.[period.kind];
  if (!wanted || period.end < (wanted.from ?? '')) return undefined;
  const { due, review, dueIncludesReview } = wanted;
  const dueBy = shifted(calendar, { date: period.end }, due);
  const submitBy = review && dueIncludesReview ? shifted(calendar, dueBy, review, -1) : dueBy;
  const from = submittedAt ? { date: dateIn(routineOf(terms).timeZone, Date.parse(submittedAt)) } : submitBy;
  // If the terms set no time for the review, the custodian still has one working day after a late submission.
  const untimed = from.date <= dueBy.date ? dueBy : shifted(calendar, from, { workingDays: 1 });
  return { submitBy, reviewBy: review ? shifted(calendar, from, review) : untimed, dueBy };
}

/** An act is current while its figures are unchanged: the manager's for a submission, and both books' for a review. */
function isCurrent(act: Act, { manager, custodian }: Figures): boolean {
  const same = (basis: Figures['manager'], digest?: string) => basis?.final === true && basis.digest === digest;
  const ofReview = act.kind === 'signed' || act.kind === 'dissented';
  return same(manager, act.manager) && (!ofReview || same(custodian, act.custodian));
}

/** Where a period stands between the two sides. A deadline is missed once its day has ended in the fund's time zone. */
export function signOffOf(
  period: Period,
  figures: Figures,
  made: readonly Act[],
  rules: Rules,
  today: string,
): SignOff {
  const acts = made.map((act) => ({ ...act, current: isCurrent(act, figures) }));
  const since = acts.findLastIndex(({ kind }) => kind === 'submitted');
  const submission = acts[since];
  const review = acts.slice(since + 1).findLast(({ kind }) => kind !== 'prevailed');
  const deadlines = deadlinesFor(rules, period, submission?.current ? submission.at : undefined);
  const at = (status: SignOff['status'], awaits?: SignOff['awaits'], next?: Counted): SignOff => ({
    status,
    awaits,
    submitBy: deadlines?.submitBy.date,
    submitByDoubt: deadlines?.submitBy.doubt,
    reviewBy: deadlines?.reviewBy.date,
    reviewByDoubt: deadlines?.reviewBy.doubt,
    dueBy: deadlines?.dueBy.date,
    dueByDoubt: deadlines?.dueBy.doubt,
    nextDeadline: next?.date,
    nextDeadlineDoubt: next?.doubt,
    overdue: next !== undefined && today > next.date,
    acts,
  });

  if (!submission) return at(figures.manager?.final ? 'to-submit' : 'open', 'manager', deadlines?.submitBy);
  // Deadlines that were met once are not missed by a later restatement.
  const running = acts.some(({ kind }) => kind === 'signed' || kind === 'prevailed') ? undefined : deadlines;
  if (!submission.current) return at('out-of-date', 'manager', running?.submitBy);
  if (review?.kind === 'signed') return review.current ? at('signed') : at('out-of-date', 'custodian');

  const prevails = deadlines !== undefined && termsAt(rules, period.end).statements?.managerPrevails === true;
  const pastDue = deadlines !== undefined && today > deadlines.dueBy.date;
  if (review?.current)
    return prevails && pastDue ? at('manager-prevailed') : at('dissented', 'agreement', deadlines?.dueBy);
  // If the custodian has not answered in time, the manager may go ahead, but the review is still awaited.
  const unanswered = prevails && pastDue && today > deadlines.reviewBy.date;
  return at(unanswered ? 'manager-prevailed' : 'submitted', 'custodian', deadlines?.reviewBy);
}
