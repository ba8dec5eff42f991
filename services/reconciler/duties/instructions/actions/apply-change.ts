import type { TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import type { FundTransaction } from '../../../core/context/reconciler';
import { lastCarry } from '../../../core/storage/carries';
import { markDue } from '../../../core/storage/funds';
import { rewind } from '../../../core/storage/rewind';
import { isExpected, reconcilesPayments } from '../rules/instruction';
import type { InstructionContext } from '../rules/instruction-context';
import { dueDateDoubtOf } from '../rules/timing';
import { saveInstruction } from '../storage/instructions';
import { searchAgain } from '../storage/payment-search';

/** Saves a changed instruction. If that affects a closed day, the day's payments are paired and reconciled again. */
export async function applyChange(
  tx: FundTransaction,
  context: InstructionContext,
  before: TrackedInstruction | undefined,
  after: TrackedInstruction,
): Promise<TrackedInstruction> {
  const from = after.paid?.date ?? after.dueDate;
  const wasExpected = before !== undefined && isExpected(before);
  const affectsPairing = isExpected(after) !== wasExpected || after.paymentRef !== before?.paymentRef;
  if (affectsPairing && from && from <= (context.state?.date ?? '')) {
    await searchAgain(tx, from);
    const reconciled = await lastCarry(tx, tx.fund).select('date').executeTakeFirst();
    if (reconcilesPayments(context.rules) && reconciled && from <= reconciled.date) await rewind(tx, addDays(from, -1));
  }
  await markDue(tx);
  return saveInstruction(tx, { ...after, dueDateDoubt: dueDateDoubtOf(after, context.calendar) });
}
