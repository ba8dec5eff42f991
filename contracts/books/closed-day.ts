import { type Static, Type } from '@sinclair/typebox';
import { StatedTable } from '../events/events';
import { ActionKind } from '../events/instruments';
import { BusinessDate, Figure, oneOf } from '../primitives';
import { Method } from '../terms/methods';
import { BookState } from './book-state';
import { DayRecords } from './records';

export * from './book-state';

const { Optional } = Type;

export const JournalEntry = Type.Object({
  kind: oneOf([
    'take-on',
    'stated',
    'trade',
    'cash',
    'units',
    'cost-of-sales',
    'valuation',
    'fee-accrual',
    'interest',
    'cash-interest',
    'entitlement',
    'exchange',
    'expense',
    'distribution',
    'equalisation',
    'netting',
    'side-pocket',
    'reclassification',
  ]),
  event: Type.String(),
  subject: Type.String({ description: 'The reference, security or accrual day that the entry is about.' }),
  lines: Type.Array(
    Type.Object({
      code: Type.String(),
      detail: Type.String(),
      amount: Type.String({ description: "In the fund's currency. Positive is a debit." }),
      currency: Optional(Type.String()),
      local: Optional(Type.String({ description: 'The amount in `currency`.' })),
    }),
  ),
});
export type JournalEntry = Static<typeof JournalEntry>;

export const Entitlement = Type.Object(
  {
    security: Type.String(),
    kind: Type.Union([...ActionKind.anyOf, ...oneOf(['coupon', 'repayment', 'maturity', 'unlock']).anyOf]),
    event: Type.String({ description: 'The action, or the definition of the instrument.' }),
    held: Figure,
    quantities: Type.Array(Type.Object({ security: Type.String(), quantity: Figure })),
    amounts: Type.Array(Type.Object({ amount: Figure, currency: Type.String(), payDate: BusinessDate })),
  },
  { description: 'What a holding gave or became, with no trade.' },
);
export type Entitlement = Static<typeof Entitlement>;

export const FLAG_CODES = [
  'oversale',
  'overdraft',
  'stale-price',
  'missing-price',
  'zero-price',
  'over-redemption',
  'contradiction',
  'unbooked-event',
  'set-aside',
  'calendar-ending',
  'stale-rate',
  'agreed-price',
  'wrong-way',
  'locked-sale',
  'past-maturity',
  'margin-shortfall',
  'one-leg-exchange',
  'suspension-threshold',
  'stated-value',
  'settle-date',
  'settles-far',
  'distribution-over-profit',
  'distribution-below-par',
  'distribution-amount',
  'distribution-late',
  'distribution-one-currency',
  'reinvestment-not-allowed',
  'pocket-overdrawn',
  'pocket-not-held',
  'repeated-ref',
  'repeated-later',
  'event-count',
  'calendar-provisional',
  'days-missing',
  'cash-unexplained',
  'cash-not-owed',
  'reference-drafted',
] as const;

export const BookFlag = Type.Object({
  code: oneOf(FLAG_CODES),
  subject: Type.String(),
  value: Type.String({ description: 'The figure, date or event id that the flag turns on.' }),
});
export type BookFlag = Static<typeof BookFlag>;

export const ClosedDay = Type.Object({
  fund: Type.String(),
  date: BusinessDate,
  previousDate: Optional(Type.String({ description: "The book's last day before this one. Take-on has none." })),
  termsDigest: Type.String({ description: 'Identifies the terms that the day was valued under.' }),
  method: Method,
  stated: Optional(Type.Boolean({ description: 'A valuation table stands for the day, so it has no records.' })),
  /** The valuation table that stands for the day, or that the book was taken on from, as it was read. */
  table: Optional(StatedTable),
  state: BookState,
  records: DayRecords,
  entitlements: Optional(Type.Array(Entitlement)),
  closingEntries: Type.Array(JournalEntry, { description: 'The entries that do not follow from one record.' }),
  flags: Type.Array(BookFlag),
  notes: Optional(Type.Array(BookFlag, { description: 'What the feed noticed, and no figure rests on.' })),
});
export type ClosedDay = Static<typeof ClosedDay>;

export const Waiting = Type.Object({
  code: oneOf([
    'terms',
    'take-on',
    'day-closed',
    'events',
    'calendar',
    'fault',
    'reference-data',
    'rate',
    'price',
    'date',
  ]),
  date: Optional(BusinessDate),
  reason: Type.String(),
});
export type Waiting = Static<typeof Waiting>;
