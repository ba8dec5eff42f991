import { type Static, type TSchema, Type } from '@sinclair/typebox';
import { AlertReason } from '../api/alerts';
import { Instant, Serial } from '../api/api';
import { Waiting } from '../books/closed-day';
import { DatedAhead } from '../books/dated-ahead';
import { CalendarDoubt } from '../calendar-doubt';
import { BusinessDate, Figure, Side } from '../primitives';
import { TABLE_FIELDS } from './causes';
import { Publication, Restated } from './publication';
import { ClassReport, DayReport, Level, NotChecked, Outcome } from './report';

const perBook = <T extends TSchema>(schema: T) => Type.Object({ manager: schema, custodian: schema });

const BookStatus = Type.Object({
  closedThrough: Type.Optional(BusinessDate),
  waiting: Type.Optional(Waiting),
  refusedEvents: Type.Integer({ description: 'Refused events of this fund that are not yet dealt with.' }),
  datedAhead: Type.Optional(DatedAhead),
  marketDatedAhead: Type.Optional(
    Type.Object(DatedAhead.properties, { description: 'The same of events with no fund.' }),
  ),
});

/** A report's main figures, for lists of days. */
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
    Type.Object({
      id: Type.String(),
      summary: Type.String(),
      summaryZh: Type.String(),
      effect: Figure,
      cause: TABLE_FIELDS.cause,
      trend: TABLE_FIELDS.trend,
      expected: TABLE_FIELDS.expected,
    }),
  ),
  disputedFigures: Type.Optional(
    Type.Array(Type.String(), {
      description:
        "The keys of the breaks that hold up publication though no class is graded for them, such as a money fund's `incomePer10k`.",
    }),
  ),
  classes: Type.Array(ClassReport),
  notChecked: Type.Optional(Type.Array(NotChecked)),
  deferred: Type.Optional(Type.Integer({ description: 'How many differences wait for their area to be due.' })),
  repeated: Type.Optional(Type.Boolean({ description: 'Its flags say that records may be booked twice.' })),
  referenceDifferences: Type.Optional(Type.Integer({ description: 'How many items its `referenceReview` has.' })),
});
export type ReportSummary = Static<typeof ReportSummary>;

const standing = {
  stale: Type.Boolean({ description: 'A book has changed since this report, and the next is not ready.' }),
  deadline: Type.Optional(Instant),
  feedDeadline: Type.Optional(Instant),
  deadlineDoubt: Type.Optional(CalendarDoubt),
  restated: Type.Optional(Restated),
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

/**
 * The outcome of a fund's worst day that still needs someone, or `no-day` before it has one. `restated` is a day whose
 * error awaits its cause, and `cannot-publish` a fund that has stopped, or lacks terms or a take-on.
 */
export const FundState = Type.Union([
  ...Outcome.anyOf,
  Type.Literal('no-day'),
  Type.Literal('restated'),
  Type.Literal('repeated'),
  Type.Literal('cannot-publish'),
]);
export type FundState = Outcome | 'no-day' | 'restated' | 'repeated' | 'cannot-publish';

export const FundStatus = Type.Object({
  fund: Type.String(),
  name: Type.Optional(Type.String()),
  state: Type.Unsafe<FundState>(FundState),
  books: perBook(BookStatus),
  warnings: Type.Array(Type.String()),
  troubles: Type.Array(
    Type.Object({
      reasons: Type.Array(AlertReason),
      date: Type.Optional(BusinessDate),
      details: Type.Array(Type.String()),
    }),
    {
      description: 'The warnings, each with the reasons of its alert.',
    },
  ),
  day: Type.Optional(Type.Object(DayStatus.properties, { description: 'The latest day that is reported or due.' })),
  worstDay: Type.Optional(
    Type.Object(DayStatus.properties, { description: 'The worst of the latest day and those that need someone.' }),
  ),
  unpublishedDays: Type.Integer({ description: 'How many days are pending or held, and have no published NAV.' }),
  unattributedDays: Type.Integer({ description: 'How many restated days await the cause of their error.' }),
});
export type FundStatus = Static<typeof FundStatus>;

/** The inbox's files that are not yet dealt with. */
export const InboxCounts = Type.Object({
  received: Type.Integer(),
  toApprove: Type.Integer(),
  waiting: Type.Integer(),
  sourcesDown: Type.Array(Type.Object({ source: Type.String(), reason: Type.String() }), {
    description: 'The folders and mailboxes that cannot be read. Shown to users who have all funds.',
  }),
});
export type InboxCounts = Static<typeof InboxCounts>;

export const Overview = Type.Object({
  funds: Type.Array(Type.Object({ state: FundState, count: Type.Integer() }), {
    description: 'Worst first. `cannot-publish` and `restated` are listed only while a fund is in them.',
  }),
  waitingApprovals: Type.Integer(),
  inbox: Type.Optional(InboxCounts),
  marketDatedAhead: Type.Partial(perBook(DatedAhead), {
    description: "Each book's events of no fund that are dated far ahead.",
  }),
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
