import type { Generated } from 'kysely';
import type { BreachStanding, BreachStatus, LimitTally } from '../../../../../contracts/duties/limit-cases';
import type { BreachFacts, LimitsReport } from '../../../../../contracts/duties/limit-results';
import type { Terms } from '../../../../../contracts/terms/terms';
import { jsonColumn, packedColumn } from '../../../../../shared/platform/store/stored-body';
import type { LimitCarry } from '../rules/check-day';

interface LimitTables {
  /** A row for each fund that has ever had limits. Its breaches are indexed up to the close of `settled`. */
  limit_watch: { fund: string; settled: string; date: string | null; tally: string | null };
  /** Working state. A row is here exactly while its day's check holds. */
  limit_carries: { fund: string; date: string; body: Buffer };
  limit_days: { fund: string; date: string; version: number; digest: string; checked_at: number; body: Buffer };
  /** Where each breach stands. The checked days and the audit trail are the record. */
  limit_breaches: {
    id: string;
    fund: string;
    since: string;
    ended_on: string | null;
    status: BreachStatus;
    body: string;
  };
  /** The funds that each manager has or had, with the little of their terms that the others need. */
  limit_families: { manager: string; fund: string; versions: string };
  /** A fund's book changed after `since`, so the manager's other funds are to be checked again from there. */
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

/** A breach's row keeps what the closes show apart from what rulings have made of it. */
export interface BreachBody {
  facts: BreachFacts;
  standing: BreachStanding;
}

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
