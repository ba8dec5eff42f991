import { type Static, Type } from '@sinclair/typebox';
import { Instant } from '../api/api';
import { CalendarDoubt } from '../calendar-doubt';
import { BusinessDate, Figure, Name, oneOf } from '../primitives';
import { PeriodKind } from '../terms/periods';

const { Optional } = Type;
const Text = Type.String();
const noted = (description: string) => Type.String({ description });

export const PeriodId = Type.String({
  pattern: '^(19|20|21)\\d\\d(-(0[1-9]|1[0-2]|Q[1-4]|H[12]))?$',
  description: 'a period written 2025-03, 2025-Q1, 2025-H1 or 2025',
});
export const PeriodParams = Type.Object({ fund: Name, period: PeriodId });

const named = { id: Text, name: Text, nameZh: Text };
const Agreement = oneOf(['agreed', 'tolerated', 'differs', 'not-checked']);
export type Agreement = Static<typeof Agreement>;

export const StatementLine = Type.Object({
  ...named,
  level: Type.Integer({
    description: '0 is a total or a main heading, and each level below is part of the one above.',
  }),
  manager: Optional(Type.Array(Figure, { description: 'One figure for each column.' })),
  custodian: Optional(Type.Array(Figure)),
  agreement: Agreement,
});
export type StatementLine = Static<typeof StatementLine>;

export const PeriodStatement = Type.Object({
  ...named,
  id: oneOf(['balance-sheet', 'income', 'changes', 'classes']),
  columns: Type.Array(Type.Object(named)),
  lines: Type.Array(StatementLine),
});
export type PeriodStatement = Static<typeof PeriodStatement>;

export const StatementBasis = Type.Object({
  openedAt: noted('The valuation day whose close opens the period.'),
  fromTakeOn: Type.Boolean({ description: 'The book was taken on within the period.' }),
  struckAt: noted("The book's last valuation day on or before the period's end."),
  final: Type.Boolean({ description: 'The book has closed every valuation day of the period.' }),
  statedDays: Type.Array(BusinessDate, { description: 'A valuation table stands for these, so they have no income.' }),
  missingDays: Optional(
    Type.Array(Type.Object({ first: BusinessDate, last: BusinessDate }), {
      description: 'Days that the book went on without. If one would open or close the period, it is not final.',
    }),
  ),
  untied: Type.Array(Type.Object({ check: oneOf(['opening', 'closing', 'changes', 'classes']), gap: Figure }), {
    description: 'The checks against the book that fail. With any, the statements cannot be submitted or signed.',
  }),
  digest: noted('Stands for all of its figures.'),
});
export type StatementBasis = Static<typeof StatementBasis>;

export const PeriodAgreement = Type.Union([...Agreement.anyOf, Type.Literal('balances-only')], {
  description:
    '`balances-only`: the balances agree, but a valuation table stands for some day, so the rest is unknown.',
});
export type PeriodAgreement = Static<typeof PeriodAgreement>;

/** Both books' statements of one period, line by line. */
export const PeriodStatements = Type.Object({
  fund: Text,
  currency: Text,
  period: Text,
  kind: PeriodKind,
  start: BusinessDate,
  end: BusinessDate,
  manager: Optional(StatementBasis),
  custodian: Optional(StatementBasis),
  agreement: PeriodAgreement,
  differingLines: Type.Integer(),
  notes: Type.Array(Type.Object({ en: Text, zh: Text })),
  statements: Type.Array(PeriodStatement),
});
export type PeriodStatements = Static<typeof PeriodStatements>;

export const PeriodAct = Type.Object({
  kind: oneOf(['submitted', 'signed', 'dissented', 'prevailed']),
  by: Text,
  at: Instant,
  note: Optional(Text),
  agreement: PeriodAgreement,
  manager: noted("The digest of the manager's figures at the time."),
  custodian: Optional(Text),
  figures: noted('The SHA-256 of both books’ statements as they were then. `?figures=` reads them.'),
  current: Type.Boolean({ description: 'Whether the figures that it is about are still the same.' }),
});
export type PeriodAct = Static<typeof PeriodAct>;

export const PeriodStatus = oneOf([
  'open',
  'to-submit',
  'submitted',
  'dissented',
  'signed',
  'manager-prevailed',
  'out-of-date',
]);
export type PeriodStatus = Static<typeof PeriodStatus>;

export const SignOff = Type.Object({
  status: PeriodStatus,
  awaits: Optional(oneOf(['manager', 'custodian', 'agreement'])),
  submitBy: Optional(BusinessDate),
  reviewBy: Optional(BusinessDate),
  dueBy: Optional(BusinessDate),
  nextDeadline: Optional(noted('The last day for what is awaited.')),
  submitByDoubt: Optional(CalendarDoubt),
  reviewByDoubt: Optional(CalendarDoubt),
  dueByDoubt: Optional(CalendarDoubt),
  nextDeadlineDoubt: Optional(CalendarDoubt),
  overdue: Type.Boolean(),
  acts: Type.Array(PeriodAct, { description: 'Oldest first.' }),
});
export type SignOff = Static<typeof SignOff>;

export const ServedPeriod = Type.Object({ ...PeriodStatements.properties, ...SignOff.properties });
export type ServedPeriod = Static<typeof ServedPeriod>;

export const PeriodSummary = Type.Omit(ServedPeriod, ['statements', 'notes']);
export type PeriodSummary = Static<typeof PeriodSummary>;
