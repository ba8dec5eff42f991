import type { DayCount } from '../../../../contracts/events/instruments';
import { addMonths, daysBetween, daysInYear } from '../../calendar/date';
import type { CouponPeriod } from './schedule';

/** A part of a year, as whole numbers so that interest is rounded once. */
export type YearFraction = readonly [days: number, basis: number];

type Count = (from: string, to: string, period: CouponPeriod, perYear: number) => YearFraction;

const partsOf = (date: string) => date.split('-').map(Number);

function leapDaysIn(from: string, to: string): number {
  let count = 0;
  for (let year = Number(from.slice(0, 4)); year <= Number(to.slice(0, 4)); year++) {
    const day = `${year}-02-29`;
    if (daysInYear(day) === 366 && from <= day && day < to) count++;
  }
  return count;
}

/** Interest that is paid only at maturity counts whole years from its start, then days of the year that is running. */
function byAnniversary(from: string, to: string): YearFraction {
  let years = 0;
  while (addMonths(from, 12 * (years + 1)) <= to) years++;
  const start = addMonths(from, 12 * years);
  const basis = daysBetween(start, addMonths(from, 12 * (years + 1)));
  return [years * basis + daysBetween(start, to), basis];
}

/** Each day is its share of the whole coupon period that it lies in. */
function byPeriod(from: string, to: string, { regular }: CouponPeriod, perYear: number): YearFraction {
  let [days, basis] = [0, 1];
  for (const [start, end] of regular) {
    const within = Math.max(0, daysBetween(from > start ? from : start, to < end ? to : end));
    const length = daysBetween(start, end);
    [days, basis] = [days * length + within * basis, basis * length];
  }
  return [days, basis * perYear];
}

function bondBasis(from: string, to: string): YearFraction {
  const [year = 0, month = 0, day = 0] = partsOf(from);
  const [toYear = 0, toMonth = 0, toDay = 0] = partsOf(to);
  const days = (toDay === 31 && day >= 30 ? 30 : toDay) - Math.min(day, 30);
  return [360 * (toYear - year) + 30 * (toMonth - month) + days, 360];
}

/** Each counts `from` and not `to`. */
export const DAY_COUNTS: Record<DayCount, Count> = {
  'ACT/ACT': (from, to, period, perYear) =>
    perYear === 0 ? byAnniversary(from, to) : byPeriod(from, to, period, perYear),
  'ACT/365': (from, to) => [daysBetween(from, to), 365],
  'NL/365': (from, to) => [daysBetween(from, to) - leapDaysIn(from, to), 365],
  'ACT/360': (from, to) => [daysBetween(from, to), 360],
  '30/360': bondBasis,
};
