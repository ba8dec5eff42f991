import type { Side } from '../../../../../contracts/primitives';
import { jsonColumn } from '../../../../../shared/platform/store/stored-body';
import type { BookMonth } from '../rules/book-month';

interface MonthTables {
  /** Working state: a book's month, summed up to the day with this date and digest. It is valid until that day is restated. */
  book_months: {
    fund: string;
    side: Side;
    month: string;
    date: string;
    digest: string;
    /** 1 from when it is stored until `takeEarliestChange` has reported it. */
    changed: number;
    body: string;
  };
  /** Working state: a cache of results. `basis` is the hash of a result's inputs, and `monthResult` types each body. */
  month_results: { fund: string; name: string; basis: string; body: string };
}

declare module '../../../core/schema/tables' {
  interface ReconcilerTables extends MonthTables {}
}

export const monthBody = jsonColumn<BookMonth>();

export const MONTH_TABLES_1 = `
  create table book_months (fund TEXT not null, side TEXT not null, month TEXT not null, date TEXT not null,
    digest TEXT not null, changed INT not null, body TEXT not null, primary key (fund, side, month));
  create table month_results (fund TEXT not null, name TEXT not null, basis TEXT not null, body TEXT not null,
    primary key (fund, name));`;
