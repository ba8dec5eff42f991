import { termsAt } from '../../../../shared/accounting/terms/rules';
import { groupBy } from '../../../../shared/base/collections';
import { monthlyWatch } from '../months/monthly-watch';
import { feeCondition } from './alerts';
import { checkFees } from './rules/check-fees';
import { acceptancesOf, FEES_SUBJECT } from './storage/acceptances';

/** Stored conditions have subjects that start with this, so it cannot change. */
const CONDITION_PREFIX = 'periods/fees/';

/** Sets a condition for each period in which something is wrong with a fee. */
export const watchFees = monthlyWatch({
  resultName: 'fees-watched',
  conditionPrefix: CONDITION_PREFIX,
  auditSubject: FEES_SUBJECT,
  appliesTo: ({ feePayments }) => feePayments !== undefined,
  async review(tx, { rules, months, today, since }) {
    const watched = checkFees(months, rules, await acceptancesOf(tx, tx.fund)).filter(
      ({ end, payBy }) => payBy >= since && termsAt(rules, end).feePayments,
    );
    const byPeriod = [...groupBy(watched, ({ period }) => period)];
    return new Map(byPeriod.map(([period, lines]) => [CONDITION_PREFIX + period, feeCondition(tx.fund, lines, today)]));
  },
});
