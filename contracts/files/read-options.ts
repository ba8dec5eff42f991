import { type Static, Type } from '@sinclair/typebox';
import { BusinessDate, Name, oneOf } from '../primitives';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];
export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];
export const DELIMITERS = ['comma', 'semicolon', 'tab', 'pipe'] as const;
export const LIST_KINDS = ['trades', 'cash', 'holdings'] as const;
export type ListKind = (typeof LIST_KINDS)[number];

const closed = { additionalProperties: false };
const header = Type.Optional(Name);
const words = Type.Optional(Type.Array(Name, { maxItems: 100 }));

const Columns = Type.Object(
  {
    date: header,
    settleDate: header,
    security: header,
    name: header,
    market: header,
    side: header,
    business: header,
    quantity: header,
    price: header,
    amount: header,
    fees: words,
    interest: header,
    net: header,
    moneyIn: header,
    moneyOut: header,
    direction: header,
    balance: header,
    cost: header,
    marketValue: header,
    ref: header,
    orderRef: header,
    account: header,
    currency: header,
    narrative: header,
  },
  { ...closed, description: 'For each field, the header of the column that holds it. Fees may be in several.' },
);

const settings = {
  dateOrder: Type.Optional(oneOf(DATE_ORDERS)),
  decimalMark: Type.Optional(oneOf(DECIMAL_MARKS)),
  delimiter: Type.Optional(oneOf(DELIMITERS)),
  encoding: Type.Optional(Name),
  sheet: Type.Optional(Name),
  account: Type.Optional(Name),
  currency: Type.Optional(Type.String({ pattern: '^[A-Z]{3}$', description: 'a currency code such as "CNY"' })),
};

/** A layout that Twinbook does not know. Columns that it does not name are not read. */
export const ColumnMapping = Type.Object(
  {
    kind: oneOf(LIST_KINDS),
    columns: Columns,
    words: Type.Optional(
      Type.Object({ buy: words, sell: words, other: words, moneyIn: words, moneyOut: words }, closed),
    ),
    ...settings,
  },
  closed,
);
export type ColumnMapping = Static<typeof ColumnMapping>;

/** Says how to read an ambiguous file. An option wins over the mapping's own. */
export const ReadOptions = Type.Object(
  {
    ...settings,
    date: Type.Optional(BusinessDate),
    kind: Type.Optional(oneOf(LIST_KINDS)),
    mapping: Type.Optional(ColumnMapping),
  },
  closed,
);
export type ReadOptions = Static<typeof ReadOptions>;
