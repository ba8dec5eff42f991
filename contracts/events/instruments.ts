import { type Static, Type } from '@sinclair/typebox';
import { INSTRUMENT_KINDS } from '../kinds';
import { BusinessDate, Currency, Name, oneOf, Positive, Rate, Signed, Unsigned, YesOrNo } from '../primitives';

export const InstrumentKind = oneOf(INSTRUMENT_KINDS);
export type InstrumentKind = Static<typeof InstrumentKind>;

export const DayCount = oneOf(['ACT/ACT', 'ACT/365', 'NL/365', 'ACT/360', '30/360']);
export type DayCount = Static<typeof DayCount>;

export const PriceSource = oneOf(['close', 'third-party', 'settlement', 'nav', 'technique', 'agreed']);
export type PriceSource = Static<typeof PriceSource>;

const { Optional } = Type;

/** The fields that a value or an entitlement depends on. A difference in one of them is a break. */
const economics = {
  kind: InstrumentKind,
  currency: Currency,
  multiplier: Optional(Positive),
  faceValue: Optional(Positive),
  interestRate: Optional(Rate),
  rateSteps: Optional(Type.Array(Type.Object({ from: BusinessDate, rate: Rate }), { maxItems: 400 })),
  couponsPerYear: Optional(Type.Union([0, 1, 2, 4, 12].map((times) => Type.Literal(times)))),
  dayCount: Optional(DayCount),
  interestFrom: Optional(BusinessDate),
  firstCoupon: Optional(BusinessDate),
  maturity: Optional(BusinessDate),
  repayments: Optional(Type.Array(Type.Object({ date: BusinessDate, perUnit: Positive }), { maxItems: 400 })),
  redemptionPrice: Optional(Positive),
  taxRate: Optional(Rate),
  strike: Optional(Unsigned),
  underlying: Optional(Name),
  delivery: Optional(oneOf(['cash', 'physical'])),
  pricedAs: Optional(Name),
  mainListing: Optional(Name),
  lockedUntil: Optional(BusinessDate),
  unlisted: Optional(YesOrNo),
};
export const ECONOMIC_FIELDS = Object.keys(economics) as (keyof typeof economics)[];

/** The fields that describe an instrument, for people and for investment limits. */
const description = {
  name: Optional(Name),
  issuer: Optional(Name),
  market: Optional(Name),
  country: Optional(Name),
  rating: Optional(Name),
  ratedOn: Optional(BusinessDate),
  issueSize: Optional(Positive),
  floatSize: Optional(Positive),
  originator: Optional(Name),
  marginRate: Optional(Rate),
  optionType: Optional(oneOf(['call', 'put'])),
  collateralValue: Optional(Unsigned),
  delta: Optional(Signed),
  tags: Optional(Type.Array(Name, { maxItems: 50 })),
};

export const Instrument = Type.Object({ security: Name, ...economics, ...description });
export type Instrument = Static<typeof Instrument>;

export const ActionKind = oneOf(['cash-dividend', 'bonus', 'split', 'rights']);
export type ActionKind = Static<typeof ActionKind>;
