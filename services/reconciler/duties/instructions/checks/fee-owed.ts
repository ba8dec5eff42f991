import type { InstructionFinding, TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { periodNamed } from '../../../../../shared/accounting/calendar/period';
import { decimal, money, sum } from '../../../../../shared/accounting/decimal/decimal';
import type { Db } from '../../../core/context/reconciler';
import { feesDueAt } from '../../fees/falling-due';
import { finding, isFee, paymentOf } from '../rules/instruction';
import { awaitedOn } from '../storage/instructions';
import type { Desk } from '../storage/read-cash-position';

/** The custodian checks a fee before it pays it. Afterwards, too much could only be asked back. */
export async function checkFeeOwed(db: Db, desk: Desk, item: TrackedInstruction): Promise<InstructionFinding[]> {
  const { fund, rules, terms, state, digest } = desk;
  const { id, purpose, amount, payDate, class: shareClass, currency = terms.currency } = paymentOf(item);
  if (!isFee(purpose) || !state || desk.restating || currency !== terms.currency) return [];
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
