import type { Generated, Selectable } from 'kysely';
import type { Approval } from '../../../../contracts/casework/approvals';
import type { BreakStatus } from '../../../../contracts/casework/breaks';
import type { Side } from '../../../../contracts/primitives';
import type { ErrorCause } from '../../../../contracts/reports/publication';
import type { Area, Outcome } from '../../../../contracts/reports/report';
import type { MarketTables } from '../../../../shared/book/stored/market-day';
import type { QueueColumns } from '../../../../shared/platform/service/fund-queue';
import type { CommonTables } from '../../../../shared/platform/store/common-tables';
import type { InboxTables } from './inbox-tables';
import type { UploadTables } from './upload-tables';

/** The `fund` of whatever concerns no one fund. */
export const NO_FUND = '';

/** The core's tables. A duty adds its own by declaration merging, so the core alone cannot name them. */
export interface ReconcilerTables extends CommonTables, MarketTables, UploadTables, InboxTables {
  funds: QueueColumns & {
    /** When its first terms were set. Days whose deadline was earlier are history, and alert no one. */
    since: number | null;
    /** The last day that has been given a row in `days` because it fell due. */
    watched_through: string;
    suspensions: string;
    /** Its place in the lists of funds. Lower is worse. */
    urgency: number;
    /** The day that its urgency comes from. */
    worst_day: string | null;
  };
  /** What each book last said. `digest` is its newest day, and `adopted` the newest whose whole history is here. */
  books: {
    fund: string;
    side: Side;
    stamp: number;
    digest: string;
    adopted: string;
    closed_through: string;
    waiting: string | null;
    refusals: number;
    refusals_stamp: number;
    /** Its events that are dated far ahead, if any. */
    ahead: string | null;
    ahead_stamp: number;
  };
  /** How many of a fund's events each book held when it last had closed all that it could. */
  book_counts: {
    fund: string;
    side: Side;
    events: number;
    /** While a correction of both books is being booked: how many this one will hold once it has its part. */
    awaited: number;
    /** How many it held at its newest message, also while it is closing days. */
    last_reported: Generated<number>;
    /** Set from when that fell: its last day and net assets until then. */
    before_rebuild: string | null;
  };
  book_days: {
    fund: string;
    side: Side;
    digest: string;
    previous_digest: string;
    /** The market that its state names, if any. */
    market: string | null;
    date: string;
    version: number;
    stands: number;
    state: Buffer;
    activity: Buffer;
  };
  /** Working state. A row is here exactly while its day's reconciliation holds. */
  carries: { fund: string; date: string; body: Buffer };
  reports: {
    fund: string;
    date: string;
    version: number;
    digest: string;
    summary: string;
    body: Buffer;
    matches: Buffer;
  };
  /** Where each day stands. The reports and the audit trail are the record; this is the index to them. */
  days: {
    fund: string;
    date: string;
    version: number | null;
    report_outcome: Outcome | null;
    stale: number;
    state: 'pending' | 'held' | 'published';
    /** 1 while the day has to be looked at whenever the fund is. */
    watch: number;
    deadline: number | null;
    /** The time, basis and unit NAVs of its publication, and the number of restatements. */
    published: string | null;
    error_cause: ErrorCause | null;
    /** Set from a restatement until its cause is attributed. Days with one value are one alert. */
    error_since: number | null;
  };
  breaks: {
    id: string;
    fund: string;
    area: Area;
    key: string;
    root: number;
    first_seen: string;
    last_seen: string;
    /** `new` until the fund has caught up, so that a restatement in progress shows nothing half done. */
    status: BreakStatus | 'new';
    /** 1 from when a day is reconciled or rewound until `settleBreaks` has worked out its status again. */
    touched: number;
    /** What the break is made of now, and what it was made of when its status was last settled. */
    fingerprint: string;
    settled_fingerprint: string;
    effect: string | null;
    revision: number;
    assignee: string | null;
    reason_code: string | null;
    accepted_until: string | null;
    body: string;
  };
  audit: {
    fund: string;
    seq: number;
    at: number;
    actor: string;
    kind: string;
    subject: string;
    detail: string;
    hash: string;
  };
  attachments: { digest: string; body: Buffer };
  approvals: {
    id: Generated<number>;
    fund: string;
    kind: string;
    /** The day or the break that it is about. */
    subject: string;
    /** What it was asked on. If that has changed by the time of approval, the request is stale. */
    basis: string;
    change: string;
    status: Approval['status'];
    requested_by: string;
    requested_at: number;
    decided_by: string | null;
    decided_at: number | null;
    /** Set if the second person must be that side's operator. */
    approver: Side | null;
    /** Of a correction: what the asker could see of each book, and what each book has answered. */
    seen: string | null;
    answers: string | null;
    /** Set while a book's answer is awaited: when to send again, or 0 if its turn has not come. */
    send_at: number | null;
  };
  /** The answers to requests that came with an Idempotency-Key. */
  answers: { actor: string; key: string; request: string; answer: string; at: number };
  /** What is wrong now, a row for each fund and subject. Rows with one `bundle` make one alert. */
  conditions: { fund: string; subject: string; bundle: string; body: string };
  condition_changes: { id: Generated<number>; bundle: string; due_at: number };
  alerts: {
    id: Generated<number>;
    bundle: string;
    status: 'firing' | 'resolved';
    started_at: number;
    changed_at: number;
    conditions: string;
  };
  alert_funds: { alert: number; fund: string };
  /** The outbox of alerts. */
  deliveries: {
    id: Generated<number>;
    alert: number;
    channel: string;
    notice: string;
    status: 'waiting' | 'delivered' | 'failed';
    attempts: number;
    due_at: number | null;
    attempted_at: number | null;
    error: string | null;
  };
}

export type RowOf<Table extends keyof ReconcilerTables> = Selectable<ReconcilerTables[Table]>;
