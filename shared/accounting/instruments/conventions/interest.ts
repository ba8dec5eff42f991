import type { DayCount, Instrument } from '../../../../contracts/events/instruments';
import { addDays } from '../../calendar/date';
import { abs, type Decimal, decimal, integer, mulDiv, multiply, sum } from '../../decimal/decimal';
import { DAY_COUNTS, type YearFraction } from './day-count';
import { type CouponPeriod, couponPeriod } from './schedule';

/**
 * With these day counts a coupon pays for its period's days. With the others, each whole period pays an equal share of
 * the year's rate.
 */
const PAID_BY_THE_DAY: readonly (DayCount | undefined)[] = ['ACT/360', 'ACT/365'];

/** An instrument's interest, before tax. */
export class Interest {
  private readonly perYear: number;

  constructor(
    private readonly instrument: Instrument,
    private readonly usualFace: string,
  ) {
    this.perYear = instrument.couponsPerYear ?? 0;
  }

  /** The face value of one unit that is still outstanding on a day. */
  faceOn(date: string): Decimal {
    const { faceValue = this.usualFace, repayments = [] } = this.instrument;
    return decimal(faceValue) - sum(repayments, (part) => (part.date <= date ? decimal(part.perUnit) : 0n));
  }

  periodOf(date: string): CouponPeriod | undefined {
    return couponPeriod(this.instrument, date);
  }

  /** The periods that end after one day and up to another. */
  *periodsEnding(after: string, through: string): Generator<CouponPeriod> {
    const { interestFrom = '' } = this.instrument;
    let period = this.periodOf(after < interestFrom ? interestFrom : after);
    for (; period && period.end <= through; period = this.periodOf(period.end)) yield period;
  }

  coupon(quantity: Decimal, period: CouponPeriod): Decimal {
    const whole = period.regular.every(([start, end]) => start === period.start && end === period.end);
    const even = this.perYear > 0 && whole && !PAID_BY_THE_DAY.includes(this.instrument.dayCount);
    return this.earned(quantity, period, even ? [1, this.perYear] : this.fraction(period, period.end));
  }

  /** What has accrued by the end of a day, that day included. */
  accruedThrough(quantity: Decimal, date: string): Decimal {
    const period = this.periodOf(date);
    if (!period) return 0n;
    const [next, coupon] = [addDays(date, 1), this.coupon(quantity, period)];
    if (next === period.end) return coupon;
    const accrued = this.earned(quantity, period, this.fraction(period, next));
    return abs(accrued) < abs(coupon) ? accrued : coupon;
  }

  private fraction(period: CouponPeriod, to: string): YearFraction {
    return DAY_COUNTS[this.instrument.dayCount ?? 'ACT/365'](period.start, to, period, this.perYear);
  }

  private earned(quantity: Decimal, { start }: CouponPeriod, [days, basis]: YearFraction): Decimal {
    const { interestRate = '0', rateSteps = [] } = this.instrument;
    const rate = decimal(rateSteps.findLast(({ from }) => from <= start)?.rate ?? interestRate);
    return mulDiv(multiply(quantity, this.faceOn(start), 18), rate * BigInt(days), integer(basis));
  }
}
