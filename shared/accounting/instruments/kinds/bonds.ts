import type { Instrument } from '../../../../contracts/events/instruments';
import { addDays } from '../../calendar/date';
import { ACCOUNT } from '../../chart/accounts';
import { type Decimal, decimal, mulDiv, multiply, ONE, sum } from '../../decimal/decimal';
import { Interest } from '../conventions/interest';
import {
  atPrice,
  type Cash,
  type Flow,
  type Holding,
  type InstrumentModule,
  listedShareOf,
  type Subject,
} from './module';
import { netOfTax, taxRateOf } from './withholding';

const interestOf = (instrument: Instrument) => new Interest(instrument, '100');
const net = (subject: Subject, gross: Decimal): Decimal => netOfTax(gross, taxRateOf(subject, 'interest'));

export function faultInSchedule(instrument: Instrument): { field: string; reason: string } | undefined {
  const { interestFrom = '', maturity = '', firstCoupon, rateSteps = [], repayments = [], couponsPerYear } = instrument;
  if (maturity <= interestFrom) return { field: 'maturity', reason: `must be after interestFrom, ${interestFrom}` };
  const interest = interestOf(instrument);
  const [, latest = ''] = interest.periodOf(interestFrom)?.regular.at(-1) ?? [];
  if (firstCoupon && (firstCoupon <= interestFrom || firstCoupon > maturity || firstCoupon > latest)) {
    return { field: 'firstCoupon', reason: 'must be within two coupon periods after interestFrom, and by maturity' };
  }
  const isCouponDate = (date: string) => date < maturity && interest.periodOf(addDays(date, -1))?.end === date;
  const step = rateSteps.findIndex(({ from }, at) => !isCouponDate(from) || from <= (rateSteps[at - 1]?.from ?? ''));
  if (step >= 0) return { field: `rateSteps[${step}].from`, reason: 'must be a coupon date, after the step before' };
  const part = repayments.findIndex(({ date }) => !couponsPerYear || !isCouponDate(date));
  if (part >= 0) return { field: `repayments[${part}].date`, reason: 'must be a coupon date before maturity' };
  if (interest.faceOn(maturity) <= 0n) return { field: 'repayments', reason: 'must come to less than the face value' };
  return undefined;
}

/** Coupons and the principal and interest at maturity, for anything that bears interest. */
export function interestPayments(usualFace: string, principalFrom: Cash['from']) {
  return {
    income(subject, quantity, { after, through, payDay: payDate }) {
      const { instrument, currency, event = '' } = subject;
      const interest = new Interest(instrument, usualFace);
      return [...interest.periodsEnding(after, through)].flatMap((period): Flow[] => {
        if (period.end === instrument.maturity) return [];
        const owed = { currency, payDate, due: 'coupon' } as const;
        const coupon = net(subject, interest.coupon(quantity, period));
        const repaid = multiply(quantity, interest.faceOn(period.start) - interest.faceOn(period.end));
        const flows: Flow[] = [
          { kind: 'coupon', event, quantities: [], cash: [{ ...owed, amount: coupon, from: 'interest' }] },
          { kind: 'repayment', event, quantities: [], cash: [{ ...owed, amount: repaid, from: 'cost' }] },
        ];
        return flows.filter(({ cash }) => sum(cash, ({ amount }) => amount) !== 0n);
      });
    },
    settle(subject, quantity, payDate) {
      const { instrument, currency } = subject;
      const { maturity = '', redemptionPrice } = instrument;
      const interest = new Interest(instrument, usualFace);
      const principal = multiply(quantity, redemptionPrice ? decimal(redemptionPrice) : interest.faceOn(maturity));
      const owed = { currency, payDate, due: 'settlement' } as const;
      return [
        { ...owed, amount: principal, from: principalFrom },
        { ...owed, amount: net(subject, interest.accruedThrough(quantity, addDays(maturity, -1))), from: 'interest' },
      ];
    },
  } satisfies Partial<InstrumentModule>;
}

/** A price from before a partial repayment is scaled down to the principal that is still outstanding. */
function cleanValue(subject: Subject, holding: Holding, date: string): Decimal {
  const { instrument, close } = subject;
  const { marketValue } = atPrice(subject, holding);
  if (!close || !instrument.repayments) return marketValue;
  const interest = interestOf(instrument);
  return mulDiv(marketValue, interest.faceOn(date), interest.faceOn(close.date));
}

const accrued = (subject: Subject, quantity: Decimal, date: string): Decimal =>
  net(subject, interestOf(subject.instrument).accruedThrough(quantity, date));

export const bond: InstrumentModule = {
  code: ACCOUNT.bonds,
  direction: 'long',
  monetary: true,
  interestCode: ACCOUNT.investmentIncome,
  requires: ['interestRate', 'couponsPerYear', 'dayCount', 'interestFrom', 'maturity'],
  refuses: ['multiplier'],
  faultIn: faultInSchedule,
  sources: (_, { valuation }) => [valuation?.bonds ?? 'third-party', 'technique'],
  pricedOff: ({ mainListing }, { valuation }) => (valuation?.dualListed === 'main-market' ? mainListing : undefined),
  expects: ({ unlisted }) => (unlisted ? 'no-price' : undefined),
  value: (subject, holding, date) => ({
    marketValue: cleanValue(subject, holding, date),
    interest: accrued(subject, holding.quantity, date),
  }),
  interestIn(subject, quantity, { date, settleDate }) {
    const interest = interestOf(subject.instrument);
    // The exchanges, which count NL/365, pass interest and coupons on the trade date. Other markets do on settlement.
    if (subject.instrument.dayCount === 'NL/365') return { onTop: interest.accruedThrough(quantity, date) };
    const starts = interest.periodOf(settleDate)?.start === settleDate;
    const onTop = starts ? 0n : interest.accruedThrough(quantity, addDays(settleDate, -1));
    const [period] = interest.periodsEnding(date, settleDate);
    if (!period || period.end === subject.instrument.maturity) return { onTop };
    return { onTop, exCoupon: { amount: net(subject, interest.coupon(quantity, period)), date: period.end } };
  },
  ...interestPayments('100', 'income'),
  allotmentStep: ONE,
  ordinaryShare: false,
  describedBy: listedShareOf,
  bilateral: false,
  notionalAtStrike: false,
  dealtAtStrike: false,
  pledgeable: true,
  paidForDirectly: false,
  maySettleYearsLater: false,
};

export const assetBacked: InstrumentModule = {
  ...bond,
  code: ACCOUNT.assetBacked,
  sources: () => ['technique', 'third-party'],
  expects: () => 'no-price',
  pledgeable: false,
};

const isClean = ({ terms }: Subject): boolean => terms.valuation?.convertibles !== 'full';

/** Its close includes interest. The terms say whether that is taken out and accrued, or left in the price. */
export const convertible: InstrumentModule = {
  ...bond,
  sources: () => ['close', 'technique'],
  value(subject, holding, date) {
    const { marketValue } = atPrice(subject, holding);
    if (!isClean(subject)) return { marketValue, interest: 0n };
    // Takes out the interest accrued on the close's own date, so that price and interest add up to that close.
    const within = subject.close ? accrued(subject, holding.quantity, subject.close.date) : 0n;
    return { marketValue: marketValue - within, interest: accrued(subject, holding.quantity, date) };
  },
  interestIn: (subject, quantity, { date }) => (isClean(subject) ? { within: accrued(subject, quantity, date) } : {}),
};
