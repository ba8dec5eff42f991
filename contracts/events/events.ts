import { type Static, Type } from '@sinclair/typebox';
import type { ValuationStatement } from '../files/statements';
import { CASH_PURPOSES } from '../kinds';
import {
  Amount,
  BusinessDate,
  Currency,
  Name,
  oneOf,
  Positive,
  Signed,
  Unsigned,
  UnsignedAmount,
  YesOrNo,
} from '../primitives';
import { fundEvent, marketEvent } from './envelope';
import { CashInTable, HoldingInTable } from './in-table';
import { ActionAnnounced, InstrumentDefined, PricesPublished, RatesPublished } from './market-events';
import { DistributionDeclared, DistributionProposed, PocketOpened, PocketPaid, UnitsConfirmed } from './unit-events';

export * from './market-events';
export * from './unit-events';

const { Optional } = Type;

const OwedAtTakeOn = Type.Object({
  account: Type.String({ pattern: '^\\d{4}$', description: 'a four-digit code from the chart of accounts' }),
  amount: UnsignedAmount,
  settleDate: Optional(BusinessDate),
  class: Optional(Name),
  detail: Optional(Name),
  currency: Optional(Currency),
  value: Optional(UnsignedAmount),
});

// Its fields are checked apart, so that every route that names an event does not repeat them in the OpenAPI document.
export const StatedTable = Type.Unsafe<ValuationStatement>(
  Type.Object(
    { kind: Type.Literal('valuation') },
    { additionalProperties: true, description: 'a valuation statement, as `twinbook read --json` gives it' },
  ),
);

// `value` is what an item adds to net assets, where that differs from its own figure. With it, the balances can be
// checked to add up on arrival.
const balances = {
  cash: Type.Array(
    Type.Object({ account: Name, balance: Amount, value: Optional(Amount), inTable: Optional(CashInTable) }),
  ),
  positions: Type.Array(
    Type.Object({
      security: Name,
      quantity: Signed,
      cost: Amount,
      price: Unsigned,
      value: Optional(Amount),
      quote: Optional(Unsigned),
      foreign: Optional(Type.Object({ cost: Amount, marketValue: Amount })),
      inTable: Optional(HoldingInTable),
    }),
  ),
  classes: Type.Array(
    Type.Object({
      class: Name,
      units: Unsigned,
      netAssets: Amount,
      unrealised: Optional(Amount),
      distributed: Optional(Unsigned),
    }),
    { minItems: 1 },
  ),
  receivables: Optional(Type.Array(OwedAtTakeOn)),
  payables: Optional(Type.Array(OwedAtTakeOn)),
  // The figures are as a valuation table has them, with its own `quote` and `foreign` ones where it gives those.
  asTable: Optional(YesOrNo),
  // Any excess over the book's own total assets is taken to be derivatives that may not be set off.
  totalAssets: Optional(Amount),
  // The table that the balances were taken from. They must agree with it.
  table: Optional(StatedTable),
};

export const FundOpened = fundEvent('fund.opened', 'Take-on balances at the close of the date.', balances);

export const DayStated = fundEvent(
  'day.stated',
  "A valuation table's balances. They close the day, and stand in place of whatever its events would give.",
  balances,
);

export const TradeExecuted = fundEvent('trade.executed', 'A trade, booked on its date and owed until settled.', {
  ref: Name,
  security: Name,
  side: oneOf(['buy', 'sell']),
  quantity: Positive,
  price: Unsigned,
  amount: Optional(UnsignedAmount),
  fees: UnsignedAmount,
  settleDate: BusinessDate,
  orderRef: Optional(Name),
  currency: Optional(Currency),
  accruedInterest: Optional(UnsignedAmount),
  settlementRate: Optional(Positive),
  counterparty: Optional(Name),
  broker: Optional(Name),
});

const statedAs = Optional(
  Type.String({
    maxLength: 200,
    description: "A broker's words for the row. With them, cash that is not owed is flagged.",
  }),
);

export const SettlementCompleted = fundEvent('settlement.completed', 'Cash for trades. Positive is money in.', {
  ref: Name,
  account: Name,
  amount: Amount,
  currency: Optional(Currency),
  tradeRefs: Optional(Type.Array(Name)),
  statedAs,
});

export const CashMoved = fundEvent('cash.moved', 'Any other cash movement. Positive is money in.', {
  ref: Name,
  account: Name,
  amount: Amount,
  currency: Optional(Currency),
  purpose: oneOf(CASH_PURPOSES),
  class: Optional(Name),
  statedAs,
});

export const WrittenOff = oneOf(['dividend', 'coupon', 'settlement', 'variation-margin']);

export const ExpenseAccrued = fundEvent(
  'expense.accrued',
  'An expense or a tax, charged on its date or spread by calendar day until another. Below zero, it takes one back.',
  {
    ref: Name,
    kind: oneOf(['expense', 'prepaid', 'tax', 'write-off']),
    name: Name,
    amount: Amount,
    from: Optional(BusinessDate),
    until: Optional(BusinessDate),
    due: Optional(WrittenOff),
    currency: Optional(Currency),
  },
);

export const EventCancelled = marketEvent('event.cancelled', 'Voids an event. Without a fund, one that has none.', {
  target: Name,
});

export const DayClosed = fundEvent('day.closed', 'The feed is done with this day.', {
  eventCount: Optional(Type.Integer({ minimum: 0, description: 'a whole number, 0 or more' })),
  awaits: Optional(Type.Array(Name)),
});

export const BookEvent = Type.Union([
  FundOpened,
  TradeExecuted,
  SettlementCompleted,
  CashMoved,
  PricesPublished,
  UnitsConfirmed,
  EventCancelled,
  DayClosed,
  DayStated,
  InstrumentDefined,
  RatesPublished,
  ActionAnnounced,
  ExpenseAccrued,
  DistributionProposed,
  DistributionDeclared,
  PocketOpened,
  PocketPaid,
]);

export type FundOpened = Static<typeof FundOpened>;
export type DayStated = Static<typeof DayStated>;
export type Balances = FundOpened | DayStated;
export type TradeExecuted = Static<typeof TradeExecuted>;
export type SettlementCompleted = Static<typeof SettlementCompleted>;
export type CashMoved = Static<typeof CashMoved>;
export type ExpenseAccrued = Static<typeof ExpenseAccrued>;
export type DayClosed = Static<typeof DayClosed>;
export type BookEvent = Static<typeof BookEvent>;

export const Refusal = Type.Object({
  line: Optional(Type.Integer({ description: 'Counted from 1, blank lines included.' })),
  eventId: Optional(Type.String()),
  fund: Optional(Type.String()),
  code: Type.String({ examples: ['event-invalid', 'event-conflict'] }),
  field: Optional(Type.String()),
  reason: Type.String(),
});
export type Refusal = Static<typeof Refusal>;

export const Receipt = Type.Object({
  accepted: Type.Integer(),
  duplicate: Type.Integer(),
  refused: Type.Integer(),
  refusals: Type.Array(Refusal, { description: 'The first 100. The refused-events route has them all.' }),
});
export type Receipt = Static<typeof Receipt>;
