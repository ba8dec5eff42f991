import type { Instruction, TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { workingDayFrom } from '../../../../../shared/accounting/terms/deadlines';
import { canonicalJson } from '../../../../../shared/base/digest';
import { conflict } from '../../../../../shared/base/domain-error';
import { quoted } from '../../../../../shared/base/input-error';
import { instant } from '../../../../../shared/base/zone';
import type { FundTransaction } from '../../../core/context/reconciler';
import { isWaived, repeatFinding, twinsOf } from '../checks/duplicates';
import { examine, faultsOf, stoppedFor } from '../checks/examine';
import { finding, paymentOf } from '../rules/instruction';
import { normalised } from '../rules/parse-instruction';
import { findInstruction, requireInstruction } from '../storage/instructions';
import { type Desk, openDesk } from '../storage/read-cash-position';
import { change, shareOut } from './allocate-cash';
import { paymentMadeFor } from './follow-payments';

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
  await admit(tx, await openDesk(tx), item);
  return requireInstruction(tx, fund, id);
}

/** Takes an instruction that is new, or released from suspension, through all the checks. */
export async function admit(tx: FundTransaction, desk: Desk, item: TrackedInstruction): Promise<void> {
  const decided = (await alreadyDecided(tx, desk, item)) ?? (await examine(tx, desk, item));
  if (decided.status === 'accepted') await shareOut(tx, desk, decided);
  else await change(tx, desk, undefined, decided);
}

/** A sound instruction whose payment has been made needs no cash, and one whose day has gone by can get none. */
async function alreadyDecided(tx: FundTransaction, desk: Desk, item: TrackedInstruction) {
  if ((await faultsOf(tx, desk, item)).length > 0) return undefined;
  const { payDate } = paymentOf(item);
  const checked = { ...item, notice: desk.notice?.id };
  const paid = await paymentMadeFor(tx, item, item.releasedBy ? undefined : 1);
  if (paid) {
    // The money may have gone out twice, and a repeat must not explain that away unseen.
    const repeats = (await twinsOf(tx, desk, item)).map(repeatFinding);
    if (repeats.some((each) => !isWaived(item, each)))
      return { ...checked, status: 'suspended' as const, findings: repeats, dueDate: paid.date, releasedBy: undefined };
    const findings = [finding('paid-first', paid.refs.join(', '), paid.date), ...repeats];
    return { ...checked, status: 'executed' as const, findings, dueDate: paid.date, paid };
  }
  const passed = !item.releasedBy && workingDayFrom(desk.calendar, payDate) < desk.today;
  return passed ? stoppedFor(desk, checked, [finding('date-passed', 'payDate', payDate)]) : undefined;
}
