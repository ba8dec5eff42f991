import type {
  InstructionFinding,
  InstructionStatus,
  TrackedInstruction,
} from '../../../../../contracts/duties/instructions';
import { conflict, forbidden } from '../../../../../shared/base/domain-error';
import { quoted } from '../../../../../shared/base/input-error';
import type { ChangeKind, ChangeOf } from '../../../core/context/change-kind';
import type { FundTransaction } from '../../../core/context/reconciler';
import { checkPaymentRef, isWaived, repeatFinding, twinsOf } from '../checks/duplicates';
import { faultsOf } from '../checks/examine';
import { finding, isExpected, paymentOf } from '../rules/instruction';
import { requireInstruction, subjectOfInstruction } from '../storage/instructions';
import { type Desk, openDesk } from '../storage/read-cash-position';
import { change, shareOut } from './allocate-cash';
import { admit } from './intake';

const OPEN: InstructionStatus[] = ['accepted', 'kept', 'suspended'];

function requireStatus({ id, status, findings }: TrackedInstruction, allowed: InstructionStatus[], verb: string) {
  if (allowed.includes(status)) return;
  const why = status === 'kept' ? `. ${findings[0]?.message}` : '';
  throw conflict('wrong-state', `instruction ${quoted(id)} is ${status}, so it cannot be ${verb}${why}`);
}

/** Ends or halts an instruction, and lets the next in turn have its cash. */
async function stop(
  tx: FundTransaction,
  desk: Desk,
  item: TrackedInstruction,
  status: InstructionStatus,
  why: InstructionFinding[],
) {
  const findings = [...why, ...item.findings];
  const stopped = await change(tx, desk, item, { ...item, status, findings });
  await shareOut(tx, desk);
  return stopped;
}

export async function withdraw(
  tx: FundTransaction,
  id: string,
  sender: string,
  reason: string,
): Promise<TrackedInstruction> {
  const desk = await openDesk(tx);
  const item = await requireInstruction(tx, tx.fund, id);
  if (sender !== item.instruction.sender && !desk.notice?.senders.some(({ name }) => name === sender))
    throw forbidden(`${quoted(sender)} neither sent instruction ${quoted(id)} nor is on the notice in force`);
  if (item.status === 'withdrawn') return item;
  requireStatus(item, OPEN, 'withdrawn');
  return stop(tx, desk, item, 'withdrawn', [finding('by-hand', sender, reason)]);
}

/** The custodian stops an instruction on its own judgement. One person may, as nothing is paid by it. */
export async function stopByHand(tx: FundTransaction, id: string, status: 'suspended' | 'refused', reason: string) {
  const desk = await openDesk(tx);
  const item = await requireInstruction(tx, tx.fund, id);
  if (item.status === status) return item;
  requireStatus(item, OPEN, status);
  return stop(tx, desk, { ...item, releasedBy: undefined }, status, [finding('by-hand', tx.actor, reason)]);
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
  const desk = await openDesk(tx);
  await shareOut(tx, desk);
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
  if (payDate > desk.today)
    throw conflict('wrong-state', `instruction ${quoted(id)} is not to be paid before ${payDate}`);
  if (desk.restating) throw conflict('restating', "the custodian's book is restating; try again in a moment");
  const paidTwins = (await twinsOf(tx, desk, item)).filter(({ status }) => status === 'executed');
  const unseen = paidTwins.map(repeatFinding).filter((each) => !isWaived(item, each));
  if (unseen.length > 0) return stop(tx, desk, { ...item, releasedBy: undefined }, 'suspended', unseen);
  const findings = [...item.findings, ...(await checkPaymentRef(tx, desk, item, paymentRef))];
  return change(tx, desk, item, { ...item, status: 'executed', findings, executedBy: tx.actor, paymentRef });
}

/** Two people let a suspended instruction go on, or say that one marked as executed was never paid. */
export const instructionChange: ChangeKind<ChangeOf<'instruction'>> = {
  async check(tx, { instruction: id, action }) {
    const desk = await openDesk(tx);
    const item = await requireInstruction(tx, tx.fund, id);
    if (action === 'release') requireStatus(item, ['suspended'], 'released');
    else requireStatus(item, ['executed'], 'recalled');
    if (item.paid)
      throw conflict('wrong-state', `the custodian's book shows ${quoted(id)} as paid on ${item.paid.date}`);
    const [fault] = action === 'release' ? await faultsOf(tx, desk, item) : [];
    if (fault) throw conflict('wrong-state', `instruction ${quoted(id)} cannot be released. ${fault.message}`);
    // A twin that was stopped when the release was asked for may have gone on since.
    const twins = action === 'release' ? (await twinsOf(tx, desk, item)).filter(isExpected) : [];
    return { subject: subjectOfInstruction(id), basis: [item.revision, ...twins.map((twin) => twin.id)].join('\n') };
  },
  async apply(tx, { instruction: id, action, reason }, { by }) {
    const desk = await openDesk(tx);
    const item = await requireInstruction(tx, tx.fund, id);
    if (action === 'recall') await stop(tx, desk, item, 'refused', [finding('by-hand', by.join(', '), reason)]);
    else await admit(tx, desk, { ...item, releasedBy: by, dueDate: undefined });
  },
  approvers: () => ['custodian-operator'],
};
