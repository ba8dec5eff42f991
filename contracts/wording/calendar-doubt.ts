import type { CalendarDoubt } from '../calendar-doubt';
import { type Language, type Pair, pick } from '../words';

const DOUBTS: Record<CalendarDoubt, Pair> = {
  provisional: ['counted on provisional trading days', '按暂定交易日推算'],
  unknown: ['counted on weekdays that the calendar does not cover', '日历未覆盖，按周一至周五推算'],
};

/**
 * The note in brackets that follows a date which was counted on an uncertain calendar. Empty if the date is certain.
 */
export const doubtNote = (doubt: CalendarDoubt | undefined, language: Language = 'en'): string =>
  doubt ? pick([` (${DOUBTS[doubt][0]})`, `（${DOUBTS[doubt][1]}）`], language) : '';
