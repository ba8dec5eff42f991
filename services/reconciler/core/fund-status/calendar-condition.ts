import type { Calendar } from '../../../../shared/accounting/calendar/calendar';
import { statusOf } from '../../../../shared/accounting/calendar/status';
import type { Condition } from '../storage/bodies';

/** An end, a gap or provisional days, once they are near. */
export function calendarCondition(fund: string, calendar: Calendar, today: string): Condition | undefined {
  const { name, ending, provisionalFrom, warning } = statusOf(calendar, today);
  if (!warning || !(ending || provisionalFrom)) return undefined;
  const title = ending ? `Calendar ${name} is running out` : `Calendar ${name} has provisional days to confirm`;
  return {
    fund,
    page: 'admin/calendars',
    bundle: `calendar/${name}`,
    sharedTitle: title,
    severity: ending && !calendar.after(today) ? 'critical' : 'warning',
    reasons: [
      ...(ending ? ['calendar-ending' as const] : []),
      ...(provisionalFrom ? ['calendar-provisional' as const] : []),
    ],
    title,
    details: [warning],
  };
}
