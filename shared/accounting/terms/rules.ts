import type { CalendarSpan } from '../../../contracts/terms/calendars';
import type { Terms } from '../../../contracts/terms/terms';
import { Calendar } from '../calendar/calendar';
import { addDays } from '../calendar/date';
import type { TermsHistory } from './terms-history';

/** What both books and the reconciler must share to reach the same figures. */
export interface Rules {
  terms: TermsHistory;
  /** The market's trading days, which are also the working days that deadlines count. */
  calendar: Calendar;
  /** Those, and the extra days on which the terms have the fund valued. */
  valuationDays: Calendar;
}

const MONTHS_IN = new Map(Object.entries({ 'month-end': 1, 'quarter-end': 3, 'half-year-end': 6, 'year-end': 12 }));

function isExtraDay(terms: TermsHistory, date: string): boolean {
  const extraDays = (terms.covers(date) && terms.on(date).valuation?.extraDays) || [];
  return extraDays.some((day) => {
    const months = MONTHS_IN.get(day);
    return months ? addDays(date, 1).endsWith('-01') && Number(date.slice(5, 7)) % months === 0 : day === date;
  });
}

export const rulesOf = (terms: TermsHistory, calendars: readonly CalendarSpan[]): Rules => ({
  terms,
  calendar: new Calendar(terms.latest.calendar, calendars),
  valuationDays: new Calendar(terms.latest.calendar, calendars, (date) => isExtraDay(terms, date)),
});

/** The terms of a date. Before any are in force, the latest. */
export const termsAt = ({ terms }: Rules, date: string): Terms => (terms.covers(date) ? terms.on(date) : terms.latest);
