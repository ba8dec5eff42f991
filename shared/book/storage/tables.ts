import type { Waiting } from '../../../contracts/books/closed-day';
import type { BookAnswer } from '../../../contracts/books/corrections';
import type { DatedAhead } from '../../../contracts/books/dated-ahead';
import type { BookEvent } from '../../../contracts/events/events';
import type { CalendarSpan } from '../../../contracts/terms/calendars';
import type { QueueColumns } from '../../platform/service/fund-queue';
import { COMMON_TABLES_1, COMMON_TABLES_2, type CommonTables } from '../../platform/store/common-tables';
import { jsonColumn, packedColumn } from '../../platform/store/stored-body';
import { MARKET_TABLES_1, type MarketTables } from '../stored/market-day';

/** The `fund` of events that have none. No fund's name can be empty. */
export const MARKET = '';

export interface BookTables extends CommonTables, MarketTables {
  /** A fund's chain of events. A block holds `size` events of one date and type, and `seq` is the number of its last. */
  event_blocks: {
    fund: string;
    seq: number;
    size: number;
    date: string;
    type: string;
    received_at: number;
    hash: string;
    body: Buffer;
  };
  event_ids: { fund: string; id: string; seq: number };
  /** The corrections among the events, indexed by target. `target_date` is null until the target has arrived. */
  links: { fund: string; id: string; kind: 'replaces' | 'cancels'; target: string; target_date: string | null };
  funds: QueueColumns & {
    /** The length and last hash of the fund's chain of events. */
    seq: number;
    hash: string;
    /** No event or terms have changed any day up to this date since it was closed. */
    valid_through: string;
    /** What the reconciler was last told that the book waits for. Null while it is closing days. */
    waiting: string | null;
    stamp: number;
    /** What the reconciler was last told of events dated far ahead. Null for none, and empty if that is not known. */
    ahead: string | null;
  };
  /** What the book has answered to each correction. */
  corrections: {
    fund: string;
    id: string;
    answer: string;
    /** The correction's events, from when the book answers `ready` until it is confirmed or withdrawn. */
    reserved: Buffer | null;
    /** Where its events are in the chain. Until it is booked, the first is where they would have gone when offered. */
    first_seq: number | null;
    last_seq: number | null;
  };
  /** Each date's market, for as long as no event has changed it. The digest of an empty one is empty. */
  market_days: { date: string; digest: string };
  days: {
    fund: string;
    date: string;
    version: number;
    /** 1 for the version that stands. A withdrawn day has none. */
    stands: number;
    digest: string;
    previous_digest: string;
    /** The market that its state names, if any. */
    market: string | null;
    method: number;
    net_assets: string;
    state: Buffer;
    activity: Buffer;
    closed_at: number;
  };
}

/** `funds.waiting`. `reopenFrom` matches the start of its text, so `code` must be the first key. */
export const waitingColumn = jsonColumn<Waiting>();
/** `funds.ahead`. */
export const aheadColumn = jsonColumn<DatedAhead>();
/** `corrections.answer`. */
export const answerColumn = jsonColumn<BookAnswer>();
/** `corrections.reserved`. */
export const reservedColumn = packedColumn<BookEvent[]>();
/** `settings.value` of the kind `built-in`, which only a book has. */
export const builtInCalendarColumn = jsonColumn<Omit<CalendarSpan, 'name'>[]>();

export const BOOK_MIGRATIONS = [
  `${COMMON_TABLES_1}
  ${MARKET_TABLES_1}
  create table market_days (date TEXT primary key, digest TEXT not null);
  create table event_blocks (fund TEXT not null, seq INT not null, size INT not null, date TEXT not null,
    type TEXT not null, received_at INT not null, hash TEXT not null, body BYTES not null, primary key (fund, seq));
  create index event_blocks_by_date on event_blocks (fund, date, type);
  create table event_ids (fund TEXT not null, id TEXT not null, seq INT not null, primary key (fund, id)) KEYED;
  create table links (fund TEXT not null, id TEXT not null, kind TEXT not null, target TEXT not null, target_date TEXT,
    primary key (fund, id, kind));
  create index links_by_target on links (fund, target);
  create index links_by_date on links (fund, target_date);
  create table funds (fund TEXT primary key, due_at INT, faults INT not null, seq INT not null, hash TEXT not null,
    valid_through TEXT not null, waiting TEXT, stamp INT not null);
  create index funds_by_due on funds (due_at) where due_at is not null;
  create table days (fund TEXT not null, date TEXT not null, version INT not null, stands INT not null,
    digest TEXT not null, previous_digest TEXT not null, market TEXT, net_assets TEXT not null,
    closed_at INT not null, state BYTES not null, activity BYTES not null, primary key (fund, date, version));
  create unique index days_standing on days (fund, date) where stands = 1;`,
  // Every fund is woken, to look for events that are dated ahead and to say how many events it holds.
  `${COMMON_TABLES_2}
  alter table funds add column ahead TEXT;
  alter table days add column method INT not null default 1;
  create table corrections (fund TEXT not null, id TEXT not null, answer TEXT not null, first_seq INT, last_seq INT,
    reserved BYTES, primary key (fund, id));
  create index corrections_ready on corrections (fund) where reserved is not null;
  update funds set due_at = 0, waiting = null;`,
];
