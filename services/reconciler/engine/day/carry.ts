import type { Position } from '../../../../contracts/books/closed-day';
import type { NoticeArea, RecordArea } from '../../../../contracts/books/record-areas';
import type { AnyRecord, MovementRecord, TradeRecord, UnitsRecord } from '../../../../contracts/books/records';
import type { BothSides } from '../../../../contracts/primitives';
import type { Area, Difference, Flag } from '../../../../contracts/reports/report';
import type { EvidenceCarry } from '../evidence/evidence-carry';
import type { StoredInfluence } from './influence';

export interface Identity {
  id: string;
  firstSeen: string;
}

export interface OpenRecords<R> extends Identity, BothSides<R[]> {
  pinned?: boolean;
}

/** The differences that an area's tolerance has let pass, summed so that they do not pile up one by one. */
export interface Pool {
  area: RecordArea;
  firstSeen: string;
  count: number;
  influence: StoredInfluence;
}

export interface OpenBalance extends Identity {
  area: Area;
  key: string;
  causedBy: string[];
  /** Kept for reference data, which the books forget some time after an instrument ends. */
  differences?: Difference[];
}

/** What one cause has come to through a security's entitlements. With no `cause`, it is the position's own. */
export interface Entitled {
  cause?: string;
  security: string;
  influence: StoredInfluence;
}

/** All that the next day's reconciliation needs from the past. It is plain JSON, and a duty may add fields. */
export interface Carry {
  date: string;
  /** The last few valuation days, oldest first. */
  recentDays: string[];
  trades: OpenRecords<TradeRecord>[];
  movements: OpenRecords<MovementRecord>[];
  confirmations: OpenRecords<UnitsRecord>[];
  notices?: Partial<Record<NoticeArea, OpenRecords<AnyRecord>[]>>;
  pools: Pool[];
  entitled?: Entitled[];
  /** Interest accrued to date on cash that differed, and the breaks that made it differ. */
  cashInterest?: { influence: StoredInfluence; causes: string[] };
  /** Income and equity accounts, with the breaks that have moved them by amounts that are not followed. */
  touched?: [code: string, causes: string[]][];
  /** The differences that wait for their area to fall due. */
  deferred?: string[];
  balances: OpenBalance[];
  /** The breaks that have moved net assets since the books last agreed on them. */
  navCauses: string[];
  /** Those of the ids above that a tolerance absorbed. */
  tolerated: string[];
  /** The custodian's opening holding moved by the manager's trades, where the two opening holdings differed. */
  shadows: Pick<Position, 'security' | 'quantity' | 'cost'>[];
  /** Differences in income and equity accounts that come only from one book having been taken on earlier. */
  baseline: [code: string, amount: string][];
  /** Flags of the take-on day, which has no report of its own. */
  flags: Flag[];
  /** Some records of the last few days, to tell when one comes again. */
  recentRecords?: BothSides<string>;
  /** What third parties' statements have left open. Only a service has any. */
  evidence?: EvidenceCarry;
}
