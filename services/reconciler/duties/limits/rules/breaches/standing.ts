import type { BreachStanding, BreachStatus, BreachStep } from '../../../../../../contracts/duties/limit-cases';
import type { BreachCause, BreachFacts } from '../../../../../../contracts/duties/limit-results';
import { supervisionOf } from '../../../../../../contracts/terms/limits';
import { addDays, daysAfter } from '../../../../../../shared/accounting/calendar/date';
import { monthsAfter } from '../../../../../../shared/accounting/calendar/period';
import { isWorkingDay } from '../../../../../../shared/accounting/terms/deadlines';
import type { Rules } from '../../../../../../shared/accounting/terms/rules';

/** A notice, reply, report or ruling on a breach. `through` is the breach's last close when it was made. */
export interface BreachAction {
  step: BreachStep | 'ruling';
  on: string;
  through: string;
  cause?: BreachCause;
  cureBy?: string;
}

type Counts = (date: string) => boolean;

function nthDay(counts: Counts, from: string, nth: number): string {
  let day = from;
  for (let left = nth; left > 0; left -= counts(day) ? 1 : 0) day = addDays(day, 1);
  return day;
}

/**
 * The day by which the breach must be cured. It is 'none' if there is no cure period and the breach is to be reported
 * at once, and undefined if there is no time limit.
 */
function deadlineOf({ cure, since, finding }: BreachFacts, cause: BreachCause, counts: Counts) {
  if (cause === 'active' || cause === 'build-up' || cure.rule === 'none') return 'none';
  if (cure.within === undefined) return undefined;
  // A rating dated after the breach began does not extend the time to cure it.
  const { ratedOn = since } = finding;
  if (cure.rule === 'months-from-rating') return monthsAfter(ratedOn < since ? ratedOn : since, cure.within);
  return nthDay(counts, since, cure.within);
}

function statusOf(
  { through, endedOn, lapsed }: BreachFacts,
  deadline: string | undefined,
  today: string,
  rules: Rules,
): BreachStatus {
  // Only a close can show that the time has run out: the last one on or before the deadline, or any after it.
  const noCloseLeft = !!deadline && nthDay((date) => isWorkingDay(rules.calendar, date), through, 1) > deadline;
  const inTime = endedOn && deadline && endedOn <= deadline;
  if (deadline === 'none' || (noCloseLeft && !inTime && (endedOn ?? today) > deadline)) return 'reportable';
  if (!endedOn) return 'open';
  return lapsed ? 'lapsed' : 'cured';
}

/** Where a breach stands on a day, from what the closes show and what people have done. */
export function standingOf(
  facts: BreachFacts,
  actions: readonly BreachAction[],
  rules: Rules,
  today: string,
): BreachStanding {
  const { extraWorkingDays = [], replyDays } = supervisionOf(rules.terms.latest);
  const trading: Counts = (date) => isWorkingDay(rules.calendar, date);
  const working: Counts = (date) => trading(date) || extraWorkingDays.includes(date);
  const counts = facts.cure.rule === 'working-days' ? working : trading;

  // A ruling or a report lapses once later trading adds to the breach.
  const current = actions.filter(({ through }) => through >= (facts.activeOn ?? ''));
  const cause = current.findLast((action) => action.cause)?.cause ?? facts.cause;
  const ruled = current.findLast((action) => action.cureBy)?.cureBy;
  const deadline = ruled ?? deadlineOf(facts, cause, counts);
  const cureBy = deadline === 'none' ? undefined : deadline;
  const isCounted = !ruled && facts.cure.rule !== 'months-from-rating';
  const doubtOf = (from?: string, due?: string) =>
    from && due && due > from ? rules.calendar.doubtBetween(addDays(from, 1), due) : undefined;
  const report = current.findLast(({ step }) => step === 'report');

  const notice = actions.findLastIndex(({ step }) => step === 'notice');
  const noticeOn = actions[notice]?.on;
  const replyBy = noticeOn && nthDay(working, noticeOn, replyDays);
  return {
    ...facts,
    cause,
    status: report ? 'reported' : statusOf(facts, deadline, today > facts.through ? today : facts.through, rules),
    cureBy,
    cureByDoubt: isCounted ? doubtOf(facts.since, cureBy) : undefined,
    age: [...daysAfter(facts.since, facts.endedOn ?? facts.through)].filter(counts).length,
    noticeOn,
    replyBy,
    replyByDoubt: doubtOf(noticeOn, replyBy),
    repliedOn: actions.slice(notice + 1).find(({ step }) => step === 'reply')?.on,
    reportedOn: report?.on,
  };
}
