import type { InstructionFinding, TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import type { Db } from '../../../core/context/reconciler';
import { finding, isExpected, paymentOf } from '../rules/instruction';
import type { InstructionContext } from '../rules/instruction-context';
import { DOCUMENT_DAYS, isLikelyRepeat } from '../rules/likely-repeat';
import { mentioning, readInstructions } from '../storage/instructions';

/** An instruction suspended for a fault has no due date and does not count. It is compared if it is ever released. */
const mayBePaid = (item: TrackedInstruction): boolean =>
  isExpected(item) || (item.status === 'suspended' && item.dueDate !== undefined);

const isFlaggedAsRepeatOf = ({ findings }: TrackedInstruction, { id }: TrackedInstruction): boolean =>
  findings.some(({ code, subject }) => code === 'likely-repeat' && subject === id);

/** The other instructions that an instruction is likely to repeat, oldest first. */
export async function findDuplicates(
  db: Db,
  context: InstructionContext,
  item: TrackedInstruction,
): Promise<TrackedInstruction[]> {
  const payment = paymentOf(item);
  const from = addDays(payment.payDate, -Math.max(DOCUMENT_DAYS, context.settings.repeatDays));
  const candidates = mentioning(db, context.fund, payment.amount).where((eb) =>
    eb.or([eb('pay_date', '>=', from), eb('paid_on', '>=', from), eb('status', '=', 'suspended')]),
  );
  // Of two duplicates, only one is held for the other. But one being released is held if its repeat has gone ahead.
  const isHeldForThis = (other: TrackedInstruction) =>
    isFlaggedAsRepeatOf(other, item) &&
    !isFlaggedAsRepeatOf(item, other) &&
    (item.status !== 'suspended' || other.status === 'suspended');
  return (await readInstructions(candidates)).filter(
    (other) =>
      other.id !== item.id && mayBePaid(other) && isLikelyRepeat(payment, other, context) && !isHeldForThis(other),
  );
}

export const repeatFinding = (duplicate: TrackedInstruction): InstructionFinding =>
  finding('likely-repeat', duplicate.id, paymentOf(duplicate).amount, paymentOf(duplicate).payDate);
