import type { Generated } from 'kysely';
import type { Refusal } from '../../../contracts/events/events';
import { jsonColumn } from './stored-body';

/** The tables that every service has. Times are milliseconds since 1970. */
export interface CommonTables {
  outbox: {
    id: Generated<number>;
    topic: string;
    key: string;
    body: Buffer;
    origin: string | null;
    created_at: number;
  };
  offsets: {
    topic: string;
    part: number;
    next_offset: number;
    /** Kafka's id of the topic that the offset counts in. Empty if the broker gives none, null if 0.1.0 stored it. */
    topic_id: string | null;
    /** The last record passed, and the partition's oldest offset at that time. */
    last_offset: number | null;
    last_digest: string | null;
    oldest_offset: number | null;
    /** Why and when it was last read from its start, and up to where a message may have been read before. */
    reread_cause: string | null;
    reread_at: number | null;
    reread_until: number | null;
    /** Offsets that left the topic unread, while that has not been made good. */
    lost_from: number | null;
    lost_until: number | null;
    loss_accepted_at: number | null;
  };
  fragments: { topic: string; message: string; position: number; body: Buffer; received_at: number };
  settings: { kind: string; key: string; stamp: number; value: string };
  refused: {
    id: Generated<number>;
    digest: string;
    topic: string;
    fund: string;
    event_id: string | null;
    origin: string;
    refusal: string;
    body: Buffer;
    received_at: number;
    status: 'open' | 'accepted' | 'dismissed';
    settled_by: string | null;
  };
}

/** `refused.refusal`. */
export const refusalColumn = jsonColumn<Refusal>();

export const COMMON_TABLES_1 = `
  create table outbox (id SERIAL, topic TEXT not null, key TEXT not null, body BYTES not null, origin TEXT,
    created_at INT not null);
  create index outbox_by_topic on outbox (topic, id);
  create table offsets (topic TEXT not null, part INT not null, next_offset INT not null, primary key (topic, part));
  create table fragments (topic TEXT not null, message TEXT not null, position INT not null, body BYTES not null,
    received_at INT not null, primary key (topic, message, position));
  create table settings (kind TEXT not null, key TEXT not null, stamp INT not null, value TEXT not null,
    primary key (kind, key));
  create table refused (id SERIAL, digest TEXT not null unique, topic TEXT not null, fund TEXT not null, event_id TEXT,
    origin TEXT not null, refusal TEXT not null, body BYTES not null, received_at INT not null, status TEXT not null,
    settled_by TEXT);
  create index refused_by_status on refused (status, fund, event_id);
`;

export const COMMON_TABLES_2 = `
  alter table offsets add column topic_id TEXT;
  alter table offsets add column last_offset INT;
  alter table offsets add column last_digest TEXT;
  alter table offsets add column oldest_offset INT;
  alter table offsets add column reread_cause TEXT;
  alter table offsets add column reread_at INT;
  alter table offsets add column reread_until INT;
  alter table offsets add column lost_from INT;
  alter table offsets add column lost_until INT;
  alter table offsets add column loss_accepted_at INT;
`;
