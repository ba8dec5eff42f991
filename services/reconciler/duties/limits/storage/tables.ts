import type { Generated } from 'kysely';
import type { BreachStanding, BreachStatus, LimitTally } from '../../../../../contracts/duties/limit-cases';
import type { BreachFacts, LimitsReport } from '../../../../../contracts/duties/limit-results';
import type { Terms } from '../../../../../contracts/terms/terms';
import { jsonColumn, packedColumn } from '../../../../../shared/platform/store/stored-body';
import type { LimitCarry } from '../rules/check-day';

interface LimitTables {
  /**
   * A row for each fund that has ever had limits. `settled` is the last close that `limit_breaches` reflects. `date`
   * and `tally` are the last checked close and its count of verdicts.
   */
  limit_watch: { fund: string; settled: string; date: string | null; tally: string | null };
  /** What each day's check leaves for the next. The row is deleted when its day must be checked again. */
  limit_carries: { fund: string; date: string; body: Buffer };
  /** Every version of each day's check. */
  limit_days: { fund: string; date: string; version: number; digest: string; checked_at: number; body: Buffer };
  /** Where each breach stands. It is derived from the checked days and the audit chain. */
  limit_breaches: {
    id: string;
    fund: string;
    since: string;
    ended_on: string | null;
    status: BreachStatus;
    body: string;
  };
  /** The funds that each manager has or had (its "family"), with the part of their terms that the other funds need. */
  limit_families: { manager: string; fund: string; versions: string };
  /** The queue of changes: `fund` changed after `since`, so the manager's other funds must be checked again. */
  limit_wakes: { id: Generated<number>; manager: string; fund: string; since: string; due_at: number };
}

declare module '../../../core/schema/tables' {
  interface ReconcilerTables extends LimitTables {}
}

export const LIMIT_TABLES_1 = `
  create table limit_watch (fund TEXT primary key, settled TEXT not null, date TEXT, tally TEXT);
  create table limit_carries (fund TEXT not null, date TEXT not null, body BYTES not null, primary key (fund, date));
  create table limit_days (fund TEXT not null, date TEXT not null, version INT not null, digest TEXT not null,
    checked_at INT not null, body BYTES not null, primary key (fund, date, version));
  create table limit_breaches (id TEXT primary key, fund TEXT not null, since TEXT not null, ended_on TEXT,
    status TEXT not null, body TEXT not null);
  create index limit_breaches_by_status on limit_breaches (status, since, id);
  create index limit_breaches_of_fund on limit_breaches (fund, status);
  create index limit_breaches_by_end on limit_breaches (fund, ended_on);
  create table limit_families (manager TEXT not null, fund TEXT not null, versions TEXT not null,
    primary key (manager, fund));
  create index limit_families_by_fund on limit_families (fund);
  create table limit_wakes (id SERIAL, manager TEXT not null, fund TEXT not null, since TEXT not null,
    due_at INT not null);
  create index limit_wakes_by_due on limit_wakes (due_at);`;

/** `facts` is what the closes show. `standing` adds the rulings, the letters and the deadlines. */
export interface BreachBody {
  facts: BreachFacts;
  standing: BreachStanding;
}

/** The part of one version of a fund's terms that the manager's other funds need. */
export type TermsExcerpt = Pick<Terms, 'effectiveFrom' | 'manager' | 'supervision' | 'currency'>;

/** The reader and writer of each JSON column, by table and column. */
export const LIMIT_BODIES = {
  limit_watch: { tally: jsonColumn<LimitTally>() },
  limit_carries: { body: packedColumn<LimitCarry>() },
  limit_days: {
    body: packedColumn<LimitsReport>(),
    /** The body before it is packed, which is what its digest is taken of. */
    text: jsonColumn<LimitsReport>(),
  },
  limit_breaches: { body: jsonColumn<BreachBody>() },
  limit_families: { versions: jsonColumn<TermsExcerpt[]>() },
};
