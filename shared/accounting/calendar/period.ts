import type { PeriodKind } from '../../../contracts/terms/periods';
import { addDays, addMonths } from './date';

export interface Period {
  /** `2025-03`, `2025-Q1`, `2025-H1` or `2025`. */
  id: string;
  kind: PeriodKind;
  start: string;
  end: string;
}

const MONTHS: Record<PeriodKind, number> = { month: 1, quarter: 3, 'half-year': 6, year: 12 };

/** The first day of a month, which may be counted past December. */
const firstOf = (year: number, monthIndex: number): string =>
  new Date(Date.UTC(year, monthIndex, 1)).toISOString().slice(0, 10);

export const monthOf = (date: string): string => date.slice(0, 7);

/** The period of a kind that holds a date or a month. */
export function periodOf(kind: PeriodKind, date: string): Period {
  const year = Number(date.slice(0, 4));
  const index = Math.floor((Number(date.slice(5, 7)) - 1) / MONTHS[kind]);
  const ids = {
    month: monthOf(date),
    quarter: `${year}-Q${index + 1}`,
    'half-year': `${year}-H${index + 1}`,
    year: `${year}`,
  };
  const [start, next] = [firstOf(year, index * MONTHS[kind]), firstOf(year, (index + 1) * MONTHS[kind])];
  return { id: ids[kind], kind, start, end: addDays(next, -1) };
}

export function periodNamed(id: string): Period | undefined {
  const [, year, month, quarter, half] = /^((?:19|20|21)\d\d)(?:-(0[1-9]|1[0-2])|-Q([1-4])|-H([12]))?$/.exec(id) ?? [];
  if (!year) return undefined;
  const kind = month ? 'month' : quarter ? 'quarter' : half ? 'half-year' : 'year';
  return periodOf(kind, firstOf(Number(year), (Number(month ?? quarter ?? half ?? 1) - 1) * MONTHS[kind]));
}

/** The periods of a kind, from the one that holds `from` to the one that holds `to`. */
export function* periodsOver(kind: PeriodKind, from: string, to: string): Generator<Period> {
  for (let period = periodOf(kind, from); period.start <= to; period = periodOf(kind, addDays(period.end, 1)))
    yield period;
}

/** Months as deadlines count them: a month's last day leads to a month's last day. */
export function monthsAfter(date: string, months: number): string {
  const moved = addMonths(date, months);
  return date === periodOf('month', date).end ? periodOf('month', moved).end : moved;
}
