import type { CalendarDoubt } from '../../../contracts/calendar-doubt';
import { routineOf } from '../../../contracts/terms/terms';
import { dateIn, momentIn } from '../../base/zone';
import type { Calendar } from '../calendar/calendar';
import { addDays, isWeekend } from '../calendar/date';
import { type Rules, termsAt } from './rules';

/** Deadlines must still be counted past a calendar's end, so there every weekday is taken as a working day. */
export const isWorkingDay = (calendar: Calendar, date: string): boolean =>
  calendar.isTradingDay(date) ?? !isWeekend(date);

/** A negative count goes back. */
export function workingDayAfter(calendar: Calendar, date: string, count = 1): string {
  let day = date;
  for (let left = Math.abs(count); left > 0; left -= isWorkingDay(calendar, day) ? 1 : 0)
    day = addDays(day, Math.sign(count));
  return day;
}

/** The date itself if it is a working day, and otherwise the next one. */
export const workingDayFrom = (calendar: Calendar, date: string): string =>
  workingDayAfter(calendar, addDays(date, -1));

export const routineOn = (rules: Rules, date: string) => routineOf(termsAt(rules, date));

export const todayFor = ({ terms }: Rules, nowMs: number): string => dateIn(routineOf(terms.latest).timeZone, nowMs);

export interface Deadlines {
  feedMs: number;
  warningMs: number;
  publicationMs: number;
  /** Set if the day, or the count from it to its deadlines, may yet change. */
  doubt: CalendarDoubt | undefined;
}

export function deadlinesOf(rules: Rules, date: string): Deadlines {
  const { timeZone, feed, publication, tradingDaysAfter, warningMinutes } = routineOn(rules, date);
  // No one is at work on an extra valuation day, so its deadlines fall on the next working day at the earliest.
  const day = workingDayAfter(rules.calendar, date, tradingDaysAfter || (isWorkingDay(rules.calendar, date) ? 0 : 1));
  const publicationMs = momentIn(timeZone, day, publication);
  return {
    feedMs: momentIn(timeZone, day, feed),
    warningMs: publicationMs - warningMinutes * 60_000,
    publicationMs,
    doubt: rules.calendar.doubtBetween(date, day),
  };
}
