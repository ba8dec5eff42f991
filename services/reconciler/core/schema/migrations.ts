import { must } from '../../../../shared/base/collections';
import { MARKET_TABLES_1 } from '../../../../shared/book/stored/market-day';
import { COMMON_TABLES_1, COMMON_TABLES_2 } from '../../../../shared/platform/store/common-tables';
import { INBOX_TABLES_2 } from './inbox-tables';
import { PUBLISHING_TABLES_2 } from './publishing-tables';
import { UPLOAD_TABLES_1 } from './upload-tables';

const CORE_MIGRATIONS = [
  `${COMMON_TABLES_1}
  ${UPLOAD_TABLES_1}
  ${MARKET_TABLES_1}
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
  ${PUBLISHING_TABLES_2}
  ${INBOX_TABLES_2}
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

/** Each of the core's migrations, with what the duties add to it. */
export function migrationsWith(
  duties: readonly { name: string; migrations: Readonly<Record<number, string>> }[],
): string[] {
  for (const { name, migrations } of duties)
    for (const number of Object.keys(migrations))
      must(CORE_MIGRATIONS[Number(number) - 1], `migration ${number}, which the duty ${name} adds to`);
  return CORE_MIGRATIONS.map((core, index) =>
    [core, ...duties.flatMap(({ migrations }) => migrations[index + 1] ?? [])].join('\n'),
  );
}
