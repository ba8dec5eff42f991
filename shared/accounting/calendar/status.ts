import type { CalendarStatus } from '../../../contracts/terms/calendars';
import { explainCalendar } from '../../../contracts/wording/calendar-status';
import { type Calendar, WARNING_DAYS } from './calendar';
import { addDays } from './date';

/** How far a calendar is covered as seen from `today`, what it lacks, and what is yet to be confirmed. */
export function statusOf(calendar: Calendar, today: string): CalendarStatus {
  const stretches = calendar.stretches();
  const gaps = stretches.flatMap(({ state, from, until }) => (state === 'unknown' ? { from, until } : []));
  const provisional = stretches.flatMap(({ state, ...days }) => (state === 'provisional' ? days : []));
  const soon = addDays(today, WARNING_DAYS);
  const status: CalendarStatus = {
    name: calendar.name,
    lastDay: calendar.coveredUntil(today),
    ending: calendar.endingAt(today) !== undefined || undefined,
    gaps: gaps.length > 0 ? gaps : undefined,
    provisional: provisional.length > 0 ? provisional : undefined,
    provisionalFrom: provisional.find(({ from, until }) => from <= soon && until >= today)?.from,
  };
  const remedy = `Send the exchange's dates with PUT /v1/calendars/${calendar.name}, or in the console.`;
  const sentences = explainCalendar(status, 'en');
  return { ...status, warning: sentences.length > 0 ? [...sentences, remedy].join(' ') : undefined };
}
