import type { Position } from '../../../../../contracts/books/closed-day';
import type { NoticeArea, RecordArea, RecordOf } from '../../../../../contracts/books/record-areas';
import type { MovementRecord, TradeRecord, UnitsRecord } from '../../../../../contracts/books/records';
import type { BothSides } from '../../../../../contracts/primitives';
import type { Area, Difference, Flag } from '../../../../../contracts/reports/report';
import type { DayBefore } from './day-before';
import type { EvidenceCarry } from './evidence-carry';
import type { StoredInfluence } from './influence';

export interface BreakIdentity {
  id: string;
  firstSeen: string;
}

/** An open break in records, with each book's records in it. */
export interface OpenRecords<R> extends BreakIdentity, BothSides<R[]> {
  /** People put these records in this break, so no pass may match them. */
  pinned?: boolean;
}

export type OpenNotices = { [A in NoticeArea]?: OpenRecords<RecordOf<A>>[] };

/** The sum of all the differences that an area's tolerance has absorbed, so that they are not carried one by one. */
export interface TolerancePool {
  area: RecordArea;
  firstSeen: string;
  count: number;
  influence: StoredInfluence;
}

/** An open break in anything but records. */
export interface OpenBalance extends BreakIdentity {
  area: Area;
  key: string;
  anchor?: string | undefined;
  causedBy: string[];
  /** Kept for reference data, which the books forget some time after an instrument ends. */
  differences?: Difference[];
}

/**
 * The part of the difference in a security's entitlements that one cause accounts for. With no `cause`, it belongs to
 * the position's own break.
 */
export interface EntitlementShare {
  cause?: string;
  security: string;
  influence: StoredInfluence;
}

/**
 * All that the next day's reconciliation needs from the past. It is stored as JSON, so its property names cannot
 * change. A duty may add fields.
 */
export interface Carry {
  date: string;
  /** The last few valuation days, oldest first. */
  recentDays: string[];
  trades: OpenRecords<TradeRecord>[];
  movements: OpenRecords<MovementRecord>[];
  confirmations: OpenRecords<UnitsRecord>[];
  notices?: OpenNotices;
  pools: TolerancePool[];
  entitled?: EntitlementShare[];
  /** Interest accrued to date on cash that differed, and the breaks that made it differ. */
  cashInterest?: { influence: StoredInfluence; causes: string[] };
  /** Income and equity accounts, each with the breaks that have changed it by amounts that are not tracked. */
  touched?: [code: string, causes: string[]][];
  /** The differences that wait for their area to fall due. */
  deferred?: string[];
  balances: OpenBalance[];
  /** The breaks that have moved net assets since the books last agreed on them. */
  navCauses: string[];
  /** The causes in `balances` and `navCauses` that a tolerance absorbed. */
  tolerated: string[];
  /**
   * The holdings that already differed at take-on. Each is the custodian's opening holding with the manager's trades
   * since applied to it.
   */
  shadows: Pick<Position, 'security' | 'quantity' | 'cost'>[];
  /** Differences in income and equity accounts that come only from one book having been taken on earlier. */
  baseline: [code: string, amount: string][];
  /** Flags of the take-on day, which has no report of its own. */
  flags: Flag[];
  /** A sample of the records of the last few days, for finding one that is sent again. */
  recentRecords?: BothSides<string>;
  /** What third parties' statements have left open. Only a service has any. */
  evidence?: EvidenceCarry;
  /** For the next day, if a valuation table stands for it. */
  dayBefore?: DayBefore;
}
