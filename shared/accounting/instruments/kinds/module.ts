import type { Close, Due, Entitlement } from '../../../../contracts/books/closed-day';
import type { Instrument, PriceSource } from '../../../../contracts/events/instruments';
import type { Terms } from '../../../../contracts/terms/terms';
import { type Decimal, decimal, multiply } from '../../decimal/decimal';

/** Amounts in this folder are in the instrument's own currency, unless they name another. */
export interface Holding {
  quantity: Decimal;
  cost: Decimal;
}

export interface Worth {
  marketValue: Decimal;
  interest: Decimal;
}

/** The security being valued, with its reference data and price as one book has them on one day. */
export interface Subject {
  instrument: Instrument;
  module: InstrumentModule;
  /** The event that defined it. A security without reference data has none, and is taken as a share. */
  event?: string;
  /** Unset for the fund's own. */
  currency?: string;
  /** The price that values it, which may be another security's: see `pricedOff`. */
  close?: Close;
  terms: Terms;
}

/** The calendar days that a valuation covers. */
export interface Span {
  after: string;
  through: string;
  /** The working day on which cash that falls due in them moves. */
  payDay: string;
}

export interface Cash {
  amount: Decimal;
  currency?: string;
  /** The kind of due that it creates, which decides the account that it is owed in. */
  due: Due['kind'];
  payDate: string;
  /** What it comes out of: the result, or the holding's own accrued interest or cost. */
  from: 'income' | 'interest' | 'cost';
}

/** Cash or securities that a holding yields with no trade, such as a coupon, a bonus issue or a maturity. */
export interface Flow {
  kind: Entitlement['kind'];
  event: string;
  quantities: [security: string, change: Decimal][];
  cash: Cash[];
}

/** How one kind of instrument is booked. Every function is pure, so the reconciler can ask what another input gives. */
export interface InstrumentModule {
  /** Its account in the chart. `prefix` starts its sub-accounts' names where other kinds share that account. */
  code: string;
  prefix?: string;
  /** Whether the fund holds it, owes it, or may do either. */
  direction: 'long' | 'short' | 'both';
  /** A trade pays nothing for it: its contract value is offset, and gains are settled daily. */
  offset?: boolean;
  /** It is money lent or borrowed, so a sale returns cost and makes no gain. */
  atPar?: boolean;
  /** Exchange differences on it are exchange gains, and not changes in fair value. */
  monetary?: boolean;
  /** Where its interest is earned or spent, if it bears any. */
  interestCode?: string;
  /** The fields that its reference data must have, and those that would misstate it. */
  requires: readonly (keyof Instrument)[];
  refuses?: readonly (keyof Instrument)[];
  /** Why the reference data cannot be right, beyond a missing field. */
  faultIn?(instrument: Instrument): { field: string; reason: string } | undefined;
  /** Why a trade cannot be at this price, as the end of "at a price of …, ". */
  faultInPrice?(instrument: Instrument, price: Decimal): string | undefined;
  /** The sources of price that it is valued at, best first. An agreed price overrides them all. */
  sources(instrument: Instrument, terms: Terms): readonly PriceSource[];
  /** The security whose price values it, if that is another. */
  pricedOff?(instrument: Instrument, terms: Pick<Terms, 'valuation'>): string | undefined;
  /** Which gaps in its prices the valuation rules provide for, so that they need no flag. */
  expects?(instrument: Instrument): 'no-price' | 'old-price' | undefined;
  value(subject: Subject, holding: Holding, date: string): Worth;
  /** The interest that changes hands with a trade: on top of its price, or within it. */
  interestIn?(subject: Subject, quantity: Decimal, trade: { date: string; settleDate: string }): TradedInterest;
  /** What falls due to the quantity held when the span begins. */
  income?(subject: Subject, quantity: Decimal, span: Span): Flow[];
  /** What the quantity left at maturity is settled for. */
  settle?(subject: Subject, quantity: Decimal, payDate: string): Cash[];
  /** Whether `settle` needs a price from the day of maturity. */
  needsFinalPrice?(instrument: Instrument): boolean;
  margin?(subject: Subject, quantity: Decimal): Decimal | undefined;
  /** A bonus, split or rights issue allots a multiple of this quantity, and the fraction is lost. */
  allotmentStep: Decimal;

  // The reconciler and its duties ask the rest. They have no defaults, so that a new kind must answer each.

  /** It is worth its quantity × its close and nothing more, which lets the reconciler take a short cut. */
  ordinaryShare: boolean;
  /** The listed security that gives it an issuer, a market and tags for the investment limits, if that is another. */
  describedBy(instrument: Instrument): string | undefined;
  /** Its `issuer` is the other party to the deal. */
  bilateral: boolean;
  /** Its notional amount is its size × its strike, and not its market value. */
  notionalAtStrike: boolean;
  /** Until it has a close, a proposed trade is valued at its strike, and not at the trade's price. */
  dealtAtStrike: boolean;
  /** It can be pledged to the clearing house against a shortfall of cash. */
  pledgeable: boolean;
  /** No clearing house settles a purchase of it, even where the trade names no counterparty. */
  paidForDirectly: boolean;
  /** A trade may settle more than a year later, so such a date is not taken for a mistyped year. */
  maySettleYearsLater: boolean;
}

export interface TradedInterest {
  onTop?: Decimal;
  within?: Decimal;
  /** A coupon that falls between the trade and its settlement. */
  exCoupon?: { amount: Decimal; date: string };
}

/** Quantity × the contract multiplier, unrounded. */
export const sizeOf = ({ multiplier }: Instrument, quantity: Decimal): Decimal =>
  multiplier === undefined ? quantity : multiply(quantity, decimal(multiplier), 18);

/** Locked-up shares are described by the listed share that they are priced as. */
export const listedShareOf = ({ pricedAs }: Instrument): string | undefined => pricedAs;

/** The usual value: size × price, and cost while there has never been a price. */
export const atPrice = ({ instrument, close }: Subject, { quantity, cost }: Holding): Worth => ({
  marketValue: close ? multiply(sizeOf(instrument, quantity), decimal(close.price)) : cost,
  interest: 0n,
});
