import type { ReviewedDistribution } from '../../../../contracts/duties/distributions';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { workingDayAfter } from '../../../../shared/accounting/terms/deadlines';
import { type Rules, termsAt } from '../../../../shared/accounting/terms/rules';
import { isPlan } from './status';

/**
 * Gives each item its last day to pay, counted as the books count it: from the base date of the class's plan that passed
 * its check, or else from the ex-date. It is not stored, as the calendar may change. `items` are oldest first.
 */
export function withPayBy(items: readonly ReviewedDistribution[], rules: Rules): ReviewedDistribution[] {
  const baseDates = new Map<string, string>();
  return items.map((item) => {
    const from = isPlan(item) ? item.date : (baseDates.get(item.class) ?? item.date);
    if (isPlan(item) && item.faults.length === 0) baseDates.set(item.class, item.date);
    else baseDates.delete(item.class);
    const within = termsAt(rules, item.date).distributions?.payWithinDays;
    if (within === undefined) return item;
    const payBy = workingDayAfter(rules.calendar, from, within);
    return { ...item, payBy, payByDoubt: rules.calendar.doubtBetween(addDays(from, Math.sign(within)), payBy) };
  });
}
