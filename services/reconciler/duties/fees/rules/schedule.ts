import type { Fee, FeeLine } from '../../../../../contracts/duties/fees';
import type { FeePaymentTerms } from '../../../../../contracts/terms/periods';
import type { Terms } from '../../../../../contracts/terms/terms';
import { type Period, periodOf } from '../../../../../shared/accounting/calendar/period';
import { workingDayFrom } from '../../../../../shared/accounting/terms/deadlines';
import { type Rules, termsAt } from '../../../../../shared/accounting/terms/rules';
import { effectiveFrom } from '../../../../../shared/accounting/terms/terms-history';
import { type Counted, countedOn, shifted } from '../../../../../shared/accounting/terms/time-allowed';

type PaymentTerms = NonNullable<FeePaymentTerms['salesService']>;
const DEFAULT: PaymentTerms = { payWithin: { workingDays: 5 } };
const SETTING = {
  management: 'management',
  contingent: 'management',
  custody: 'custody',
  'sales-service': 'salesService',
} as const;

export interface FeeSchedule {
  period: Period;
  exchangeBy: string;
  instructBy: string | undefined;
  payBy: string;
  doubts: Pick<FeeLine, 'exchangeByDoubt' | 'instructByDoubt' | 'payByDoubt'>;
  automatic: boolean;
  /** Some of what accrues is kept for refunds to investors, so a payment may be less. */
  partHeldBack: boolean;
}

const paymentTermsOf = (terms: Terms, fee: Fee): PaymentTerms => terms.feePayments?.[SETTING[fee]] ?? DEFAULT;

/** When and how the fee that accrues in a month is paid. */
export function scheduleOf(rules: Rules, fee: Fee, month: string): FeeSchedule {
  const { calendar } = rules;
  const { every = 'month' } = paymentTermsOf(termsAt(rules, periodOf('month', month).end), fee);
  const period = periodOf(every, month);
  const terms = termsAt(rules, period.end);
  const { instructWithin, payWithin, automatic = false, partHeldBack = false } = paymentTermsOf(terms, fee);
  const lastDay = (from: Counted, time: PaymentTerms['payWithin']) => {
    const end = shifted(calendar, from, time);
    const date = workingDayFrom(calendar, end.date);
    return countedOn(end, date, calendar.doubtBetween(end.date, date));
  };

  const end = { date: period.end };
  const instruct = instructWithin && lastDay(end, instructWithin);
  const pay = lastDay(instruct ?? end, payWithin);
  const { exchangeWithin } = terms.feePayments ?? {};
  const needed = instruct ?? pay;
  const agreed = exchangeWithin ? lastDay(end, exchangeWithin) : needed;
  const exchange = agreed.date < needed.date ? agreed : needed;
  return {
    period,
    exchangeBy: exchange.date,
    instructBy: instruct?.date,
    payBy: pay.date,
    doubts: { exchangeByDoubt: exchange.doubt, instructByDoubt: instruct?.doubt, payByDoubt: pay.doubt },
    automatic,
    partHeldBack,
  };
}

export function ratesDuring(rules: Rules, fee: Fee, shareClass: string, { start, end }: Period): string[] {
  const changes = rules.terms.versions.filter((terms) => start < effectiveFrom(terms) && effectiveFrom(terms) <= end);
  const rates = [...(rules.terms.covers(start) ? [rules.terms.on(start)] : []), ...changes].flatMap(
    ({ fees, classes }) =>
      ({
        management: fees.management,
        contingent: fees.floating?.contingent,
        custody: fees.custody,
        'sales-service': classes.find(({ id }) => id === shareClass)?.salesServiceFee,
      })[fee] ?? [],
  );
  return rates.filter((rate, index) => rate !== rates[index - 1]);
}
