import type { Instrument } from '../../../../contracts/events/instruments';
import { addMonths } from '../../calendar/date';

export interface CouponPeriod {
  start: string;
  end: string;
  /** The whole periods that it lies in. Only a long first period has two. */
  regular: (readonly [start: string, end: string])[];
}

const monthsBetween = (from: string, to: string): number =>
  12 * (Number(to.slice(0, 4)) - Number(from.slice(0, 4))) + Number(to.slice(5, 7)) - Number(from.slice(5, 7));

/**
 * The date that coupon dates are counted from. 28 February may stand for the 31st, so the other dates are searched for
 * a later day of the month.
 */
function anchorAmong(given: string, others: readonly string[], months: number): string {
  return others.reduce((best, date) => {
    const apart = monthsBetween(date, given);
    return apart % months === 0 && addMonths(date, apart) === given && date.slice(8) > best.slice(8) ? date : best;
  }, given);
}

/**
 * The period that earns a day's interest. The day of maturity earns none. Coupon dates run on from the first coupon or,
 * where that is not given, back from maturity.
 */
export function couponPeriod(instrument: Instrument, date: string): CouponPeriod | undefined {
  const { interestFrom, firstCoupon, maturity, couponsPerYear } = instrument;
  if (!interestFrom || !maturity || date < interestFrom || date >= maturity) return undefined;
  if (!couponsPerYear) return { start: interestFrom, end: maturity, regular: [] };
  const months = 12 / couponsPerYear;
  const anchor = anchorAmong(firstCoupon ?? maturity, [interestFrom, maturity], months);
  const nth = (periods: number) => addMonths(anchor, periods * months);

  const isFirst = firstCoupon !== undefined && date < firstCoupon;
  const day = isFirst ? interestFrom : date;
  let at = Math.floor(monthsBetween(anchor, day) / months);
  if (nth(at) > day) at--;
  const [from, to] = [nth(at), nth(at + 1)];
  const regular: CouponPeriod['regular'] = [[from, to]];
  if (isFirst && to < firstCoupon) regular.push([to, nth(at + 2)]);
  const end = isFirst ? firstCoupon : to;
  return { start: from < interestFrom ? interestFrom : from, end: end < maturity ? end : maturity, regular };
}
