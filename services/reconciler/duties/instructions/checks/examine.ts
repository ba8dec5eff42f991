import type { InstructionFinding, TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { decimal } from '../../../../../shared/accounting/decimal/decimal';
import { Rates } from '../../../../../shared/accounting/market/rates';
import { instant } from '../../../../../shared/base/zone';
import type { Db } from '../../../core/context/reconciler';
import { checkAuthority } from '../rules/authority';
import { checkElements } from '../rules/elements';
import { finding, isWaived, paymentOf } from '../rules/instruction';
import { type InstructionContext, isBehind } from '../rules/instruction-context';
import { isBlocking } from '../rules/limit-findings';
import { checkTiming } from '../rules/timing';
import { withTradedSecurities } from '../storage/read-context';
import { findDuplicates, repeatFinding } from './duplicates';
import { checkFeeOwed } from './fee-owed';
import { checkLimits } from './limits';

const STOPPED = { refuse: 'refused', suspend: 'suspended' } as const;

/** The faults that no release can waive: missing or wrong fields, and a sender without authority. */
export async function faultsOf(db: Db, context: InstructionContext, item: TrackedInstruction) {
  const { terms, settings, notice } = context;
  const { instruction } = item;
  const state = context.state && (await withTradedSecurities(db, context.state, [item]));
  const { amount = '0', currency = terms.currency } = instruction;
  const rates = new Rates(state?.rates);
  const foreign = currency === terms.currency ? undefined : currency;
  const known = !foreign || rates.legsOf(foreign).every((leg) => rates.quotes.has(leg));
  const worth = known ? rates.convert(decimal(amount), foreign) : undefined;
  return [...checkElements(instruction, terms, settings, state), ...checkAuthority(instruction, notice, worth)];
}

export const stoppedFor = (context: InstructionContext, item: TrackedInstruction, findings: InstructionFinding[]) => ({
  ...item,
  status: STOPPED[context.settings.whenFaulty],
  findings,
});

/** Runs every check except that of cash and securities, as if the instruction were received now. */
export async function examine(
  db: Db,
  context: InstructionContext,
  item: TrackedInstruction,
): Promise<TrackedInstruction> {
  const received = { ...item, receivedAt: instant(context.nowMs), notice: context.notice?.id };
  const faults = await faultsOf(db, context, item);
  if (faults.length > 0) return stoppedFor(context, received, faults);

  const { findings, missed, dueDate, dueAt } = checkTiming(paymentOf(item), context);
  if (context.state && isBehind(context, context.state)) findings.push(finding('book-behind', '', context.state.date));
  const limits = await checkLimits(db, context, item);
  const repeats = (await findDuplicates(db, context, item)).map(repeatFinding);
  findings.unshift(...repeats);
  findings.push(...limits.findings, ...(await checkFeeOwed(db, context, item)));
  const unwaived = [...repeats, ...(limits.stop ? limits.findings.filter(isBlocking) : [])].some(
    (each) => !isWaived(item, each),
  );
  const stops = [unwaived && 'suspend', ...(item.releasedBy ? [] : [missed, limits.stop])];
  const stop = (['refuse', 'suspend'] as const).find((each) => stops.includes(each));
  const examined = { ...received, findings, dueDate: item.dueDate ?? dueDate, dueAt };
  return stop ? { ...examined, status: STOPPED[stop], releasedBy: undefined } : { ...examined, status: 'accepted' };
}
