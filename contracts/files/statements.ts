import { type Static, type TSchema, Type } from '@sinclair/typebox';
import { CASH_PURPOSES, INSTRUMENT_KINDS } from '../kinds';
import { BusinessDate, Figure, oneOf } from '../primitives';
import { PUBLISHED_FIGURES } from './published-figures';

/** What one statement file may hold and cost. Each is far above real use. */
export const FILE_LIMITS = {
  bytes: 100 * 1024 * 1024,
  unpackedBytes: 200 * 1024 * 1024,
  parts: 2000,
  rows: 500_000,
  columns: 500,
  cells: 6_000_000,
  cellLength: 32_767,
  nesting: 64,
  memoryMb: 2048,
  timeoutMs: 120_000,
} as const;

const text = (description?: string) => Type.Optional(Type.String(description ? { description } : {}));
const figure = Type.Optional(Figure);
const date = Type.Optional(BusinessDate);
const orNull = <T extends TSchema>(schema: T) => Type.Union([schema, Type.Null()]);
const row = Type.Integer({ description: 'The row of the sheet or the line of the file, counted from 1.' });

export const Source = Type.Object({
  format: oneOf(['xls', 'xlsx', 'text', 'html', 'spreadsheet-xml', 'mt940', 'mt950', 'mt535', 'camt.053', 'semt.002']),
  sheet: text(),
  row,
});
export type Source = Static<typeof Source>;

export const Page = Type.Object(
  { number: Type.Optional(Type.Integer()), first: Type.Boolean(), last: Type.Boolean() },
  { description: 'Present only on a statement that is one page of several.' },
);
export type Page = Static<typeof Page>;

const paged = {
  number: text("The sender's number for the statement."),
  ref: text(),
  page: Type.Optional(Page),
  missingPages: text('Set by joining, when the statement is not whole: which pages it lacks.'),
};

export const AccountRow = Type.Object({
  code: Type.String({ description: "The table's own code. Empty on a row that sums a bond's parts." }),
  name: Type.String(),
  quantity: figure,
  cost: figure,
  marketValue: figure,
  row,
});
export type AccountRow = Static<typeof AccountRow>;

const leaf = {
  account: Type.String({ description: "The table's own code." }),
  name: Type.String(),
  code: Type.String({ description: 'The code in the standard chart.' }),
  row,
};

export const ValuedPosition = Type.Object({
  security: Type.String({ description: 'A security held in several accounts has a position for each.' }),
  quantity: Figure,
  cost: Figure,
  marketValue: Type.String({ description: 'What it counts for in net assets: on the `cost` basis, its cost.' }),
  price: figure,
  currency: text('The currency of the price, where the table states it.'),
  shadowValue: figure,
  kind: Type.Optional(oneOf(INSTRUMENT_KINDS, 'What the accounts above the holding say that it is, where they do.')),
  tags: Type.Optional(
    Type.Array(Type.String(), { description: "What else those accounts say of it, as an instrument's `tags`." }),
  ),
  local: Type.Optional(Type.Object({ cost: Figure, marketValue: Figure }, { description: 'In a foreign currency.' })),
  ...leaf,
});
export type ValuedPosition = Static<typeof ValuedPosition>;

export const LeafBalance = Type.Object({
  ...leaf,
  balance: Type.String({ description: 'Positive is an asset.' }),
  currency: text('Where the table names a foreign one.'),
  local: text('The balance in that currency.'),
  term: Type.Optional(
    Type.Boolean({ description: 'True for a term, notice or negotiated deposit, which cannot be paid from.' }),
  ),
});
export type LeafBalance = Static<typeof LeafBalance>;

export const StatedClass = Type.Object({
  class: Type.String({ description: 'Its letter where the label has one, else its code or label.' }),
  label: Type.String(),
  netAssets: figure,
  units: figure,
  unitNav: figure,
  currency: text('That of the unit NAV, where the table names a foreign one.'),
  row,
});
export type StatedClass = Static<typeof StatedClass>;

export const StatedFigure = Type.Object({
  figure: oneOf(PUBLISHED_FIGURES, '`other` is a labelled figure that is not understood.'),
  class: text("As in `classes`. The whole fund's figure has none."),
  value: Type.String({
    description: 'With the decimals that the table states. A ratio is a fraction, so 3.910% is 0.03910.',
  }),
  label: Type.String({ description: "The table's own words." }),
  row,
});
export type StatedFigure = Static<typeof StatedFigure>;

export const Gap = Type.Object({
  check: oneOf(['net-assets', 'totals', 'subtotal', 'unit-nav', 'class-net-assets', 'class-units']),
  subject: Type.String(),
  stated: Figure,
  computed: Figure,
  gap: Type.String({ description: 'Stated less computed.' }),
  row,
});
export type Gap = Static<typeof Gap>;

export const ValuationStatement = Type.Object({
  kind: Type.Literal('valuation'),
  source: Source,
  fundName: text(),
  fundCode: text(),
  date: BusinessDate,
  basis: oneOf(['market', 'cost'], 'A money fund keeps its book at amortised cost.'),
  totalAssets: Figure,
  totalLiabilities: Figure,
  netAssets: Figure,
  units: Figure,
  unitNav: Figure,
  precision: text('Only where amounts are rounded, as in 万元 with two decimals: what the last decimal is worth.'),
  sidePockets: text('The part of net assets that is in side pockets, and in no class.'),
  classes: Type.Array(StatedClass),
  figures: Type.Optional(Type.Array(StatedFigure, { description: 'All that the table publishes beside its NAV.' })),
  positions: Type.Array(ValuedPosition),
  balances: Type.Array(LeafBalance, { description: 'Every other leaf. With the positions they make net assets.' }),
  cash: Type.Array(LeafBalance, { description: 'Those of `balances` that are cash accounts.' }),
  accounts: Type.Array(AccountRow),
  balanced: Type.Boolean({ description: 'Whether the table meets all of its own totals.' }),
  gaps: Type.Array(Gap),
  warnings: Type.Optional(
    Type.Array(Type.Object({ code: Type.String(), message: Type.String() }), {
      description: 'Only on a table that a book keeps: the doubts about its file, which a reading has in its notes.',
    }),
  ),
});
export type ValuationStatement = Static<typeof ValuationStatement>;

/** What a broker's row of cash is. `lending` is a reverse repo, and `borrowing` a repo. */
export const NATURES = [
  'dividend',
  'dividend-tax',
  'coupon',
  'interest',
  'interest-tax',
  'transfer',
  'fee',
  'lending',
  'lending-back',
  'borrowing',
  'borrowing-back',
] as const;
export type Nature = (typeof NATURES)[number];

export const StatedMovement = Type.Object({
  date: BusinessDate,
  amount: Type.String({ description: 'Positive is money in.' }),
  valueDate: date,
  ref: text("The account holder's reference, else the bank's."),
  bankRef: text(),
  narrative: text(),
  purpose: Type.Optional(oneOf(['settlement', ...CASH_PURPOSES])),
  reversal: Type.Optional(Type.Boolean()),
  account: text(),
  currency: text(),
  security: text(),
  quantity: figure,
  nature: Type.Optional(oneOf(NATURES, "Only on a broker's statement, and only where the row's words are clear.")),
  repo: Type.Optional(
    Type.Object(
      { principal: Figure, rate: text('For a year, as a fraction.'), maturity: date },
      { description: 'On the row that opens a repo. The rest of its cash is fees.' },
    ),
  ),
  row,
});
export type StatedMovement = Static<typeof StatedMovement>;

export const CashStatement = Type.Object({
  kind: Type.Literal('cash'),
  source: Source,
  account: orNull(Type.String()),
  currency: orNull(Type.String()),
  opening: orNull(Figure),
  closing: orNull(Figure),
  openingDate: date,
  closingDate: date,
  balanced: orNull(Type.Boolean({ description: 'Null when the file states no balances.' })),
  gap: text('Closing less opening less the movements, when that is not zero.'),
  ...paged,
  movements: Type.Array(StatedMovement),
});
export type CashStatement = Static<typeof CashStatement>;

export const HeldPosition = Type.Object({
  security: Type.String(),
  quantity: Figure,
  name: text(),
  isin: text(),
  face: Type.Optional(Type.Boolean({ description: 'The quantity is a face amount, and not a number of units.' })),
  account: text("The sub-account, where it is not the statement's own."),
  price: figure,
  cost: figure,
  marketValue: figure,
  row,
});
export type HeldPosition = Static<typeof HeldPosition>;

export const HoldingsStatement = Type.Object({
  kind: Type.Literal('holdings'),
  source: Source,
  account: orNull(Type.String()),
  date,
  basis: Type.Optional(oneOf(['traded', 'settled'])),
  changesOnly: Type.Optional(Type.Boolean({ description: 'A security that is not listed may still be held.' })),
  ...paged,
  positions: Type.Array(HeldPosition),
});
export type HoldingsStatement = Static<typeof HoldingsStatement>;

export const StatedTrade = Type.Object({
  date: BusinessDate,
  security: Type.String(),
  side: oneOf(['buy', 'sell']),
  quantity: Figure,
  price: Figure,
  amount: Type.String({ description: 'The gross value.' }),
  fees: Figure,
  net: text('The cash that the file states for the trade. Positive is money in.'),
  accruedInterest: figure,
  multiplier: text('For a contract, the gross value ÷ (quantity × price).'),
  settlementRate: text('For Stock Connect, the rate of the price, which is in HKD, to the amounts, which are in yuan.'),
  name: text(),
  ref: text(),
  orderRef: text(),
  settleDate: date,
  account: text(),
  currency: text(),
  row,
});
export type StatedTrade = Static<typeof StatedTrade>;

export const TradesStatement = Type.Object({
  kind: Type.Literal('trades'),
  source: Source,
  account: text(),
  trades: Type.Array(StatedTrade),
  movements: Type.Array(StatedMovement),
  others: Type.Array(StatedMovement, { description: 'Rows that are no trade and move no cash, such as bonus shares.' }),
  opening: text('The cash before the first row, where the rows have a running balance of one account.'),
  closing: figure,
  gap: text('Closing less opening less the cash of the rows, when that is not zero.'),
});
export type TradesStatement = Static<typeof TradesStatement>;

export const Statement = Type.Union([ValuationStatement, CashStatement, HoldingsStatement, TradesStatement]);
export type Statement = Static<typeof Statement>;

export const Note = Type.Object({
  level: oneOf(['info', 'warning'], 'A warning means that the figures may be wrong or incomplete.'),
  code: Type.String({ examples: ['row-left-out', 'page-missing', 'unbalanced'] }),
  message: Type.String(),
  zh: text('The message in Chinese, where there is one.'),
});
export type Note = Static<typeof Note>;

export const Reading = Type.Object({ statements: Type.Array(Statement), notes: Type.Array(Note) });
export type Reading = Static<typeof Reading>;
