import type { InstructionFinding, TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import { dateIn } from '../../../../../shared/base/zone';
import type { Db } from '../../../core/context/reconciler';
import { finding, isExpected, paymentOf } from '../rules/instruction';
import { DOCUMENT_DAYS, repeats } from '../rules/likely-repeat';
import { bodiesOf, mentioning } from '../storage/instructions';
import type { Desk } from '../storage/read-cash-position';

const NAMED_REFS = 5;
/** Some banks number their payments afresh each month. */
const REF_DAYS = 25;

/** One that was suspended for a fault has no due date. It is checked against the others if it is ever released. */
const mayBePaid = (item: TrackedInstruction): boolean =>
  isExpected(item) || (item.status === 'suspended' && item.dueDate !== undefined);

const names = ({ findings }: TrackedInstruction, { id }: TrackedInstruction): boolean =>
  findings.some(({ code, subject }) => code === 'likely-repeat' && subject === id);

/** The other instructions that an instruction is likely to repeat, oldest first. */
export async function twinsOf(db: Db, desk: Desk, item: TrackedInstruction): Promise<TrackedInstruction[]> {
  const payment = paymentOf(item);
  const from = addDays(payment.payDate, -Math.max(DOCUMENT_DAYS, desk.settings.repeatDays));
  const candidates = mentioning(db, desk.fund, payment.amount).where((eb) =>
    eb.or([eb('pay_date', '>=', from), eb('paid_on', '>=', from), eb('status', '=', 'suspended')]),
  );
  // Of two twins, only one is held for the other. But one that is released must not overtake a repeat that has gone on.
  const answersFor = (other: TrackedInstruction) =>
    names(other, item) && !names(item, other) && (item.status !== 'suspended' || other.status === 'suspended');
  return (await bodiesOf(candidates)).filter(
    (other) => other.id !== item.id && mayBePaid(other) && repeats(payment, other, desk) && !answersFor(other),
  );
}

export const repeatFinding = (twin: TrackedInstruction): InstructionFinding =>
  finding('likely-repeat', twin.id, paymentOf(twin).amount, paymentOf(twin).payDate);

/** A release waives only the findings that stood on the instruction when two people looked at it. */
export const isWaived = ({ releasedBy, findings }: TrackedInstruction, { code, subject }: InstructionFinding) =>
  !!releasedBy && findings.some((seen) => seen.code === code && seen.subject === subject);

/** What to note of a bank's reference that other instructions have. A batch leaves one account on one day. */
export async function checkPaymentRef(db: Db, desk: Desk, item: TrackedInstruction, ref: string | undefined) {
  if (!ref) return [];
  const { fund, today, timeZone } = desk;
  const recent = mentioning(db, fund, ref).where('paid_on', '>=', addDays(today, -REF_DAYS));
  const others = (await bodiesOf(recent)).filter(
    ({ id, paymentRef = id, paid }) => id !== item.id && (paymentRef === ref || paid?.refs.includes(ref)),
  );
  if (others.length === 0) return [];
  const isBatch = others.every(
    (other) =>
      !other.paid &&
      other.instruction.account === item.instruction.account &&
      dateIn(timeZone, Date.parse(other.changedAt)) === today,
  );
  const ids = others.slice(0, NAMED_REFS).map(({ id }) => id);
  const more = others.length > NAMED_REFS ? ` (+${others.length - NAMED_REFS})` : '';
  return [finding(isBatch ? 'ref-shared' : 'ref-used', ref, ids.join(', ') + more)];
}
