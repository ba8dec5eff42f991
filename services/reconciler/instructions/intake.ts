import type { Instruction, TrackedInstruction } from '../../../contracts/instructions';
import { instant } from '../../../shared/calendar/zone';
import { conflict } from '../../../shared/http/problem';
import { canonicalJson } from '../../../shared/input/digest';
import { quoted } from '../../../shared/input/input-error';
import { workingDayFrom } from '../publishing/deadlines';
import type { Work } from '../reconciler';
import { type Desk, openDesk } from './desk';
import { examine, faultsOf, stoppedFor } from './examine';
import { finding, paymentOf } from './instruction';
import { paymentMadeFor } from './payments';
import { change, shareOut } from './queue';
import { normalised } from './read';
import { findInstruction, requireInstruction } from './stored';
import { isWaived, repeatFinding, twinsOf } from './twins';

/** Every instruction enters through here, whether it came by a route or a topic. */
export async function receiveInstruction(work: Work, sent: Instruction, origin: string): Promise<TrackedInstruction> {
  const instruction = normalised(sent);
  const { fund, id } = instruction;
  const earlier = await findInstruction(work, fund, id);
  if (earlier && canonicalJson(earlier.instruction) === canonicalJson(instruction)) return earlier;
  if (earlier) {
    const message = `instruction ${quoted(id)} was sent before with other content; withdraw it, and use a new id`;
    throw conflict('instruction-conflict', message);
  }
  const now = instant(work.nowMs);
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
  await admit(work, await openDesk(work), item);
  return requireInstruction(work, fund, id);
}

/** Takes an instruction that is new, or released from suspension, through all the checks. */
export async function admit(work: Work, desk: Desk, item: TrackedInstruction): Promise<void> {
  const decided = (await alreadyDecided(work, desk, item)) ?? (await examine(work, desk, item));
  if (decided.status === 'accepted') await shareOut(work, desk, decided);
  else await change(work, desk, undefined, decided);
}

/** A sound instruction whose payment has been made needs no cash, and one whose day has gone by can get none. */
async function alreadyDecided(work: Work, desk: Desk, item: TrackedInstruction) {
  if ((await faultsOf(work, desk, item)).length > 0) return undefined;
  const { payDate } = paymentOf(item);
  const checked = { ...item, notice: desk.notice?.id };
  const paid = await paymentMadeFor(work, item, item.releasedBy ? undefined : 1);
  if (paid) {
    // The money may have gone out twice, and a repeat must not explain that away unseen.
    const repeats = (await twinsOf(work, desk, item)).map(repeatFinding);
    if (repeats.some((each) => !isWaived(item, each)))
      return { ...checked, status: 'suspended' as const, findings: repeats, dueDate: paid.date, releasedBy: undefined };
    const findings = [finding('paid-first', paid.refs.join(', '), paid.date), ...repeats];
    return { ...checked, status: 'executed' as const, findings, dueDate: paid.date, paid };
  }
  const passed = !item.releasedBy && workingDayFrom(desk.calendar, payDate) < desk.today;
  return passed ? stoppedFor(desk, checked, [finding('date-passed', 'payDate', payDate)]) : undefined;
}
