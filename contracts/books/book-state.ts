import { type Static, Type } from '@sinclair/typebox';
import { CashInTable, HoldingInTable } from '../events/in-table';
import { Instrument, InstrumentKind, PriceSource } from '../events/instruments';
import { BusinessDate, Figure, oneOf } from '../primitives';
import { ExpenseRecord } from './records';

const { Optional } = Type;
const Text = Type.String();
const noted = (description: string) => Optional(Type.String({ description }));
const origin = {
  date: BusinessDate,
  event: Text,
  market: Type.Boolean({ description: 'Whether the event is one without a fund.' }),
};

const worth = {
  cost: Figure,
  marketValue: Type.String({ description: "Without accrued interest. A future's is its contract value." }),
  interest: noted('Accrued interest, net of any tax withheld.'),
};

export const Position = Type.Object(
  {
    security: Text,
    quantity: Figure,
    ...worth,
    kind: Optional(InstrumentKind),
    local: Optional(Type.Object({ currency: Text, ...worth }, { description: 'A foreign holding in its currency.' })),
    historicCost: noted(
      'The cost of a foreign share or the like at the rates of its purchases, where that is not `cost`.',
    ),
    margin: noted('What a future or a written option must be backed by.'),
    pocket: noted('The side pocket that holds it.'),
    inTable: Optional(HoldingInTable),
  },
  {
    description:
      "Amounts are in the fund's currency. With no `kind` it has no reference data, and is valued as a share.",
  },
);
export type Position = Static<typeof Position>;

export const Close = Type.Object({
  security: Text,
  price: Figure,
  quote: noted("The valuation table's own price, where `price` includes a multiplier or an exchange rate."),
  ...origin,
  source: Optional(PriceSource),
  until: Optional(BusinessDate),
});
export type Close = Static<typeof Close>;

export const FxQuote = Type.Object({
  currency: Text,
  quote: Type.String({ description: "The fund's currency for one unit, or with `perUsd` the units for one dollar." }),
  perUsd: Optional(Type.Boolean()),
  ...origin,
});
export type FxQuote = Static<typeof FxQuote>;

export const Definition = Type.Object({ ...Instrument.properties, origin: Type.Object(origin) });
export type Definition = Static<typeof Definition>;

export const CashBalance = Type.Object({
  account: Text,
  code: Text,
  balance: Type.String({ description: "In the account's currency." }),
  currency: noted("Set if it is not the fund's."),
  value: noted("A foreign balance in the fund's currency."),
  inTable: Optional(CashInTable),
});
export type CashBalance = Static<typeof CashBalance>;

export const AccountBalance = Type.Object({
  code: Text,
  detail: Type.String({ description: 'The sub-account, or empty.' }),
  balance: Type.String({ description: "In the fund's currency. Positive is a debit balance." }),
  currency: noted('Set for a foreign sub-account.'),
  local: noted('The balance in that currency.'),
});
export type AccountBalance = Static<typeof AccountBalance>;

export const NamedBalance = Type.Object({
  ...AccountBalance.properties,
  account: noted("The valuation table's own code for it."),
  name: noted("The table's name for a cash account. That of any other sub-account is its `detail`."),
});
export type NamedBalance = Static<typeof NamedBalance>;

export const ClassValue = Type.Object({
  class: Text,
  netAssets: Type.String({ description: "In the fund's currency." }),
  units: Figure,
  unitNav: Type.String({ description: "In the class's currency." }),
  currency: noted("Set if it is not the fund's."),
  unrealised: noted('The part of its undistributed profit that is not realised, equalisation included.'),
  distributed: noted('Distributions for one unit to date. With the unit NAV, it gives the cumulative NAV.'),
  cumulativeNav: noted("As the day's valuation table states it."),
  distributable: noted("Its distributable profit, as the day's valuation table states it."),
  incomePer10k: noted("A money fund's income for 10,000 units, as the day's valuation table states it."),
  sevenDayYield: noted("A money fund's seven-day yield as a fraction, as the day's valuation table states it."),
  deviation: noted("The whole money fund's shadow price deviation as a fraction, as its table states it."),
});
export type ClassValue = Static<typeof ClassValue>;

export const Due = Type.Object({
  kind: oneOf([
    'settlement',
    'subscription',
    'redemption',
    'registrar-net',
    'dividend',
    'coupon',
    'variation-margin',
    'distribution',
    'side-pocket',
  ]),
  ref: Optional(Text),
  settleDate: Optional(BusinessDate),
  assumed: Optional(
    Type.Boolean({ description: 'It comes from a valuation table, which gives no date, so it is never overdue.' }),
  ),
  amount: Type.String({ description: 'Positive is owed to the fund. With no date, cash that nothing was due for.' }),
  currency: noted("Set if it is not the fund's."),
});
export type Due = Static<typeof Due>;

export const SidePocket = Type.Object({
  pocket: Text,
  since: BusinessDate,
  securities: Type.Array(Text),
  realised: Type.String({ description: 'What its holdings have brought in, less what it has paid out.' }),
  netAssets: Figure,
});
export type SidePocket = Static<typeof SidePocket>;

/** A book at the end of a day. The next day needs nothing else from the past. */
export const BookState = Type.Object({
  date: BusinessDate,
  netAssets: Type.String({ description: 'Those of the classes and of any side pockets.' }),
  classes: Type.Array(ClassValue),
  cash: Type.Array(CashBalance),
  positions: Type.Array(Position),
  closes: Type.Array(Close, { description: 'The price in force for each security.' }),
  accounts: Type.Array(AccountBalance),
  dues: Type.Array(Due),
  subAccounts: Optional(
    Type.Array(NamedBalance, {
      description: "A valuation table's own split of the accounts that have not moved since.",
    }),
  ),
  notSetOff: noted("What the day's valuation table adds to both total assets and total liabilities."),
  otherPrices: Optional(Type.Array(Close, { description: 'The latest of each source that is not in force.' })),
  instruments: Optional(Type.Array(Definition, { description: 'Reference data, but for what has matured.' })),
  rates: Optional(Type.Array(FxQuote)),
  market: noted("The digest of the day's market, which has the prices and reference data of every other security."),
  unknown: Optional(
    Type.Array(Text, { description: 'Securities of the market that the book has nothing in force for.' }),
  ),
  spreading: Optional(Type.Array(ExpenseRecord, { description: 'Expenses that are still being spread.' })),
  pockets: Optional(Type.Array(SidePocket)),
  plans: Optional(
    Type.Array(Type.Object({ class: Text, perUnit: Figure, date: BusinessDate }), {
      description: 'Distributions that passed their check and are not yet declared.',
    }),
  ),
});
export type BookState = Static<typeof BookState>;
