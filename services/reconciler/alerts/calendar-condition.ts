import type { Calendar } from '../../../shared/calendar/calendar';
import type { Condition } from './conditions';

export function calendarWarning(calendar: Calendar, today: string): string | undefined {
  const end = calendar.endingAt(today);
  const remedy = `extend it with PUT /v1/calendars/${calendar.name}`;
  return (
    end &&
    `Calendar ${calendar.name} ${end < today ? 'ended' : 'ends'} on ${end}, and books wait after that; ${remedy}.`
  );
}

export function calendarCondition(fund: string, calendar: Calendar, today: string): Condition | undefined {
  const warning = calendarWarning(calendar, today);
  if (!warning) return undefined;
  const title = `Calendar ${calendar.name} is running out`;
  const severity = calendar.after(today) ? 'warning' : 'critical';
  return {
    fund,
    bundle: `calendar/${calendar.name}`,
    sharedTitle: title,
    severity,
    reasons: ['calendar-ending'],
    title,
    details: [warning],
  };
}
