import type { InstructionFinding, TrackedInstruction } from '../../../../../contracts/duties/instructions';
import type { InstructionRules } from '../../../../../contracts/terms/instructions';
import type { Calendar } from '../../../../../shared/accounting/calendar/calendar';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import { isWorkingDay, workingDayAfter, workingDayFrom } from '../../../../../shared/accounting/terms/deadlines';
import { dateIn, instant, momentIn } from '../../../../../shared/base/zone';
import { finding, type Payment } from './instruction';

const HOUR_MS = 3_600_000;

export interface Clock {
  nowMs: number;
  timeZone: string;
  calendar: Calendar;
  settings: InstructionRules;
}

/** Whether the time from now until `time` on `date` is as long as the agreement asks. */
function leavesLead({ nowMs, timeZone, calendar, settings }: Clock, date: string, time: string): boolean {
  const { count, unit } = settings.lead;
  const [today, atMs] = [dateIn(timeZone, nowMs), momentIn(timeZone, date, time)];
  if (atMs < nowMs) return false;
  if (unit === 'hours') return atMs - nowMs >= count * HOUR_MS;
  if (unit === 'working-days') return workingDayAfter(calendar, workingDayFrom(calendar, today), count) <= date;
  let leftMs = count * HOUR_MS;
  for (let day = today; day <= date && leftMs > 0; day = addDays(day, 1)) {
    for (const { from, until } of isWorkingDay(calendar, day) ? settings.workingHours : []) {
      const span = Math.min(atMs, momentIn(timeZone, day, until)) - Math.max(nowMs, momentIn(timeZone, day, from));
      leftMs -= Math.max(0, span);
    }
  }
  return leftMs <= 0;
}

/**
 * Whether the due date rests on a provisional calendar. Undefined once the instruction is paid, refused or withdrawn.
 */
export function dueDateDoubtOf({ status, paid, dueDate, instruction }: TrackedInstruction, calendar: Calendar) {
  const isOver = paid || status === 'refused' || status === 'withdrawn';
  return dueDate && !isOver ? calendar.doubtBetween(instruction.payDate ?? dueDate, dueDate) : undefined;
}

/** When a payment that is received now is due, and which times it has missed. */
export function checkTiming({ payDate, payAt, purpose }: Payment, clock: Clock) {
  const { nowMs, timeZone, calendar, settings } = clock;
  const day = workingDayFrom(calendar, payDate);
  const isAfter = (time: string, date = day) => nowMs > momentIn(timeZone, date, time);
  const deadline = settings.deadlines.find((each) => each.purpose === purpose);
  const missed = deadline && isAfter(deadline.by);

  const findings: InstructionFinding[] = [];
  if (day !== payDate) findings.push(finding('not-working-day', 'payDate', payDate, day));
  if (missed) findings.push(finding('deadline-missed', purpose, day, deadline.by));
  if (isAfter(settings.cutOff)) findings.push(finding('after-cut-off', 'payDate', day, settings.cutOff));
  if (payAt && !leavesLead(clock, day, payAt))
    findings.push(finding('short-lead', settings.lead.unit, payAt, String(settings.lead.count)));

  // The payment is due no earlier than the first working day whose cut-off has not passed.
  const today = workingDayFrom(calendar, dateIn(timeZone, nowMs));
  const first = isAfter(settings.cutOff, today) ? workingDayAfter(calendar, today) : today;
  const setTime = payAt ?? deadline?.paidBy;
  return {
    findings,
    missed: missed ? deadline.missed : undefined,
    dueDate: day > first ? day : first,
    dueAt: setTime && instant(momentIn(timeZone, day, setTime)),
  };
}
