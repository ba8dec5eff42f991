import type { BookFlag, ClosedDay } from '../../../../../contracts/books/closed-day';
import { SIDES, type Side } from '../../../../../contracts/primitives';
import type { Flag } from '../../../../../contracts/reports/report';
import type { FlagWithDoubt } from '../../../../../contracts/wording/flags';
import { explainFlag } from '../../../../../contracts/wording/flags';
import type { Calendar } from '../../../../../shared/accounting/calendar/calendar';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import { moduleOf } from '../../../../../shared/accounting/instruments/modules';
import { otherRecords, tradeTableOf } from '../../../../../shared/accounting/trade-columns/day-records';
import type { DayContext } from '../context/day-context';

export const flagsOf = (book: Side, flags: readonly FlagWithDoubt[]): Flag[] =>
  flags.map((flag) => ({ book, ...flag, message: explainFlag(book, flag, 'en') }));

/** The flags whose value is a date that the book counted in trading days. */
const COUNTED: readonly BookFlag['code'][] = ['settle-date', 'distribution-late'];

function calendarFlags(calendar: Calendar, date: string): BookFlag[] {
  const { name: subject } = calendar;
  const end = calendar.endingAt(date);
  const flags: BookFlag[] = end ? [{ code: 'calendar-ending', subject, value: end }] : [];
  if (calendar.doubtBetween(date, date) === 'provisional')
    flags.push({ code: 'calendar-provisional', subject, value: date });
  return flags;
}

const FAR_DAYS = 366;

/**
 * Flags settle dates more than a year ahead. The year is probably mistyped, and the amount would never show as overdue.
 * Forwards are left out, since they can settle that late.
 */
function farSettlements({ date, records }: ClosedDay): BookFlag[] {
  const limit = addDays(date, FAR_DAYS);
  const trades = tradeTableOf(records).heads.filter(({ instrument }) => !moduleOf(instrument).maySettleYearsLater);
  const dated = [
    ...trades.map(({ security, settleDate }) => ({ ref: security, settleDate })),
    ...otherRecords(records).confirmations,
  ];
  return dated
    .filter(({ settleDate }) => settleDate > limit)
    .map(({ ref, settleDate }) => ({ code: 'settles-far', subject: ref, value: settleDate }));
}

/** A report's flags: those of take-on, then for each book what the reconciler `found`, its own and the calendar's. */
export function dayFlags(
  { carry, days, date }: DayContext,
  calendar: Calendar,
  found: (side: Side) => BookFlag[] = () => [],
): Flag[] {
  const ofCalendar = calendarFlags(calendar, date);
  const withDoubt = (flag: BookFlag): FlagWithDoubt =>
    COUNTED.includes(flag.code) ? { ...flag, valueDoubt: calendar.doubtBetween(date, flag.value) } : flag;
  return [
    ...carry.flags,
    ...SIDES.flatMap((side) =>
      flagsOf(side, [...found(side), ...farSettlements(days[side]), ...days[side].flags.map(withDoubt), ...ofCalendar]),
    ),
  ];
}
