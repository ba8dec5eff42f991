import { type Static, type TProperties, Type } from '@sinclair/typebox';
import { Instant, Serial } from '../api/api';
import { Waiting } from '../books/closed-day';
import { Correction, ShownAnswer } from '../books/corrections';
import { RECORD_AREAS } from '../books/record-areas';
import { AnyRecord } from '../books/records';
import { NoticeFields } from '../duties/authorisations';
import { ConsentChange, ListChange, RulingChange, SignOffChange } from '../duties/limit-cases';
import { BookEvent } from '../events/events';
import { BusinessDate, closed, Figure, Name, oneOf, Remark, Side } from '../primitives';
import { PriceChange, PriceEnding } from '../reports/agreed-prices';
import { ErrorCause, Restatement } from '../reports/publication';
import { Break, ClassReport, Difference, Outcome } from '../reports/report';
import { CalendarSpan } from '../terms/calendars';
import { Method } from '../terms/methods';
import { Terms } from '../terms/terms';

export const REASON_CODES = [
  'timing',
  'missing-record',
  'duplicate',
  'wrong-figure',
  'price-source',
  'rounding',
  'method',
  'other',
] as const;

/** `closed`: its counterpart came on a later day. `corrected`: a restatement removed it from every day. */
export const BREAK_STATUSES = ['open', 'accepted', 'closed', 'corrected'] as const;
export const BreakStatus = oneOf(BREAK_STATUSES);
export type BreakStatus = Static<typeof BreakStatus>;

export const TrackedBreak = Type.Object({
  ...Break.properties,
  fund: Type.String(),
  summaryZh: Type.String(),
  status: BreakStatus,
  lastSeen: BusinessDate,
  effect: Type.Optional(Figure),
  revision: Type.Integer({ description: 'Send it back with an action. It grows whenever the break changes.' }),
  assignee: Type.Optional(Type.String()),
  reasonCode: Type.Optional(oneOf(REASON_CODES)),
  acceptedUntil: Type.Optional(BusinessDate),
  ageDays: Type.Integer({ description: 'Working days since it was first seen.' }),
  escalation: Type.Integer({ description: "0, then 1 at the terms' `escalateAfterDays` and 2 at twice that." }),
});
export type TrackedBreak = Static<typeof TrackedBreak>;

export const BreakAction = Type.Union([
  closed({ action: Type.Literal('assign'), assignee: Type.Union([Name, Type.Null()]) }),
  closed({ action: Type.Literal('comment'), text: Remark }),
  closed({ action: Type.Literal('reason'), code: oneOf(REASON_CODES) }),
  closed({ action: Type.Literal('accept'), until: BusinessDate, text: Remark }),
  closed({ action: Type.Literal('reopen'), text: Type.Optional(Remark) }),
]);
export type BreakAction = Static<typeof BreakAction>;

export const BreakRevision = closed({ id: Name, revision: Type.Integer({ minimum: 0, maximum: 2 ** 31 }) });

export const BreakMessage = Type.Object(
  {
    id: Type.String({ description: 'The same on every delivery of this message.' }),
    type: oneOf(['break.opened', 'break.changed', 'break.closed', 'break.corrected']),
    fund: Type.String(),
    date: BusinessDate,
    effect: Type.Optional(Figure),
    break: Type.Omit(Break, ['records'], { description: 'Each list is cut at 200 entries; REST has them whole.' }),
  },
  { title: 'break', description: 'A break opened, its records or difference changed, or it ended.' },
);
export type BreakMessage = Static<typeof BreakMessage>;

const EventIds = Type.Array(Name, { minItems: 1, maxItems: 10_000 });
const pairing = { area: oneOf(RECORD_AREAS), managerEvents: EventIds, custodianEvents: EventIds };
const request = <K extends string, P extends TProperties>(kind: K, fields: P) =>
  closed({ kind: Type.Literal(kind), ...fields, reason: Remark });

/** A change that one person asks for and another approves. */
export const FundChange = Type.Union([
  request('correction', Correction),
  request('agree-price', PriceChange),
  request('end-agreed-price', PriceEnding),
  request('match', pairing),
  request('unmatch', { ...pairing, date: BusinessDate }),
  request('declare-unresolvable', { date: BusinessDate }),
  request('release', { date: BusinessDate }),
  request('waive-register', { date: BusinessDate }),
  request('suspend', { from: BusinessDate }),
  request('resume', { from: BusinessDate }),
  request('accept-rebuilt-book', { book: Side }),
  request('move-method', { method: Method, from: BusinessDate }),
  request('list', ListChange),
  request('consent', ConsentChange),
  request('ruling', RulingChange),
  request('sign-off', SignOffChange),
  request('authorisation', NoticeFields),
  request('instruction', { instruction: Name, action: oneOf(['release', 'recall']) }),
  request('attribute-error', {
    date: BusinessDate,
    through: Type.Optional(Type.String({ ...BusinessDate, title: 'For every restated day from `date` through this' })),
    cause: ErrorCause,
  }),
]);

export const Change = Type.Union([
  ...FundChange.anyOf,
  request('terms', {
    versions: Type.Array(Terms),
    altersLimits: Type.Optional(Type.Boolean({ description: 'If so, the custodian must approve it.' })),
  }),
  request('calendar', { spans: Type.Array(CalendarSpan) }),
  request('upload', {
    upload: Serial,
    action: oneOf(['apply', 'withdraw']),
    book: Type.Optional(Side),
    effect: Type.String(),
  }),
]);
export type Change = Static<typeof Change>;

export const ApprovalStatus = oneOf(['waiting', 'approved', 'rejected', 'stale', 'lapsed', 'refused']);

export const Approval = Type.Object({
  id: Serial,
  fund: Type.String({ description: 'Empty for a calendar.' }),
  change: Change,
  status: ApprovalStatus,
  requestedBy: Type.String(),
  requestedAt: Instant,
  decidedBy: Type.Optional(Type.String()),
  decidedAt: Type.Optional(Instant),
  approver: Type.Optional(Type.Union(Side.anyOf, { description: "Set if only that side's operator may approve." })),
  answers: Type.Optional(
    Type.Array(ShownAnswer, { description: 'Of an approved correction: what each book has done with it.' }),
  ),
  mayApprove: Type.Boolean({ description: 'Whether the caller may approve it now.' }),
});
export type Approval = Static<typeof Approval>;

export const Verdict = closed({ text: Type.Optional(Remark) });

export const Preview = Type.Object({
  days: Type.Array(
    Type.Object({
      date: BusinessDate,
      outcome: Outcome,
      openBreaks: Type.Integer(),
      difference: Figure,
      before: Type.Array(ClassReport),
      classes: Type.Array(ClassReport),
      remains: Type.Optional(Type.Boolean({ description: 'A break that was named would still be open.' })),
    }),
    { description: 'Each day from the first that the events touch, as it would be.' },
  ),
  restates: Type.Optional(
    Type.Array(Type.Object({ date: BusinessDate, grades: Restatement.properties.grades }), {
      description: 'The published days that would be restated.',
    }),
  ),
  waits: Type.Optional(Type.Object(Waiting.properties, { description: 'Where and why the book would stop.' })),
});
export type Preview = Static<typeof Preview>;

export const Proposal = Type.Object({
  book: Side,
  events: Type.Array(BookEvent),
  otherBookEvents: Type.Optional(Type.Array(BookEvent)),
  breaks: Type.Array(Type.String()),
  preview: Preview,
});
export type Proposal = Static<typeof Proposal>;

export const Suggestion = Type.Object({
  score: Type.Integer({ description: 'From 0 to 100.' }),
  agrees: Type.Boolean({ description: 'The figures are equal, so pairing them makes a match and not one break.' }),
  breaks: Type.Array(Type.String()),
  managerEvents: Type.Array(Type.String()),
  custodianEvents: Type.Array(Type.String()),
  records: Type.Object({ manager: Type.Array(AnyRecord), custodian: Type.Array(AnyRecord) }),
  differences: Type.Array(Difference),
});
export type Suggestion = Static<typeof Suggestion>;
