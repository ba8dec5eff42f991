import type { BookState } from '../../../../../contracts/books/closed-day';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import type { Db, FundTransaction } from '../../../core/context/reconciler';
import type { BookMonth } from '../../months/rules/book-month';
import { monthResult } from '../../months/storage/month-results';
import { readMonths, storeNextMonth } from '../../months/storage/stored-months';
import { type FeeDue, feesFallingDue } from '../rules/falling-due';

const lastFeesDue = monthResult<FeeDue[]>('fees-due');

/** The fees that the custodian's book has yet to pay, at the close with this digest. A transaction caches the answer. */
export async function feesDueAt(
  source: Db | FundTransaction,
  fund: string,
  rules: Rules,
  state: BookState,
  digest: string,
): Promise<FeeDue[]> {
  const result = await lastFeesDue(source, fund, rules, [digest]);
  if (result.cached) return result.cached;
  if (!('actor' in source))
    return feesFallingDue(await readMonths(source, fund, 'custodian', state.date), state, rules);
  // No watch may have stored this fund's months. Without them, each day would sum the fund's whole history again.
  let months: BookMonth[] | undefined;
  while (!months) months = await storeNextMonth(source, 'custodian');
  const dues = feesFallingDue(months, state, rules);
  await result.store(source, dues);
  return dues;
}
