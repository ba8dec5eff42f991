import { addDays } from '../../../../shared/accounting/calendar/date';
import type { Period } from '../../../../shared/accounting/calendar/period';
import { subjectsWrong } from '../../core/alerts/conditions';
import type { FundTransaction } from '../../core/context/reconciler';
import type { Condition } from '../../core/storage/bodies';
import { monthlyWatch } from '../months/monthly-watch';
import { takeEarliestChange } from '../months/storage/stored-months';
import { periodCondition } from './alerts';
import { listPeriods, type PeriodFacts, servedPeriod, statementsOf } from './rules/served-period';
import { deadlinesFor } from './rules/sign-off';
import { actsOf, recordAct, STATEMENTS_SUBJECT } from './storage/acts';

/** Stored conditions have subjects that start with this, so it cannot change. */
const CONDITION_PREFIX = 'periods/statements/';
/** No deadline, with its review, is further than this from its period's end. */
const LONGEST_DAYS = 800;

/** Sets a condition for each period whose statements differ, are out of date or are waiting for someone. */
export const watchPeriods = monthlyWatch({
  resultName: 'watched',
  conditionPrefix: CONDITION_PREFIX,
  auditSubject: STATEMENTS_SUBJECT,
  // Terms with only fee payments set no deadline for statements, but those that people submit are still watched.
  appliesTo: ({ statements, feePayments }) => (statements ?? feePayments) !== undefined,
  async review(tx, { since, ...watched }) {
    const facts = { ...watched, acts: await actsOf(tx, tx.fund) };
    const alerting = await subjectsWrong(tx, CONDITION_PREFIX);
    // An old period needs a review only if it is alerting, or if a month up to its end has changed.
    const [reviewFrom = ''] = [addDays(facts.today, -LONGEST_DAYS), await takeEarliestChange(tx)].sort();
    const conditions = new Map<string, Condition | undefined>();
    for (const period of listPeriods(facts)) {
      const subject = CONDITION_PREFIX + period.id;
      if (period.end >= reviewFrom || alerting.includes(subject))
        conditions.set(subject, await reviewPeriod(tx, facts, period, since));
    }
    return conditions;
  },
});

/** Gives the period's condition, and records it when the manager's statements have come to prevail. */
async function reviewPeriod(tx: FundTransaction, facts: PeriodFacts, period: Period, since: string) {
  const { rules, today } = facts;
  const live = period.end <= today && (deadlinesFor(rules, period)?.dueBy.date ?? '') >= since;
  if (!live && !facts.acts.has(period.id)) return undefined;
  const served = servedPeriod(facts, period);
  const sinceSubmission = served.acts.slice(served.acts.findLastIndex(({ kind }) => kind === 'submitted'));
  if (served.status === 'manager-prevailed' && !sinceSubmission.some(({ kind }) => kind === 'prevailed'))
    await recordAct(tx, 'prevailed', statementsOf(facts, period));
  return periodCondition(served, rules, today, live);
}
