import type { BookFlag } from '../../../contracts/closed-day';
import { SIDES, type Side } from '../../../contracts/primitives';
import type { Flag } from '../../../contracts/report';
import { explainFlag } from '../../../contracts/wording';
import type { Calendar } from '../../../shared/calendar/calendar';
import type { DayContext } from './finding';

export const flagsOf = (book: Side, flags: readonly BookFlag[]): Flag[] =>
  flags.map((flag) => ({ book, ...flag, message: explainFlag(book, flag, 'en') }));

function calendarFlags(calendar: Calendar, date: string): BookFlag[] {
  const { name: subject } = calendar;
  const end = calendar.endingAt(date);
  const flags: BookFlag[] = end ? [{ code: 'calendar-ending', subject, value: end }] : [];
  if (calendar.doubtBetween(date, date) === 'provisional')
    flags.push({ code: 'calendar-provisional', subject, value: date });
  return flags;
}

/** A report's flags: those of take-on, then for each book what the reconciler `found`, its own and the calendar's. */
export function dayFlags(
  { carry, days, date }: DayContext,
  calendar: Calendar,
  found: (side: Side) => BookFlag[] = () => [],
): Flag[] {
  const ofCalendar = calendarFlags(calendar, date);
  return [
    ...carry.flags,
    ...SIDES.flatMap((side) => flagsOf(side, [...found(side), ...days[side].flags, ...ofCalendar])),
  ];
}
