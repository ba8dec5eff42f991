import type { Instruction, TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { workingDayFrom } from '../../../../../shared/accounting/terms/deadlines';
import { canonicalJson } from '../../../../../shared/base/digest';
import { conflict } from '../../../../../shared/base/domain-error';
import { quoted } from '../../../../../shared/base/input-error';
import { instant } from '../../../../../shared/base/zone';
import type { FundTransaction } from '../../../core/context/reconciler';
import { findDuplicates, repeatFinding } from '../checks/duplicates';
import { examine, faultsOf, stoppedFor } from '../checks/examine';
import { finding, isWaived, paymentOf } from '../rules/instruction';
import type { InstructionContext } from '../rules/instruction-context';
import { normalised } from '../rules/parse-instruction';
import { findInstruction, requireInstruction } from '../storage/instructions';
import { allocateCash } from './allocate-cash';
import { applyChange } from './apply-change';
import { paymentMadeFor } from './follow-payments';
import { prepareContext } from './prepare-context';

/** Every instruction enters through here, whether it came by a route or a topic. */
export async function receiveInstruction(
  tx: FundTransaction,
  sent: Instruction,
  origin: string,
): Promise<TrackedInstruction> {
  const instruction = normalised(sent);
  const { fund, id } = instruction;
  const earlier = await findInstruction(tx, fund, id);
  if (earlier && canonicalJson(earlier.instruction) === canonicalJson(instruction)) return earlier;
  if (earlier) {
    const message = `instruction ${quoted(id)} was sent before with other content; withdraw it, and use a new id`;
    throw conflict('instruction-conflict', message);
  }
  const now = instant(tx.nowMs);
  const times = { sentAt: now, receivedAt: now, changedAt: now };
  const item: TrackedInstruction = {
    fund,
    id,
    revision: 0,
    status: 'kept',
    findings: [],
    instruction,
    origin,
    ...times,
  };
  await admit(tx, await prepareContext(tx), item);
  return requireInstruction(tx, fund, id);
}

/** Takes an instruction that is new, or released from suspension, through all the checks. */
export async function admit(tx: FundTransaction, context: InstructionContext, item: TrackedInstruction): Promise<void> {
  const decided = (await alreadyDecided(tx, context, item)) ?? (await examine(tx, context, item));
  if (decided.status === 'accepted') await allocateCash(tx, context, decided);
  else await applyChange(tx, context, undefined, decided);
}

/**
 * Decides the two cases that need no cash: the payment is in the book already, or its pay date has passed. Undefined
 * for any other instruction, and for one with faults.
 */
async function alreadyDecided(tx: FundTransaction, context: InstructionContext, item: TrackedInstruction) {
  if ((await faultsOf(tx, context, item)).length > 0) return undefined;
  const { payDate } = paymentOf(item);
  const checked = { ...item, notice: context.notice?.id };
  const paid = await paymentMadeFor(tx, item, item.releasedBy ? undefined : 1);
  if (paid) {
    // The money may have gone out twice, so people must look before a likely repeat is matched to the payment.
    const repeats = (await findDuplicates(tx, context, item)).map(repeatFinding);
    if (repeats.some((each) => !isWaived(item, each)))
      return { ...checked, status: 'suspended' as const, findings: repeats, dueDate: paid.date, releasedBy: undefined };
    const findings = [finding('paid-first', paid.refs.join(', '), paid.date), ...repeats];
    return { ...checked, status: 'executed' as const, findings, dueDate: paid.date, paid };
  }
  const passed = !item.releasedBy && workingDayFrom(context.calendar, payDate) < context.today;
  return passed ? stoppedFor(context, checked, [finding('date-passed', 'payDate', payDate)]) : undefined;
}
