import type {
  InstructionFinding,
  InstructionStatus,
  TrackedInstruction,
} from '../../../../../contracts/duties/instructions';
import { conflict, forbidden } from '../../../../../shared/base/domain-error';
import { quoted } from '../../../../../shared/base/input-error';
import type { FundTransaction } from '../../../core/context/reconciler';
import { findDuplicates, repeatFinding } from '../checks/duplicates';
import { checkPaymentRef } from '../checks/payment-ref';
import { finding, isWaived, paymentOf } from '../rules/instruction';
import type { InstructionContext } from '../rules/instruction-context';
import { requireInstruction } from '../storage/instructions';
import { allocateCash } from './allocate-cash';
import { applyChange } from './apply-change';
import { prepareContext } from './prepare-context';

const OPEN: InstructionStatus[] = ['accepted', 'kept', 'suspended'];

export function requireStatus(
  { id, status, findings }: TrackedInstruction,
  allowed: InstructionStatus[],
  verb: string,
) {
  if (allowed.includes(status)) return;
  const why = status === 'kept' ? `. ${findings[0]?.message}` : '';
  throw conflict('wrong-state', `instruction ${quoted(id)} is ${status}, so it cannot be ${verb}${why}`);
}

/** Withdraws, refuses or suspends an instruction, and gives its cash to the next that waits. */
export async function stopInstruction(
  tx: FundTransaction,
  context: InstructionContext,
  item: TrackedInstruction,
  status: InstructionStatus,
  why: InstructionFinding[],
) {
  const findings = [...why, ...item.findings];
  const stopped = await applyChange(tx, context, item, { ...item, status, findings });
  await allocateCash(tx, context);
  return stopped;
}

export async function withdraw(
  tx: FundTransaction,
  id: string,
  sender: string,
  reason: string,
): Promise<TrackedInstruction> {
  const context = await prepareContext(tx);
  const item = await requireInstruction(tx, tx.fund, id);
  if (sender !== item.instruction.sender && !context.notice?.senders.some(({ name }) => name === sender))
    throw forbidden(`${quoted(sender)} neither sent instruction ${quoted(id)} nor is on the notice in force`);
  if (item.status === 'withdrawn') return item;
  requireStatus(item, OPEN, 'withdrawn');
  return stopInstruction(tx, context, item, 'withdrawn', [finding('by-hand', sender, reason)]);
}

/** The custodian suspends or refuses an instruction. It needs no second person, because it pays nothing out. */
export async function stopByHand(tx: FundTransaction, id: string, status: 'suspended' | 'refused', reason: string) {
  const context = await prepareContext(tx);
  const item = await requireInstruction(tx, tx.fund, id);
  if (item.status === status) return item;
  requireStatus(item, OPEN, status);
  return stopInstruction(tx, context, { ...item, releasedBy: undefined }, status, [
    finding('by-hand', tx.actor, reason),
  ]);
}

/**
 * Marks an instruction as being paid, after which the manager cannot withdraw it. If it is likely to repeat an executed
 * one and no release has waived that, it is suspended instead. An earlier release of Twinbook may have accepted both.
 */
export async function execute(
  tx: FundTransaction,
  id: string,
  paymentRef: string | undefined,
): Promise<TrackedInstruction> {
  const context = await prepareContext(tx);
  await allocateCash(tx, context);
  const item = await requireInstruction(tx, tx.fund, id);
  if (item.status === 'executed') {
    // Only a retry by the same person succeeds, so that two people never both go on to pay.
    if (item.executedBy === tx.actor && item.paymentRef === paymentRef) return item;
    throw conflict('wrong-state', `instruction ${quoted(id)} is executed already`);
  }
  requireStatus(item, ['accepted'], 'executed');
  const { sender, payDate } = paymentOf(item);
  if ([sender, item.origin].includes(tx.actor))
    throw forbidden('you sent this instruction, so another must execute it');
  if (payDate > context.today)
    throw conflict('wrong-state', `instruction ${quoted(id)} is not to be paid before ${payDate}`);
  if (context.restating) throw conflict('restating', "the custodian's book is restating; try again in a moment");
  const executedDuplicates = (await findDuplicates(tx, context, item)).filter(({ status }) => status === 'executed');
  const unwaived = executedDuplicates.map(repeatFinding).filter((each) => !isWaived(item, each));
  if (unwaived.length > 0)
    return stopInstruction(tx, context, { ...item, releasedBy: undefined }, 'suspended', unwaived);
  const findings = [...item.findings, ...(await checkPaymentRef(tx, context, item, paymentRef))];
  return applyChange(tx, context, item, { ...item, status: 'executed', findings, executedBy: tx.actor, paymentRef });
}
