import type { InstructionFinding, TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { decimal } from '../../../../../shared/accounting/decimal/decimal';
import { Rates } from '../../../../../shared/accounting/market/rates';
import { instant } from '../../../../../shared/base/zone';
import type { Db } from '../../../core/context/reconciler';
import { checkAuthority } from '../rules/authority';
import { checkElements } from '../rules/elements';
import { finding, paymentOf } from '../rules/instruction';
import { checkTiming } from '../rules/timing';
import { type Desk, isBehind, stateFor } from '../storage/read-cash-position';
import { isWaived, repeatFinding, twinsOf } from './duplicates';
import { checkFeeOwed } from './fee-owed';
import { checkLimits, isGrave } from './limits';

const STOPPED = { refuse: 'refused', suspend: 'suspended' } as const;

/** What no one can waive: the elements, and the sender's authority now. */
export async function faultsOf(db: Db, desk: Desk, item: TrackedInstruction) {
  const { terms, settings, notice } = desk;
  const { instruction } = item;
  const state = desk.state && (await stateFor(db, desk.state, [item]));
  const { amount = '0', currency = terms.currency } = instruction;
  const rates = new Rates(state?.rates);
  const foreign = currency === terms.currency ? undefined : currency;
  const known = !foreign || rates.legsOf(foreign).every((leg) => rates.quotes.has(leg));
  const worth = known ? rates.convert(decimal(amount), foreign) : undefined;
  return [...checkElements(instruction, terms, settings, state), ...checkAuthority(instruction, notice, worth)];
}

export const stoppedFor = (desk: Desk, item: TrackedInstruction, findings: InstructionFinding[]) => ({
  ...item,
  status: STOPPED[desk.settings.whenFaulty],
  findings,
});

/** Every check but that of cash and securities, on an instruction that counts as received now. */
export async function examine(db: Db, desk: Desk, item: TrackedInstruction): Promise<TrackedInstruction> {
  const received = { ...item, receivedAt: instant(desk.nowMs), notice: desk.notice?.id };
  const faults = await faultsOf(db, desk, item);
  if (faults.length > 0) return stoppedFor(desk, received, faults);

  const { findings, missed, dueDate, dueAt } = checkTiming(paymentOf(item), desk);
  if (desk.state && isBehind(desk, desk.state)) findings.push(finding('book-behind', '', desk.state.date));
  const limits = await checkLimits(db, desk, item);
  const repeats = (await twinsOf(db, desk, item)).map(repeatFinding);
  findings.unshift(...repeats);
  findings.push(...limits.findings, ...(await checkFeeOwed(db, desk, item)));
  const unseen = [...repeats, ...(limits.stop ? limits.findings.filter(isGrave) : [])].some(
    (each) => !isWaived(item, each),
  );
  const stops = [unseen && 'suspend', ...(item.releasedBy ? [] : [missed, limits.stop])];
  const stop = (['refuse', 'suspend'] as const).find((each) => stops.includes(each));
  const examined = { ...received, findings, dueDate: item.dueDate ?? dueDate, dueAt };
  return stop ? { ...examined, status: STOPPED[stop], releasedBy: undefined } : { ...examined, status: 'accepted' };
}
