import type { ClosedDay } from '../../../../../contracts/books/closed-day';
import type { RegisterDay } from '../../../../../contracts/duties/register';
import { PERIOD_ENDS, REGISTER_DEFAULTS, type RegisterOccasion } from '../../../../../contracts/terms/register';
import type { Calendar } from '../../../../../shared/accounting/calendar/calendar';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import { isWorkingDay, routineOn, workingDayAfter } from '../../../../../shared/accounting/terms/deadlines';
import { type Rules, termsAt } from '../../../../../shared/accounting/terms/rules';
import { shifted } from '../../../../../shared/accounting/terms/time-allowed';
import { orderBy } from '../../../../../shared/base/collections';
import { momentIn } from '../../../../../shared/base/zone';

const LAST_MONTHS: Record<(typeof PERIOD_ENDS)[number], RegExp> = {
  'month-end': /./,
  'quarter-end': /03|06|09|12/,
  'half-year-end': /06/,
  'year-end': /12/,
};

/** No units are confirmed while the market is shut, so a register of such a date is that of the trading day before. */
export const registerDate = (calendar: Calendar, date: string): string =>
  workingDayAfter(calendar, addDays(date, 1), -1);

/** The occasions on which the terms want the register of a date. `days` are the books' closes of it. */
export function occasionsOf(date: string, days: readonly ClosedDay[], { terms, calendar }: Rules): RegisterOccasion[] {
  const month = date.slice(5, 7);
  const isLast = isWorkingDay(calendar, date) && workingDayAfter(calendar, date).slice(5, 7) !== month;
  const arising: RegisterOccasion[] = PERIOD_ENDS.filter((period) => isLast && LAST_MONTHS[period].test(month));
  if (days.some(({ records }) => records.distributions.some(({ type }) => type === 'distribution.declared')))
    arising.push('distribution');
  return arising.filter((each) => terms.on(date).register?.snapshots?.some(({ occasion }) => occasion === each));
}

/**
 * Each reason for which a day's register is required, with its due date, the earliest first. An occasion that a person
 * has `called` counts even if the terms do not list it.
 */
export function requirementsOf(
  date: string,
  { noted, called }: Record<'noted' | 'called', readonly RegisterOccasion[]>,
  rules: Rules,
): RegisterDay['required'] {
  const listed = termsAt(rules, date).register?.snapshots ?? [];
  const requirements = [...noted, ...called].flatMap((occasion) => {
    const rule = listed.find((each) => each.occasion === occasion);
    if (!rule && !called.includes(occasion)) return [];
    const { within, days } = { ...REGISTER_DEFAULTS, ...rule };
    const due = shifted(rules.calendar, { date }, days === 'working' ? { workingDays: within } : { days: within });
    return { occasion, dueDate: due.date, dueDateDoubt: due.doubt, clause: rule?.clause };
  });
  return requirements.sort(orderBy(({ dueDate }) => dueDate));
}

/** A register is late from the fund's midnight after its due date. */
export const lateFrom = (dueDate: string, rules: Rules): number =>
  momentIn(routineOn(rules, dueDate).timeZone, addDays(dueDate, 1), '00:00');
