import type { Side } from '../../../../contracts/primitives';

interface PeriodTables {
  /** Working state: a book's month, summed up to the day with this date and digest. It holds while that day stands. */
  book_months: {
    fund: string;
    side: Side;
    month: string;
    date: string;
    digest: string;
    /** 1 until the periods that it bears on have been looked at. */
    changed: number;
    body: string;
  };
  /** Working state: what was last worked out from a fund's months. It holds while `basis` is the same. */
  month_results: { fund: string; name: string; basis: string; body: string };
}

declare module '../../core/schema/tables' {
  interface ReconcilerTables extends PeriodTables {}
}

export const PERIOD_TABLES_1 = `
  create table book_months (fund TEXT not null, side TEXT not null, month TEXT not null, date TEXT not null,
    digest TEXT not null, changed INT not null, body TEXT not null, primary key (fund, side, month));
  create table month_results (fund TEXT not null, name TEXT not null, basis TEXT not null, body TEXT not null,
    primary key (fund, name));`;
