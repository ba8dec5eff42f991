import type { InstructionFinding, TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import { workingDayFrom } from '../../../../../shared/accounting/terms/deadlines';
import { must } from '../../../../../shared/base/collections';
import { canonicalJson } from '../../../../../shared/base/digest';
import { momentIn } from '../../../../../shared/base/zone';
import { type FundTransaction, SYSTEM } from '../../../core/context/reconciler';
import { lastCarry } from '../../../core/storage/carries';
import { markDue } from '../../../core/storage/funds';
import { rewind } from '../../../core/storage/rewind';
import { examine } from '../checks/examine';
import { inTurn, Purse } from '../rules/cash/cash-reservations';
import { finding, isExpected, paymentOf, reconcilesPayments } from '../rules/instruction';
import { dueDateDoubtOf } from '../rules/timing';
import { awaitedOn, keepInstruction } from '../storage/instructions';
import { type Desk, standingOf } from '../storage/read-cash-position';
import { searchAgain } from './follow-payments';

/** Stores a change. If it bears on a closed day, that day's payments are paired and reconciled again. */
export async function change(
  tx: FundTransaction,
  desk: Desk,
  before: TrackedInstruction | undefined,
  after: TrackedInstruction,
): Promise<TrackedInstruction> {
  const from = after.paid?.date ?? after.dueDate;
  const wasExpected = before !== undefined && isExpected(before);
  const bears = isExpected(after) !== wasExpected || after.paymentRef !== before?.paymentRef;
  if (bears && from && from <= (desk.state?.date ?? '')) {
    await searchAgain(tx, from);
    const reconciled = await lastCarry(tx, tx.fund).select('date').executeTakeFirst();
    if (reconcilesPayments(desk.rules) && reconciled && from <= reconciled.date) await rewind(tx, addDays(from, -1));
  }
  await markDue(tx);
  return keepInstruction(tx, { ...after, dueDateDoubt: dueDateDoubtOf(after, desk.calendar) });
}

/** Where the terms refuse for want of funds, the moment at which a kept instruction has waited long enough. */
export const keptUntil = ({ timeZone, settings }: Desk, { dueDate }: TrackedInstruction): number =>
  settings.whenShort === 'refuse' && dueDate ? momentIn(timeZone, dueDate, settings.cutOff) : Number.POSITIVE_INFINITY;

const LACKS = ['cash-short', 'securities-short', 'book-not-ready'];
const lacking = (item: TrackedInstruction, lack: InstructionFinding, refused = false): TrackedInstruction => ({
  ...item,
  status: refused ? 'refused' : 'kept',
  findings: [lack, ...item.findings.filter(({ code }) => !LACKS.includes(code))],
});

/**
 * Gives each open instruction its cash or securities in turn. One that was kept is taken up, and one whose cash has gone
 * is kept. The fund's lock is held throughout, on whichever instance, so no two can be given the same cash.
 * `newcomer` has passed its other checks just now, and is not stored as such yet. Returns whether any changed.
 */
export async function shareOut(tx: FundTransaction, desk: Desk, newcomer?: TrackedInstruction): Promise<boolean> {
  const { state, settings, today } = desk;
  if (!state || desk.restating) {
    if (newcomer) await change(tx, desk, undefined, lacking(newcomer, finding('book-not-ready')));
    return false;
  }
  const waiting = newcomer && { ...newcomer, status: 'kept' as const };
  const open = [...(await awaitedOn(tx, tx.fund)), ...(waiting ? [waiting] : [])];
  if (open.length === 0) return false;
  const purse = new Purse(await standingOf(tx, desk, state, open), settings, open.map(paymentOf));

  let changed = false;
  for (const item of inTurn(open, settings)) {
    const [payment, isNew] = [paymentOf(item), item === waiting];
    const dueDate = must(item.dueDate, 'a due date');
    const lack = item.status === 'executed' ? undefined : purse.lackOf(payment, dueDate > today ? dueDate : today);
    let next = item;
    if (lack) next = lacking(item, lack, desk.nowMs >= keptUntil(desk, item) || (isNew && refusesNow(desk, item)));
    else if (isNew) next = { ...item, status: 'accepted' };
    else if (item.status === 'kept') next = await examine(tx, desk, item);

    if (next.status === 'accepted' || next.status === 'executed') purse.take(payment);
    else if (next.status === 'kept' && payment.purpose !== 'ipo') purse.queue(payment);
    if (!isNew && canonicalJson(next) === canonicalJson(item)) continue;
    await change(isNew ? tx : { ...tx, actor: SYSTEM }, desk, isNew ? undefined : item, next);
    changed = true;
  }
  return changed;
}

/** One for a later day is kept, as its cash need not be there yet. */
const refusesNow = ({ settings, today, calendar }: Desk, item: TrackedInstruction): boolean =>
  settings.whenShort === 'refuse' && workingDayFrom(calendar, paymentOf(item).payDate) <= today;
