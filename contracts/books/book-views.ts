import { type Static, Type } from '@sinclair/typebox';
import { Instant, Serial } from '../api/api';
import { BookEvent } from '../events/events';
import { BusinessDate, Figure } from '../primitives';
import {
  CashBalance,
  ClassValue,
  Close,
  Definition,
  Due,
  FxQuote,
  NamedBalance,
  Position,
  SidePocket,
  Waiting,
} from './closed-day';

export const BookFund = Type.Object({
  fund: Type.String(),
  events: Type.Integer(),
  closedThrough: Type.Optional(BusinessDate),
  waiting: Type.Optional(Waiting),
});

export const BookDay = Type.Object({
  date: BusinessDate,
  version: Serial,
  stands: Type.Boolean({ description: 'False once the day has been restated or withdrawn.' }),
  method: Type.Integer({ description: 'The accounting method that it was closed by.' }),
  netAssets: Figure,
  digest: Type.String(),
  closedAt: Instant,
});
export type BookDay = Static<typeof BookDay>;

export const ShownClass = Type.Object({
  ...ClassValue.properties,
  cumulativeNav: Type.String({ description: 'The unit NAV, and all that one unit has been paid to date.' }),
});
export type ShownClass = Static<typeof ShownClass>;

export const ShownRate = Type.Object({
  ...FxQuote.properties,
  rate: Type.Optional(Type.String({ description: "The fund's currency for one unit, crossed if need be." })),
});
export type ShownRate = Static<typeof ShownRate>;

export const Valuation = Type.Object({
  ...BookDay.properties,
  totalAssets: Figure,
  totalLiabilities: Figure,
  marketValue: Figure,
  classes: Type.Array(ShownClass),
  cash: Type.Array(CashBalance),
  dues: Type.Array(Due),
  rates: Type.Array(ShownRate),
  pockets: Type.Array(SidePocket, { description: 'Their net assets are in no class, and are not published.' }),
});
export type Valuation = Static<typeof Valuation>;

export const ShownDefinition = Type.Object({
  ...Definition.properties,
  unknown: Type.Optional(
    Type.Array(Type.String(), {
      description: 'Set if it is drafted from a valuation table: the fields that it lacks.',
    }),
  ),
});
export type ShownDefinition = Static<typeof ShownDefinition>;

export const ValuedPosition = Type.Object({
  ...Position.properties,
  gain: Figure,
  carryingValue: Type.String({ description: 'What it adds to net assets: with its interest, and nil for a future.' }),
  close: Type.Optional(Close),
  instrument: Type.Optional(ShownDefinition),
});
export type ValuedPosition = Static<typeof ValuedPosition>;

const DebitAndCredit = { debit: Figure, credit: Figure };

export const TrialBalance = Type.Object({
  accounts: Type.Array(
    Type.Object({
      code: Type.String(),
      name: Type.String(),
      nameZh: Type.String(),
      ...DebitAndCredit,
      details: Type.Array(
        Type.Object({ ...Type.Omit(NamedBalance, ['code', 'balance']).properties, ...DebitAndCredit }),
      ),
    }),
  ),
  ...DebitAndCredit,
});
export type TrialBalance = Static<typeof TrialBalance>;

export const HeldEvent = Type.Object({
  seq: Serial,
  origin: Type.String(),
  receivedAt: Instant,
  hash: Type.String(),
  event: BookEvent,
});
export type HeldEvent = Static<typeof HeldEvent>;
