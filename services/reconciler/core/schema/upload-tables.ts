import type { Generated } from 'kysely';
import type { Side } from '../../../../contracts/primitives';
import type { Upload } from '../../../../contracts/reports/uploads';

export interface UploadTables {
  /** The original is in `attachments`, under its digest. `book` is empty for evidence. */
  uploads: {
    id: Generated<number>;
    fund: string;
    digest: string;
    purpose: Upload['use'];
    book: string;
    /** Which table or account of the original it is, if the inbox split that. */
    part: string;
    bytes: number;
    status: Upload['status'];
    /** How often it has been applied. An event that was voided cannot be sent again under its id. */
    rounds: number;
    uploaded_by: string;
    uploaded_at: number;
    options: string;
    preview: string;
  };
  readings: { upload: number; body: Buffer };
  /** The events that each applied upload gives. Files that overlap share an event. */
  upload_events: {
    upload: number;
    fund: string;
    book: string;
    scope: string;
    date: string;
    content: string;
    event: string;
  };
  /** All that uploads have put on the books' feeds, in order, to send again after a restore. */
  sendings: { id: Generated<number>; fund: string; book: Side; origin: string; body: Buffer };
  /** What each applied piece of evidence says of each day. */
  facts: { fund: string; date: string; upload: number; body: Buffer };
  /** The ends of each applied cash statement, by the book that it fed, or by none for evidence. */
  statement_ends: {
    upload: number;
    fund: string;
    book: string;
    account: string;
    first_day: string;
    last_day: string;
    opening: string;
    closing: string;
  };
  mappings: { name: string; body: string };
}

export const UPLOAD_TABLES_1 = `
  create table uploads (id SERIAL, fund TEXT not null, digest TEXT not null, purpose TEXT not null, book TEXT not null,
    bytes INT not null, status TEXT not null, rounds INT not null, uploaded_by TEXT not null, uploaded_at INT not null,
    options TEXT not null, preview TEXT not null);
  create unique index uploaded_once on uploads (fund, digest, purpose, book);
  create table readings (upload INT primary key, body BYTES not null);
  create table upload_events (upload INT not null, fund TEXT not null, book TEXT not null, scope TEXT not null,
    date TEXT not null, content TEXT not null, event TEXT not null);
  create index upload_events_by_date on upload_events (fund, book, date);
  create index upload_events_by_upload on upload_events (upload);
  create table sendings (id SERIAL, fund TEXT not null, book TEXT not null, origin TEXT not null, body BYTES not null);
  create table facts (fund TEXT not null, date TEXT not null, upload INT not null, body BYTES not null,
    primary key (fund, date, upload));
  create table statement_ends (upload INT not null, fund TEXT not null, book TEXT not null, account TEXT not null,
    first_day TEXT not null, last_day TEXT not null, opening TEXT not null, closing TEXT not null);
  create index statement_ends_by_account on statement_ends (fund, book, account, last_day);
  create table mappings (name TEXT primary key, body TEXT not null);`;
