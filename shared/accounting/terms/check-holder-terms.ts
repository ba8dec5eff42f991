import { LEAST_LARGE_HOLDER } from '../../../contracts/terms/register';
import type { Terms } from '../../../contracts/terms/terms';
import { InputError } from '../../base/input-error';
import { requireDistinct } from '../../base/schema';
import { decimal } from '../decimal/decimal';

/** Refuses settings for fee refunds and for the register that would have no effect or are ambiguous. */
export function checkHolderTerms({ classes, register }: Terms, code: string): void {
  for (const [index, { serviceFeeRefund, salesServiceFee }] of classes.entries()) {
    const field = `classes[${index}].serviceFeeRefund`;
    if (serviceFeeRefund && salesServiceFee === undefined)
      throw new InputError(code, `${field} is set, but the class has no salesServiceFee`, field);
    if (serviceFeeRefund && Object.keys(serviceFeeRefund).length === 0)
      throw new InputError(code, `${field} needs directAfterDays, agentAfterDays or both`, field);
  }
  const occasions = register?.snapshots?.map(({ occasion }) => occasion) ?? [];
  requireDistinct(occasions, code, (index) => `register.snapshots[${index}].occasion`);
  if (register?.largeHolder && decimal(register.largeHolder) < decimal(LEAST_LARGE_HOLDER))
    throw new InputError(code, `register.largeHolder must be ${LEAST_LARGE_HOLDER} or more`, 'register.largeHolder');
}
