import type { BookFlag } from '../../../contracts/closed-day';
import type { DoubtedFlag } from '../../../contracts/flag-wording';
import { SIDES, type Side } from '../../../contracts/primitives';
import type { Flag } from '../../../contracts/report';
import { explainFlag } from '../../../contracts/wording';
import type { Calendar } from '../../../shared/calendar/calendar';
import type { DayContext } from './finding';

export const flagsOf = (book: Side, flags: readonly DoubtedFlag[]): Flag[] =>
  flags.map((flag) => ({ book, ...flag, message: explainFlag(book, flag, 'en') }));

/** Their value is a date that the book counted in trading days. */
const COUNTED: readonly BookFlag['code'][] = ['settle-date', 'distribution-late'];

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
  const doubted = (flag: BookFlag): DoubtedFlag =>
    COUNTED.includes(flag.code) ? { ...flag, valueDoubt: calendar.doubtBetween(date, flag.value) } : flag;
  return [
    ...carry.flags,
    ...SIDES.flatMap((side) => flagsOf(side, [...found(side), ...days[side].flags.map(doubted), ...ofCalendar])),
  ];
}
