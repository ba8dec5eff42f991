import type { Generated } from 'kysely';
import type { InboxStatus } from '../../../../contracts/inbox/inbox';
import type { Side } from '../../../../contracts/primitives';

export interface InboxTables {
  /** A file, or one part of a file that has several. The original is in `attachments`, under its digest. */
  inbox_files: {
    id: Generated<number>;
    /** The id of the first of the files that came together. Of two versions, the one in the later batch stands. */
    batch: number;
    parent: number | null;
    part: string;
    side: Side;
    name: string;
    origin: string;
    digest: string;
    bytes: number;
    received_by: string;
    received_at: number;
    /** The cause for which its source holds it until someone places it. */
    hold: string | null;
    /** The request on which an operator's batch depends. */
    approval: number | null;
    status: InboxStatus;
    /** Rises with every change, so that work which was begun before one is dropped. */
    revision: Generated<number>;
    due_at: number | null;
    faults: Generated<number>;
    /** Empty while it is not known. */
    fund: Generated<string>;
    date: string | null;
    subject: string | null;
    /** A digest of a table's figures, which is the same in any format and under any name. */
    content: string | null;
    cause: string | null;
    /** The state of all terms and calendars when it was last found to wait. */
    tried_with: string | null;
    upload: number | null;
    other: number | null;
    by_hand: string | null;
    dismissed: string | null;
  };
  /** What was read from a file that is not yet placed. */
  inbox_readings: { file: number; body: Buffer };
  /** What each source has taken already, in its own terms. */
  inbox_marks: { source: string; key: string; mark: string };
}

export const INBOX_TABLES_2 = `
  create table inbox_files (id SERIAL, batch INT not null, parent INT, part TEXT not null, side TEXT not null,
    name TEXT not null, origin TEXT not null, digest TEXT not null, bytes INT not null, received_by TEXT not null,
    received_at INT not null, hold TEXT, approval INT, status TEXT not null, revision INT not null default 0,
    due_at INT, faults INT not null default 0, fund TEXT not null default '', date TEXT, subject TEXT, content TEXT,
    cause TEXT, tried_with TEXT, upload INT, other INT, by_hand TEXT, dismissed TEXT);
  create index inbox_files_due on inbox_files (batch, id) where due_at is not null;
  create index inbox_files_by_status on inbox_files (status, id);
  create index inbox_files_by_day on inbox_files (fund, side, date);
  create index inbox_files_by_digest on inbox_files (digest);
  create index inbox_files_by_batch on inbox_files (batch);
  create index inbox_files_waiting on inbox_files (name) where status = 'waiting';
  create table inbox_readings (file INT primary key, body BYTES not null);
  create table inbox_marks (source TEXT not null, key TEXT not null, mark TEXT not null,
    primary key (source, key)) KEYED;
  alter table uploads add column part TEXT not null default '';
  drop index uploaded_once;
  create unique index uploaded_once on uploads (fund, digest, purpose, book, part);`;
