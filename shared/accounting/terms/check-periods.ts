import { PERIOD_KINDS, type TimeAllowed } from '../../../contracts/terms/periods';
import type { Terms } from '../../../contracts/terms/terms';
import { InputError } from '../../base/input-error';

const refuse = (field: string, fault: string): never => {
  throw new InputError('terms-invalid', `${field} ${fault}`, field);
};

function requireOneUnit(field: string, time: TimeAllowed | undefined): void {
  if (time && Object.keys(time).length !== 1) refuse(field, 'must have exactly one of workingDays, days and months');
}

/** A rough length, good enough to detect a review that cannot fit in its deadline. */
const roughDays = ({ workingDays = 0, days = 0, months = 0 }: TimeAllowed): number =>
  workingDays * 1.4 + days + months * 30;

/** Throws where the terms of fee payments or statements contradict themselves. */
export function checkPeriodTerms({ feePayments, statements }: Terms): void {
  requireOneUnit('feePayments.exchangeWithin', feePayments?.exchangeWithin);
  for (const fee of ['management', 'custody', 'salesService'] as const) {
    const { instructWithin, payWithin, automatic } = feePayments?.[fee] ?? {};
    requireOneUnit(`feePayments.${fee}.instructWithin`, instructWithin);
    requireOneUnit(`feePayments.${fee}.payWithin`, payWithin);
    if (automatic && instructWithin)
      refuse(`feePayments.${fee}.instructWithin`, 'is set, but an automatic payment has no instruction');
  }
  for (const kind of PERIOD_KINDS) {
    const { due, review, dueIncludesReview } = statements?.[kind] ?? {};
    requireOneUnit(`statements.${kind}.due`, due);
    requireOneUnit(`statements.${kind}.review`, review);
    if (dueIncludesReview === false && !review)
      refuse(`statements.${kind}.review`, 'is missing, and with dueIncludesReview false the review has no deadline');
    if (dueIncludesReview && due && review && roughDays(review) >= roughDays(due))
      refuse(`statements.${kind}.review`, 'must be shorter than due, which includes it');
  }
}
