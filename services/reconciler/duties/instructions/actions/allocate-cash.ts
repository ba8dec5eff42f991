import type { InstructionFinding, TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { workingDayFrom } from '../../../../../shared/accounting/terms/deadlines';
import { must } from '../../../../../shared/base/collections';
import { canonicalJson } from '../../../../../shared/base/digest';
import { momentIn } from '../../../../../shared/base/zone';
import { type FundTransaction, SYSTEM } from '../../../core/context/reconciler';
import { examine } from '../checks/examine';
import { CashReservations, inAllocationOrder } from '../rules/cash/cash-reservations';
import { finding, paymentOf } from '../rules/instruction';
import type { InstructionContext } from '../rules/instruction-context';
import { awaitedOn } from '../storage/instructions';
import { readCashPosition } from '../storage/read-cash-position';
import { applyChange } from './apply-change';

/** When a kept instruction is refused for lack of funds. Never, unless the terms say to refuse. */
export const keptUntil = ({ timeZone, settings }: InstructionContext, { dueDate }: TrackedInstruction): number =>
  settings.whenShort === 'refuse' && dueDate ? momentIn(timeZone, dueDate, settings.cutOff) : Number.POSITIVE_INFINITY;

const SHORTAGES = ['cash-short', 'securities-short', 'book-not-ready'];
const withShortage = (item: TrackedInstruction, shortage: InstructionFinding, refused = false): TrackedInstruction => ({
  ...item,
  status: refused ? 'refused' : 'kept',
  findings: [shortage, ...item.findings.filter(({ code }) => !SHORTAGES.includes(code))],
});

/**
 * Allocates cash or securities to each open instruction in order. A kept instruction that can be funded is examined
 * again, and an accepted one that cannot becomes kept. The fund's lock is held throughout, so no two get the same cash.
 * `newcomer` has just passed its other checks and is not saved yet. Returns whether any instruction changed.
 */
export async function allocateCash(
  tx: FundTransaction,
  context: InstructionContext,
  newcomer?: TrackedInstruction,
): Promise<boolean> {
  const { state, settings, today } = context;
  if (!state || context.restating) {
    if (newcomer) await applyChange(tx, context, undefined, withShortage(newcomer, finding('book-not-ready')));
    return false;
  }
  const waiting = newcomer && { ...newcomer, status: 'kept' as const };
  const open = [...(await awaitedOn(tx, tx.fund)), ...(waiting ? [waiting] : [])];
  if (open.length === 0) return false;
  const reservations = new CashReservations(
    await readCashPosition(tx, context, state, open),
    settings,
    open.map(paymentOf),
  );

  let changed = false;
  for (const item of inAllocationOrder(open, settings)) {
    const [payment, isNew] = [paymentOf(item), item === waiting];
    const dueDate = must(item.dueDate, 'a due date');
    const shortage =
      item.status === 'executed' ? undefined : reservations.shortageFor(payment, dueDate > today ? dueDate : today);
    let next = item;
    if (shortage)
      next = withShortage(
        item,
        shortage,
        context.nowMs >= keptUntil(context, item) || (isNew && refusesNow(context, item)),
      );
    else if (isNew) next = { ...item, status: 'accepted' };
    else if (item.status === 'kept') next = await examine(tx, context, item);

    if (next.status === 'accepted' || next.status === 'executed') reservations.reserve(payment);
    else if (next.status === 'kept' && payment.purpose !== 'ipo') reservations.addWaiting(payment);
    if (!isNew && canonicalJson(next) === canonicalJson(item)) continue;
    await applyChange(isNew ? tx : { ...tx, actor: SYSTEM }, context, isNew ? undefined : item, next);
    changed = true;
  }
  return changed;
}

/** Whether a shortage refuses a new instruction at once. One for a later day is kept, since its cash may still come. */
const refusesNow = ({ settings, today, calendar }: InstructionContext, item: TrackedInstruction): boolean =>
  settings.whenShort === 'refuse' && workingDayFrom(calendar, paymentOf(item).payDate) <= today;
