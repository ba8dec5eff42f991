import { type Static, Type } from '@sinclair/typebox';
import { AnyRecord } from '../books/records';
import { BusinessDate, closed, Figure, Name, oneOf, Remark } from '../primitives';
import { Break, Difference } from '../reports/report';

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
