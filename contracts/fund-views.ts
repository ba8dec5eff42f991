import { type Static, type TSchema, Type } from '@sinclair/typebox';
import { Instant, Serial } from './api';
import { Waiting } from './closed-day';
import { BusinessDate, Figure, Side } from './primitives';
import { Publication } from './publication';
import { ClassReport, DayReport, Level, NotChecked, Outcome } from './report';

const perBook = <T extends TSchema>(schema: T) => Type.Object({ manager: schema, custodian: schema });

const BookStatus = Type.Object({
  closedThrough: Type.Optional(BusinessDate),
  waiting: Type.Optional(Waiting),
  refusedEvents: Type.Integer({ description: 'Refused events of this fund that are not yet dealt with.' }),
});

/** What a report comes to, small enough to list. */
export const ReportSummary = Type.Object({
  version: Serial,
  bookVersions: perBook(Serial),
  reconciledAt: Instant,
  level: Level,
  difference: Figure,
  unexplained: Figure,
  openBreaks: Type.Integer(),
  rootCauses: Type.Integer(),
  largestCauses: Type.Array(
    Type.Object({ id: Type.String(), summary: Type.String(), summaryZh: Type.String(), effect: Figure }),
  ),
  classes: Type.Array(ClassReport),
  notChecked: Type.Optional(Type.Array(NotChecked)),
  deferred: Type.Optional(Type.Integer({ description: 'How many differences wait for their area to be due.' })),
});
export type ReportSummary = Static<typeof ReportSummary>;

const standing = {
  stale: Type.Boolean({ description: 'A book has changed since this report, and the next is not ready.' }),
  deadline: Type.Optional(Instant),
  publication: Type.Optional(
    Type.Object({ at: Instant, basis: Publication.properties.basis, restatements: Type.Integer() }),
  ),
};

export const DayStatus = Type.Object({
  fund: Type.String(),
  date: BusinessDate,
  outcome: Outcome,
  ...standing,
  lacks: Type.Array(Side, { description: 'The books that have not closed the day.' }),
  suspended: Type.Boolean(),
  report: Type.Optional(ReportSummary),
});
export type DayStatus = Static<typeof DayStatus>;

export const ServedReport = Type.Object({
  ...DayReport.properties,
  version: Serial,
  bookVersions: perBook(Serial),
  ...standing,
  refusedEvents: Type.Integer({
    description: 'Refused events of this fund that are not yet dealt with, in both books.',
  }),
});
export type ServedReport = Static<typeof ServedReport>;

export const FundStatus = Type.Object({
  fund: Type.String(),
  name: Type.Optional(Type.String()),
  books: perBook(BookStatus),
  warnings: Type.Array(Type.String()),
  day: Type.Optional(Type.Object(DayStatus.properties, { description: 'The latest day that is reported or due.' })),
});
export type FundStatus = Static<typeof FundStatus>;

/** The outcome of a fund's latest day, or `no-day` before it has one. */
export const FundState = Type.Union([...Outcome.anyOf, Type.Literal('no-day')]);
export type FundState = Outcome | 'no-day';

export const Overview = Type.Object({
  funds: Type.Array(Type.Object({ state: FundState, count: Type.Integer() }), { description: 'Worst first.' }),
  waitingApprovals: Type.Integer(),
});
export type Overview = Static<typeof Overview>;

export const AuditRecord = Type.Object({
  fund: Type.String({ description: 'Each fund has a chain. The one with no name holds what concerns them all.' }),
  seq: Serial,
  at: Instant,
  actor: Type.String(),
  kind: Type.String(),
  subject: Type.String(),
  detail: Type.Unknown(),
  hash: Type.String(),
});
export type AuditRecord = Static<typeof AuditRecord>;
