import type { Generated } from 'kysely';
import type { Notice } from '../../../../../contracts/duties/authorisations';
import type { CashReceipt } from '../../../../../contracts/duties/cash-forecast';
import type { InstructionStatus, TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { jsonColumn } from '../../../../../shared/platform/store/stored-body';

/** Each `body` is the detail of the latest audit record about its subject. The other columns are an index to it. */
interface InstructionTables {
  instructions: {
    id: Generated<number>;
    fund: string;
    ref: string;
    status: InstructionStatus;
    pay_date: string;
    /** The day of its payment in the custodian's book, `AWAITED` until then, and empty if none is expected. */
    paid_on: string;
    changed_at: number;
    body: string;
  };
  notices: { fund: string; id: number; body: string };
  /** `held_on` is the last day of the advices that are held under its reference, and empty if there are none. */
  receipts: { fund: string; id: string; date: string; held_on: string; body: string };
  /**
   * How far the search for payments has come: the digest of the custodian's last day that was searched. A fund has a
   * row only if it uses instructions.
   */
  desks: { fund: string; digest: string };
}

declare module '../../../core/schema/tables' {
  interface ReconcilerTables extends InstructionTables {}
}

/** It sorts after every date, so that one range finds all that was unpaid on a given day. */
export const AWAITED = '9999';

export const INSTRUCTION_TABLES_1 = `
  create table instructions (id SERIAL, fund TEXT not null, ref TEXT not null, status TEXT not null,
    pay_date TEXT not null, paid_on TEXT not null, changed_at INT not null, body TEXT not null);
  create unique index instructed_once on instructions (fund, ref);
  create index instructions_by_payment on instructions (fund, paid_on);
  create index instructions_by_date on instructions (fund, pay_date);
  create index instructions_of_fund on instructions (fund, status, changed_at);
  create index instructions_by_status on instructions (status, id);
  create table notices (fund TEXT not null, id INT not null, body TEXT not null, primary key (fund, id));
  create table receipts (fund TEXT not null, id TEXT not null, date TEXT not null, body TEXT not null,
    primary key (fund, id));
  create index receipts_by_date on receipts (fund, date);
  create table desks (fund TEXT primary key, digest TEXT not null);`;

export const INSTRUCTION_TABLES_2 = `
  alter table receipts add column held_on TEXT not null default '';
  create index receipts_held on receipts (fund, held_on);`;

/** The reader and writer of each JSON column, by table and column. */
export const INSTRUCTION_BODIES = {
  instructions: { body: jsonColumn<TrackedInstruction>() },
  notices: { body: jsonColumn<Notice>() },
  receipts: { body: jsonColumn<CashReceipt>() },
};
