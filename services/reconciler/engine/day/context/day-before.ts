import type { BothSides } from '../../../../../contracts/primitives';
import type { TableCause } from '../../../../../contracts/reports/causes';
import type { Area } from '../../../../../contracts/reports/report';
import type { ExpectedAccrual, Trend } from '../../../../../contracts/reports/yesterday';

// These are part of the carry, so they are stored as JSON and their property names cannot change.

/** A cash account, a fee payable or accrued interest. */
export interface KeptAccount {
  code: string;
  account: string;
  name: string;
  /** Positive is an asset. */
  balance: string;
  /** What it would rise by in each calendar day, were it to go on as it did up to this day. */
  pace?: string;
  /** What a fee payable stood at when the last month ended and the last quarter did, as those are what gets paid. */
  monthEnd?: string;
  quarterEnd?: string;
}

/** What one side's next accruals are worked out from. */
export interface AccrualBase {
  netAssets: string;
  classes: { class: string; netAssets: string }[];
  accounts: KeptAccount[];
}

export interface KeptDifference extends Pick<Trend, 'measure' | 'now'> {
  area: Area;
  /** The finding's anchor, or else its key. */
  key: string;
  /** The first day that it differed, and the first that it did by this much. */
  since: string;
  steadySince: string;
  expected?: ExpectedAccrual;
  /** Its cause, or those of its roots. */
  causes?: TableCause[];
}

/** One side's own code and name for an account, and the code of a holding's gain if that has another. */
export type OwnAccount = [account: string, name: string, gain?: string];

/** What two balance sheets showed that later ones may not. */
export interface SheetMemory {
  /** Each class's unit NAVs of the last few days, latest first. */
  navs: { class: string; values: string[] }[];
  /** The accounts that were paired across two charts, under their code in the standard one. */
  pairs: ({ code: string } & BothSides<OwnAccount>)[];
}

/** What a day leaves for explaining the next day's tables. */
export interface DayBefore {
  bases: BothSides<AccrualBase>;
  sheets?: SheetMemory;
  /** `in-balances` after a day of events, whose breaks are in the carry. `unknown` after a take-on from events. */
  differences: KeptDifference[] | 'in-balances' | 'unknown';
}
