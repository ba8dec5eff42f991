import type { InstructionFinding, TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import { isWorkingDay } from '../../../../../shared/accounting/terms/deadlines';
import { indexBy } from '../../../../../shared/base/collections';
import { canonicalJson } from '../../../../../shared/base/digest';
import { dateIn } from '../../../../../shared/base/zone';
import type { FundTransaction } from '../../../core/context/reconciler';
import { paymentOf, settingsOn } from '../rules/instruction';
import type { InstructionContext } from '../rules/instruction-context';
import { correctionDue } from '../rules/limit-findings';
import { checkTiming, dueDateDoubtOf } from '../rules/timing';
import { mentioning, readInstructions, saveInstruction } from '../storage/instructions';

/** Longer than any time that the terms can give to correct a trade. */
const CORRECTION_DAYS = 400;

/** The context at an earlier moment, but with today's calendar. */
function contextAt(context: InstructionContext, moment: string): InstructionContext {
  const nowMs = Date.parse(moment);
  const today = dateIn(context.timeZone, nowMs);
  return { ...context, nowMs, today, settings: settingsOn(context.rules, today) };
}

function redated(context: InstructionContext, item: TrackedInstruction): TrackedInstruction {
  const { status, dueDate, releasedBy, sentAt, receivedAt } = item;
  let next = item;
  // The time of a release is not stored, so a released instruction is redated only if the calendar changed on its due
  // date.
  const isConfirmed = item.dueDateDoubt !== undefined && item.dueDateDoubt !== dueDateDoubtOf(item, context.calendar);
  const mayMove = dueDate && (!releasedBy || isConfirmed || !isWorkingDay(context.calendar, dueDate));
  if (mayMove && (status === 'accepted' || status === 'kept')) {
    const timing = checkTiming(paymentOf(item), contextAt(context, releasedBy ? receivedAt : sentAt));
    const isShift = ({ code }: InstructionFinding) => code === 'not-working-day';
    const findings = [...item.findings.filter((each) => !isShift(each)), ...timing.findings.filter(isShift)];
    if (timing.dueDate !== dueDate) next = { ...item, findings, dueDate: timing.dueDate, dueAt: timing.dueAt };
  }
  const findings = next.findings.map((each) =>
    each.code === 'correction-due' ? correctionDue(contextAt(context, receivedAt), each.value) : each,
  );
  return { ...next, findings, dueDateDoubt: dueDateDoubtOf(next, context.calendar) };
}

/**
 * Recomputes the due dates and correction deadlines, since the calendar may have changed. Returns whether any moved.
 */
export async function redateInstructions(
  tx: FundTransaction,
  context: InstructionContext,
  open: readonly TrackedInstruction[],
): Promise<boolean> {
  const correcting = mentioning(tx, context.fund, 'correction-due')
    .where('status', '=', 'executed')
    .where('changed_at', '>=', Date.parse(addDays(context.today, -CORRECTION_DAYS)));
  const items = [...open, ...(context.settings.correctWithinDays ? await readInstructions(correcting) : [])];
  const datesOf = ({ dueDate, dueDateDoubt, findings }: TrackedInstruction) =>
    canonicalJson({ dueDate, dueDateDoubt, findings: findings.map(({ bound, doubt }) => ({ bound, doubt })) });
  let changed = false;
  for (const item of indexBy(items, ({ id }) => id).values()) {
    const next = redated(context, item);
    if (datesOf(next) === datesOf(item)) continue;
    await saveInstruction(tx, next, 'redated');
    changed = true;
  }
  return changed;
}
