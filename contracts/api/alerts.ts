import { type Static, Type } from '@sinclair/typebox';
import { BusinessDate, oneOf } from '../primitives';

/** From least to most urgent. */
export const SEVERITIES = ['info', 'warning', 'critical'] as const;
export const Severity = oneOf(SEVERITIES);
export type Severity = Static<typeof Severity>;

export const ALERT_REASONS = [
  'feed-missing',
  'deadline-near',
  'deadline-missed',
  'valuation-suspended',
  'suspension-threshold',
  'nav-difference',
  'manager-prevailed',
  'break-aged',
  'certificates-unchecked',
  'distribution-to-review',
  'distribution-unreviewed',
  'distribution-due',
  'limit-breached',
  'limit-reply-late',
  'limit-cure-due',
  'limit-reportable',
  'limit-not-evaluated',
  'limit-books-differ',
  'fee-overdue',
  'fee-wrong-payment',
  'fee-differs',
  'statements-due',
  'statements-overdue',
  'statements-differ',
  'statements-restated',
  'events-refused',
  'register-missing',
  'register-differs',
  'large-holder',
  'calendar-ending',
  'fund-stopped',
  'instruction-stopped',
  'instruction-late',
  'instruction-unreadable',
  'settlement-shortfall',
  'funding-missed',
  'cash-short',
  'receivable-overdue',
  'oversale',
  'nav-restated',
  'cannot-publish',
  'dated-ahead',
  'records-repeated',
  'calendar-provisional',
  'correction-refused',
  'earlier-nav-disputed',
  'events-in-doubt',
  'book-lost-events',
  'topic-replaced',
  'files-waiting',
  'same-file',
  'inbox-unreachable',
  'test',
] as const;
export const AlertReason = oneOf(ALERT_REASONS);
export type AlertReason = Static<typeof AlertReason>;

/** What on-call is told. Every notice about one alert has the same `id`. */
export const AlertNotice = Type.Object({
  id: Type.String(),
  status: oneOf(['firing', 'resolved']),
  severity: Severity,
  reasons: Type.Array(AlertReason),
  title: Type.String(),
  details: Type.Array(Type.String(), { description: 'The root causes and other facts, a line each.' }),
  funds: Type.Array(Type.String()),
  date: Type.Optional(BusinessDate),
  link: Type.String(),
  startedAt: Type.String({ description: 'ISO 8601.' }),
  changedAt: Type.String({ description: 'ISO 8601.' }),
});
export type AlertNotice = Static<typeof AlertNotice>;

export const DeliveryStatus = oneOf(['waiting', 'delivered', 'failed']);

export const AlertDelivery = Type.Object({
  id: Type.Integer(),
  channel: Type.String(),
  status: DeliveryStatus,
  attempts: Type.Integer(),
  attemptedAt: Type.Optional(Type.String()),
  nextAttemptAt: Type.Optional(Type.String()),
  error: Type.Optional(Type.String()),
  notice: AlertNotice,
});
export type AlertDelivery = Static<typeof AlertDelivery>;

export const ChannelSummary = Type.Object({
  name: Type.String(),
  kind: Type.String(),
  funds: Type.Optional(Type.Array(Type.String())),
  minSeverity: Type.Optional(Severity),
});
