import { type Static, Type } from '@sinclair/typebox';
import { DealingRoute, ExpenseAccrued, RedemptionFigures, WrittenOff } from '../events/events';
import { ActionKind, InstrumentKind } from '../events/instruments';
import { Lot } from '../events/lots';
import { CASH_PURPOSES } from '../kinds';
import { BusinessDate, Figure, oneOf } from '../primitives';

const { Optional } = Type;
const Text = Type.String();

// A record is what a book made of one event. Its figures are in one canonical spelling, so equal text is equal value.
const record = { event: Text, ref: Text, date: BusinessDate };
const currency = Optional(Type.String({ description: "That of the record's amounts, unless it is the fund's." }));

export const TradeRecord = Type.Object({
  ...record,
  security: Text,
  side: oneOf(['buy', 'sell']),
  quantity: Figure,
  price: Figure,
  gross: Figure,
  fees: Figure,
  settleDate: BusinessDate,
  orderRef: Optional(Text),
  instrument: Optional(InstrumentKind),
  currency,
  accruedInterest: Optional(Figure),
  exCoupon: Optional(Type.String({ description: 'A coupon that falls before settlement, and stays with the seller.' })),
  couponDate: Optional(BusinessDate),
  settlementRate: Optional(Figure),
  counterparty: Optional(Text),
  broker: Optional(Text),
  derived: Optional(
    Type.Array(oneOf(['gross', 'accruedInterest']), { description: 'Figures worked out from reference data.' }),
  ),
});
export type TradeRecord = Static<typeof TradeRecord>;

export const MovementRecord = Type.Object({
  ...record,
  account: Text,
  code: Type.String({ description: "The cash account's code in the chart." }),
  amount: Figure,
  currency,
  purpose: oneOf(['settlement', ...CASH_PURPOSES]),
  class: Optional(Text),
  tradeRefs: Optional(Type.Array(Text)),
  statedAs: Optional(Text),
  netted: Optional(Type.Boolean({ description: 'Registrar cash of a fund that settles it net.' })),
  accrued: Optional(Type.Boolean({ description: 'Interest on an account that accrues it, so it clears the accrual.' })),
});
export type MovementRecord = Static<typeof MovementRecord>;

export const UnitsRecord = Type.Object({
  ...record,
  class: Text,
  kind: oneOf(['subscription', 'redemption']),
  units: Figure,
  amount: Figure,
  currency,
  settleDate: BusinessDate,
  par: Optional(Figure),
  via: Optional(DealingRoute),
  dealDate: Optional(BusinessDate),
  ...RedemptionFigures.properties,
  lots: Optional(Type.Array(Lot)),
});
export type UnitsRecord = Static<typeof UnitsRecord>;

export const ActionRecord = Type.Object({
  ...record,
  type: Type.Literal('action.announced'),
  market: Optional(Type.Boolean({ description: 'Whether the event is one without a fund.' })),
  security: Text,
  kind: ActionKind,
  perShare: Figure,
  currency: Optional(Text),
  payDate: Optional(BusinessDate),
  into: Optional(Text),
  taxRate: Optional(Figure),
});
export type ActionRecord = Static<typeof ActionRecord>;

export const ExpenseRecord = Type.Object({
  ...record,
  type: Type.Literal('expense.accrued'),
  kind: ExpenseAccrued.properties.kind,
  name: Text,
  amount: Figure,
  from: BusinessDate,
  until: BusinessDate,
  due: Optional(WrittenOff),
  currency,
});
export type ExpenseRecord = Static<typeof ExpenseRecord>;

export const DistributionRecord = Type.Object({
  ...record,
  type: oneOf(['distribution.proposed', 'distribution.declared']),
  class: Text,
  perUnit: Figure,
  amount: Optional(Figure),
  currency,
  payDate: Optional(BusinessDate),
});
export type DistributionRecord = Static<typeof DistributionRecord>;

export const PocketRecord = Type.Object({
  ...record,
  type: oneOf(['pocket.opened', 'pocket.paid']),
  pocket: Text,
  security: Optional(Text),
  amount: Optional(Figure),
  settleDate: Optional(BusinessDate),
});
export type PocketRecord = Static<typeof PocketRecord>;

export const AnyRecord = Type.Union([
  TradeRecord,
  MovementRecord,
  UnitsRecord,
  ActionRecord,
  ExpenseRecord,
  DistributionRecord,
  PocketRecord,
]);
export type AnyRecord = Static<typeof AnyRecord>;

export const DayRecords = Type.Object({
  trades: Type.Array(TradeRecord),
  movements: Type.Array(MovementRecord),
  confirmations: Type.Array(UnitsRecord),
  actions: Type.Array(ActionRecord, { description: 'Every action of the day, whether or not the fund holds.' }),
  expenses: Type.Array(ExpenseRecord),
  distributions: Type.Array(DistributionRecord),
  pockets: Type.Array(PocketRecord),
});
export type DayRecords = Static<typeof DayRecords>;

export const noRecords = (): DayRecords => ({
  trades: [],
  movements: [],
  confirmations: [],
  actions: [],
  expenses: [],
  distributions: [],
  pockets: [],
});
