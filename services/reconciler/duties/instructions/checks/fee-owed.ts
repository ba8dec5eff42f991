import type { InstructionFinding, TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { periodNamed } from '../../../../../shared/accounting/calendar/period';
import { decimal, money, sum } from '../../../../../shared/accounting/decimal/decimal';
import type { Db } from '../../../core/context/reconciler';
import { feesDueAt } from '../../fees/storage/fees-due';
import { finding, isFee, paymentOf } from '../rules/instruction';
import type { InstructionContext } from '../rules/instruction-context';
import { awaitedOn } from '../storage/instructions';

/** Finds a fee payment that is more than is owed. Once paid, the excess could only be asked back. */
export async function checkFeeOwed(
  db: Db,
  context: InstructionContext,
  item: TrackedInstruction,
): Promise<InstructionFinding[]> {
  const { fund, rules, terms, state, digest } = context;
  const { id, purpose, amount, payDate, class: shareClass, currency = terms.currency } = paymentOf(item);
  if (!isFee(purpose) || !state || context.restating || currency !== terms.currency) return [];
  const ofClass = (each: { class?: string }) => !shareClass || !each.class || each.class === shareClass;
  const ended = (await feesDueAt(db, fund, rules, state, digest)).filter(
    (due) => `${due.fee}-fee` === purpose && ofClass(due) && (periodNamed(due.period)?.end ?? '') < payDate,
  );
  const others = (await awaitedOn(db, fund))
    .map(paymentOf)
    .filter((other) => other.id !== id && other.purpose === purpose && ofClass(other));
  const total = (some: { amount: string }[]) => sum(some, (each) => decimal(each.amount));
  const owed = total(ended) - total(others);
  return decimal(amount) > owed ? [finding('over-fee-owed', purpose, amount, money(owed > 0n ? owed : 0n))] : [];
}
