import type { Generated, Selectable } from 'kysely';
import type { Approval, BreakStatus } from '../../../../contracts/casework/casework';
import type { Side } from '../../../../contracts/primitives';
import type { ErrorCause } from '../../../../contracts/reports/publication';
import type { Area, Outcome } from '../../../../contracts/reports/report';
import { MARKET_TABLES_1, type MarketTables } from '../../../../shared/book/stored/market-day';
import type { QueueColumns } from '../../../../shared/platform/service/fund-queue';
import { COMMON_TABLES_1, COMMON_TABLES_2, type CommonTables } from '../../../../shared/platform/store/common-tables';
import { INSTRUCTION_TABLES_1, INSTRUCTION_TABLES_2, type InstructionTables } from '../../duties/instructions/tables';
import { LIMIT_TABLES_1, type LimitTables } from '../../duties/limits/tables';
import { PERIOD_TABLES_1, type PeriodTables } from '../../duties/periods/tables';
import { REGISTER_TABLES_1, type RegisterTables } from '../../duties/register/tables';
import { PUBLISHING_TABLES_2 } from './publishing-tables';
import { UPLOAD_TABLES_1, type UploadTables } from './upload-tables';

/** The `fund` of whatever concerns no one fund. */
export const NO_FUND = '';

export interface ReconcilerTables
  extends CommonTables,
    InstructionTables,
    LimitTables,
    MarketTables,
    RegisterTables,
    UploadTables,
    PeriodTables {
  funds: QueueColumns & {
    /** When its first terms were set. Days whose deadline was earlier are history, and alert no one. */
    since: number | null;
    /** The last day that has been given a row in `days` because it fell due. */
    watched_through: string;
    suspensions: string;
    /** Lower is worse. */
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
    /** 1 while its status may be out of date. */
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

export const RECONCILER_MIGRATIONS = [
  `${COMMON_TABLES_1}
  ${REGISTER_TABLES_1}
  ${INSTRUCTION_TABLES_1}
  ${UPLOAD_TABLES_1}
  ${LIMIT_TABLES_1}
  ${MARKET_TABLES_1}
  ${PERIOD_TABLES_1}
  create table funds (fund TEXT primary key, due_at INT, faults INT not null, since INT, watched_through TEXT not null,
    suspensions TEXT not null, urgency INT not null);
  create index funds_by_due on funds (due_at) where due_at is not null;
  create index funds_by_urgency on funds (urgency, fund);
  create table books (fund TEXT not null, side TEXT not null, stamp INT not null, digest TEXT not null,
    adopted TEXT not null, closed_through TEXT not null, waiting TEXT, refusals INT not null,
    refusals_stamp INT not null, primary key (fund, side));
  create table book_days (fund TEXT not null, side TEXT not null, digest TEXT not null, previous_digest TEXT not null,
    market TEXT, date TEXT not null, version INT not null, stands INT not null, state BYTES not null,
    activity BYTES not null, primary key (fund, side, digest));
  create unique index book_days_standing on book_days (fund, side, date) where stands = 1;
  create table carries (fund TEXT not null, date TEXT not null, body BYTES not null, primary key (fund, date));
  create table reports (fund TEXT not null, date TEXT not null, version INT not null, digest TEXT not null,
    summary TEXT not null, body BYTES not null, matches BYTES not null, primary key (fund, date, version));
  create table days (fund TEXT not null, date TEXT not null, version INT, report_outcome TEXT, stale INT not null,
    state TEXT not null, watch INT not null, deadline INT, published TEXT, error_cause TEXT, primary key (fund, date));
  create index days_watched on days (fund, date) where watch = 1;
  create table breaks (id TEXT primary key, fund TEXT not null, area TEXT not null, key TEXT not null,
    root INT not null, first_seen TEXT not null, last_seen TEXT not null, status TEXT not null, touched INT not null,
    fingerprint TEXT not null, settled_fingerprint TEXT not null, effect TEXT, revision INT not null, assignee TEXT,
    reason_code TEXT, accepted_until TEXT, body TEXT not null);
  create index breaks_by_age on breaks (status, first_seen, id);
  create index breaks_by_kind on breaks (status, root, area, first_seen, id);
  create index breaks_by_area on breaks (status, area, first_seen, id);
  create index breaks_by_key on breaks (key, status, first_seen, id);
  create index breaks_by_assignee on breaks (assignee, first_seen, id) where assignee is not null;
  create index breaks_of_fund on breaks (fund, status, first_seen, id);
  create index breaks_by_last_seen on breaks (fund, last_seen);
  create index breaks_touched on breaks (fund) where touched = 1;
  create table audit (fund TEXT not null, seq INT not null, at INT not null, actor TEXT not null, kind TEXT not null,
    subject TEXT not null, hash TEXT not null, detail TEXT not null, primary key (fund, seq));
  create index audit_by_subject on audit (fund, subject, seq);
  create index audit_by_time on audit (at, fund, seq);
  create unique index published_once on audit (fund, subject) where kind = 'nav.published';
  create table attachments (digest TEXT primary key, body BYTES not null);
  create table approvals (id SERIAL, fund TEXT not null, kind TEXT not null, subject TEXT not null, basis TEXT not null,
    status TEXT not null, requested_by TEXT not null, requested_at INT not null, decided_by TEXT, decided_at INT,
    change TEXT not null);
  create index approvals_by_subject on approvals (fund, subject);
  create index approvals_by_status on approvals (status, id);
  create table answers (actor TEXT not null, key TEXT not null, request TEXT not null, answer TEXT not null,
    at INT not null, primary key (actor, key));
  create index answers_by_age on answers (at);
  create table conditions (fund TEXT not null, subject TEXT not null, bundle TEXT not null, body TEXT not null,
    primary key (fund, subject));
  create index conditions_by_bundle on conditions (bundle);
  create table condition_changes (id SERIAL, bundle TEXT not null, due_at INT not null);
  create index condition_changes_by_due on condition_changes (due_at);
  create table alerts (id SERIAL, bundle TEXT not null, status TEXT not null, started_at INT not null,
    changed_at INT not null, conditions TEXT not null);
  create unique index alerts_firing on alerts (bundle) where status = 'firing';
  create table alert_funds (alert INT not null, fund TEXT not null, primary key (alert, fund));
  create table deliveries (id SERIAL, alert INT not null, channel TEXT not null, status TEXT not null,
    attempts INT not null, due_at INT, attempted_at INT, error TEXT, notice TEXT not null);
  create index deliveries_by_alert on deliveries (alert, channel, id);
  create index deliveries_due on deliveries (channel, due_at) where due_at is not null;
  create index deliveries_attempted on deliveries (channel, attempted_at);`,
  `${COMMON_TABLES_2}
  ${INSTRUCTION_TABLES_2}
  ${PUBLISHING_TABLES_2}
  alter table books add column ahead TEXT;
  alter table books add column ahead_stamp INT not null default 0;
  create table book_counts (fund TEXT not null, side TEXT not null, events INT not null, awaited INT not null,
    last_reported INT not null default 0, before_rebuild TEXT, primary key (fund, side)) KEYED;
  alter table approvals add column approver TEXT;
  alter table approvals add column seen TEXT;
  alter table approvals add column answers TEXT;
  alter table approvals add column send_at INT;
  create index days_disputed on days (fund, date) where report_outcome = 'manager-prevailed';
  create index approvals_of_kind on approvals (fund, kind, status);
  create index approvals_to_send on approvals (fund) where send_at is not null;
  update funds set due_at = 0;`,
];
