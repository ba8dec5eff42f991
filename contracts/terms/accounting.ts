import { Type } from '@sinclair/typebox';
import { InstrumentKind } from '../events/instruments';
import { BusinessDate, Currency, closed, count, Name, oneOf, Positive, Rate, YesOrNo } from '../primitives';

const { Optional } = Type;

export const FloatingFee = closed(
  {
    contingent: Rate,
    excess: Rate,
    benchmark: Optional(Name),
    holdingDays: Optional(count(1, 3660)),
    shortfall: Optional(Rate),
    outperformance: Optional(Rate),
  },
  'A management fee in three parts. `fees.management` is the fixed one.',
);

export const FLOATING_DEFAULTS = { holdingDays: 365, shortfall: '0.03', outperformance: '0.06' } as const;

export const ServiceFeeRefund = closed(
  { directAfterDays: Optional(count(0, 3660)), agentAfterDays: Optional(count(0, 3660)) },
  'For each sales channel, the days held after which the sales service fee goes back to the investor.',
);

export const Fees = closed({
  management: Rate,
  custody: Rate,
  floating: Optional(FloatingFee),
});

export const ShareClass = closed({
  id: Name,
  salesServiceFee: Optional(Rate),
  serviceFeeRefund: Optional(ServiceFeeRefund),
  currency: Optional(Currency),
  convertedFrom: Optional(Name),
  par: Optional(Positive),
});

export const CashAccount = closed({
  account: Name,
  code: oneOf(['1002', '1021', '1031']),
  currency: Optional(Currency),
  interestRate: Optional(Rate),
  dayCount: Optional(oneOf(['ACT/360', 'ACT/365'])),
});

export const ValuationTerms = closed({
  referenceData: Optional(oneOf(['optional', 'required'])),
  bonds: Optional(oneOf(['third-party', 'close'])),
  convertibles: Optional(oneOf(['clean', 'full'])),
  dualListed: Optional(oneOf(['own-market', 'main-market'])),
  directRates: Optional(Type.Array(Currency, { maxItems: 200 })),
  suspendAt: Optional(Rate),
  extraDays: Optional(
    Type.Array(
      Type.Union([...oneOf(['month-end', 'quarter-end', 'half-year-end', 'year-end']).anyOf, BusinessDate], {
        description: 'a date, or one of month-end, quarter-end, half-year-end and year-end',
      }),
      { maxItems: 1000 },
    ),
  ),
});

export const Withholding = closed(
  {
    income: oneOf(['dividend', 'interest']),
    kind: Optional(InstrumentKind),
    market: Optional(Name),
    tag: Optional(Name),
    rate: Rate,
  },
  'Tax withheld at source. The first rule that fits an instrument holds.',
);

const lag = Optional(count(0, 30));

export const RegistrarTerms = closed({
  subscriptionDays: lag,
  redemptionDays: lag,
  conversionDays: lag,
  netted: Optional(YesOrNo),
});

export const DistributionTerms = closed({
  reinvestment: Optional(YesOrNo),
  payWithinDays: Optional(count(0, 250)),
  eachClosedPeriod: Optional(YesOrNo),
});
