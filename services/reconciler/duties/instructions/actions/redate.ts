import type { InstructionFinding, TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import { isWorkingDay } from '../../../../../shared/accounting/terms/deadlines';
import { indexBy } from '../../../../../shared/base/collections';
import { canonicalJson } from '../../../../../shared/base/digest';
import { dateIn } from '../../../../../shared/base/zone';
import type { FundTransaction } from '../../../core/context/reconciler';
import { correctionDue } from '../checks/limits';
import { paymentOf, settingsOn } from '../rules/instruction';
import { checkTiming, dueDateDoubtOf } from '../rules/timing';
import { bodiesOf, keepInstruction, mentioning } from '../storage/instructions';
import type { Desk } from '../storage/read-cash-position';

/** Longer than any time that the terms can give to correct a trade. */
const CORRECTION_DAYS = 400;

/** The desk as it was at a moment, but for its calendar. */
function deskAt(desk: Desk, moment: string): Desk {
  const nowMs = Date.parse(moment);
  const today = dateIn(desk.timeZone, nowMs);
  return { ...desk, nowMs, today, settings: settingsOn(desk.rules, today) };
}

function redated(desk: Desk, item: TrackedInstruction): TrackedInstruction {
  const { status, dueDate, releasedBy, sentAt, receivedAt } = item;
  let next = item;
  // When one was released is not kept, so its day is counted again only if the calendar has changed on it.
  const isConfirmed = item.dueDateDoubt !== undefined && item.dueDateDoubt !== dueDateDoubtOf(item, desk.calendar);
  const mayMove = dueDate && (!releasedBy || isConfirmed || !isWorkingDay(desk.calendar, dueDate));
  if (mayMove && (status === 'accepted' || status === 'kept')) {
    const timing = checkTiming(paymentOf(item), deskAt(desk, releasedBy ? receivedAt : sentAt));
    const isShift = ({ code }: InstructionFinding) => code === 'not-working-day';
    const findings = [...item.findings.filter((each) => !isShift(each)), ...timing.findings.filter(isShift)];
    if (timing.dueDate !== dueDate) next = { ...item, findings, dueDate: timing.dueDate, dueAt: timing.dueAt };
  }
  const findings = next.findings.map((each) =>
    each.code === 'correction-due' ? correctionDue(deskAt(desk, receivedAt), each.value) : each,
  );
  return { ...next, findings, dueDateDoubt: dueDateDoubtOf(next, desk.calendar) };
}

/** Counts again the dates that are still to be met, as the calendar may have changed. Returns whether any did. */
export async function followCalendar(
  tx: FundTransaction,
  desk: Desk,
  open: readonly TrackedInstruction[],
): Promise<boolean> {
  const correcting = mentioning(tx, desk.fund, 'correction-due')
    .where('status', '=', 'executed')
    .where('changed_at', '>=', Date.parse(addDays(desk.today, -CORRECTION_DAYS)));
  const items = [...open, ...(desk.settings.correctWithinDays ? await bodiesOf(correcting) : [])];
  const datesOf = ({ dueDate, dueDateDoubt, findings }: TrackedInstruction) =>
    canonicalJson({ dueDate, dueDateDoubt, findings: findings.map(({ bound, doubt }) => ({ bound, doubt })) });
  let changed = false;
  for (const item of indexBy(items, ({ id }) => id).values()) {
    const next = redated(desk, item);
    if (datesOf(next) === datesOf(item)) continue;
    await keepInstruction(tx, next, 'redated');
    changed = true;
  }
  return changed;
}
