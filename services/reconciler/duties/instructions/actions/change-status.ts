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

/** Ends or halts an instruction, and lets the next in turn have its cash. */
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

/** The custodian stops an instruction on its own judgement. One person may, as nothing is paid by it. */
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
 * The custodian says that it is paying. From here on the manager cannot withdraw. One that repeats an executed
 * instruction unseen, as it may if an earlier version accepted both, comes back suspended.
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
    // Only the same person's retry is answered as if it were the first, so that two people never both go on to pay.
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
