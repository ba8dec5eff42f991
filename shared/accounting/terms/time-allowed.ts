import type { CalendarDoubt } from '../../../contracts/calendar-doubt';
import type { TimeAllowed } from '../../../contracts/terms/periods';
import type { Calendar } from '../calendar/calendar';
import { addDays } from '../calendar/date';
import { monthsAfter } from '../calendar/period';
import { workingDayAfter } from './deadlines';

/** A date, and whether the trading days that it was counted over may yet change. */
export interface Counted {
  date: string;
  doubt?: CalendarDoubt;
}

/** A date counted from a doubtful date is doubtful too. `unknown` outranks `provisional`. */
export const countedOn = (from: Counted, date: string, doubt: CalendarDoubt | undefined): Counted => ({
  date,
  doubt: from.doubt === 'unknown' ? from.doubt : (doubt ?? from.doubt),
});

/** The last day of a time allowed that starts after `from`, or with -1 the day from which it would end on `from`. */
export function shifted(calendar: Calendar, from: Counted, time: TimeAllowed, direction: 1 | -1 = 1): Counted {
  const day = addDays(monthsAfter(from.date, direction * (time.months ?? 0)), direction * (time.days ?? 0));
  if (!time.workingDays) return { ...from, date: day };
  const date = workingDayAfter(calendar, day, direction * time.workingDays);
  return countedOn(from, date, calendar.doubtBetween(addDays(day, direction), date));
}
