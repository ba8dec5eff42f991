import type { FundTransaction } from '../../../core/context/reconciler';
import { booksOf } from '../../../core/storage/funds';
import type { InstructionContext } from '../rules/instruction-context';
import { readContext } from '../storage/read-context';
import { followPayments } from './follow-payments';

/** Reads the context, and marks as paid the instructions whose payments the custodian's book shows. */
export async function prepareContext(tx: FundTransaction): Promise<InstructionContext> {
  const context = await readContext(tx, tx.fund, tx.nowMs);
  await followPayments(tx, (await booksOf(tx, tx.fund)).custodian);
  return context;
}
