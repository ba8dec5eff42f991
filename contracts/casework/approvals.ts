import { type Static, Type } from '@sinclair/typebox';
import { Instant, Serial } from '../api/api';
import { changeRequest } from '../api/change-request';
import { Correction, ShownAnswer } from '../books/corrections';
import { RECORD_AREAS } from '../books/record-areas';
import { DUTY_CHANGES } from '../duties/changes';
import { Placing } from '../inbox/inbox';
import { BusinessDate, closed, Name, oneOf, Remark, Side } from '../primitives';
import { PriceChange, PriceEnding } from '../reports/agreed-prices';
import { ErrorCause } from '../reports/publication';
import { CalendarSpan } from '../terms/calendars';
import { Method } from '../terms/methods';
import { Terms } from '../terms/terms';

const EventIds = Type.Array(Name, { minItems: 1, maxItems: 10_000 });
const pairing = { area: oneOf(RECORD_AREAS), managerEvents: EventIds, custodianEvents: EventIds };

/** The changes to a fund that one person asks for and another approves, apart from those of the duties. */
export const CORE_FUND_CHANGES = [
  changeRequest('correction', Correction),
  changeRequest('agree-price', PriceChange),
  changeRequest('end-agreed-price', PriceEnding),
  changeRequest('match', pairing),
  changeRequest('unmatch', { ...pairing, date: BusinessDate }),
  changeRequest('declare-unresolvable', { date: BusinessDate }),
  changeRequest('release', { date: BusinessDate }),
  changeRequest('suspend', { from: BusinessDate }),
  changeRequest('resume', { from: BusinessDate }),
  changeRequest('accept-rebuilt-book', { book: Side }),
  changeRequest('move-method', { method: Method, from: BusinessDate }),
  changeRequest('attribute-error', {
    date: BusinessDate,
    through: Type.Optional(Type.String({ ...BusinessDate, title: 'For every restated day from `date` through this' })),
    cause: ErrorCause,
  }),
] as const;

/** With those that are asked for by sending a document or a file to its own route. */
const CoreChange = Type.Union([
  ...CORE_FUND_CHANGES,
  changeRequest('terms', {
    versions: Type.Array(Terms),
    altersLimits: Type.Optional(Type.Boolean({ description: 'If so, the custodian must approve it.' })),
  }),
  changeRequest('calendar', { spans: Type.Array(CalendarSpan) }),
  changeRequest('upload', {
    upload: Serial,
    action: oneOf(['apply', 'withdraw']),
    book: Type.Optional(Side),
    effect: Type.String(),
  }),
  changeRequest('inbox-batch', {
    book: Side,
    batch: Serial,
    count: Type.Integer(),
    names: Type.Array(Type.String(), { description: 'The first of them. `GET /v1/inbox/files?batch=` has all.' }),
  }),
  changeRequest('inbox-file', { book: Side, file: Serial, name: Type.String(), placing: Placing }),
]);
export type CoreChange = Static<typeof CoreChange>;

export const Change = Type.Union([...CoreChange.anyOf, ...DUTY_CHANGES]);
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
