import { Calendar, WARNING_DAYS } from '../../../../shared/accounting/calendar/calendar';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { must } from '../../../../shared/base/collections';

export interface Schedule {
  calendar: Calendar;
  takeOn: string;
  dates: string[];
}

/** Shanghai's trading days, or plain weekdays where that calendar would warn of its end or of provisional days. */
export const scheduleOf = (start: string, days: number): Schedule =>
  must(within(new Calendar('XSHG'), start, days) ?? within(new Calendar('WEEKDAYS'), start, days), 'a schedule');

function within(calendar: Calendar, start: string, days: number): Schedule | undefined {
  let takeOn = addDays(start, -1);
  while (calendar.isTradingDay(takeOn) === false) takeOn = addDays(takeOn, -1);
  if (!calendar.isTradingDay(takeOn)) return undefined;
  const dates: string[] = [];
  while (dates.length < days) {
    const date = calendar.after(dates.at(-1) ?? takeOn);
    if (!date || calendar.doubtBetween(date, addDays(date, WARNING_DAYS)) || calendar.endingAt(date)) return undefined;
    dates.push(date);
  }
  return { calendar, takeOn, dates };
}
