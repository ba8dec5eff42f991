import type { BothSides, Side } from '../primitives';
import type {
  ActionRecord,
  AnyRecord,
  DayRecords,
  DistributionRecord,
  ExpenseRecord,
  MovementRecord,
  PocketRecord,
  TradeRecord,
  UnitsRecord,
} from './records';

// A stored record has no field that says its kind. The area of its break says it, or the list of the day that holds it.
// This file pairs a record with that area. It imports only types, so that the console does not bundle the schemas.

/** The records that a fund has on most days. */
export const DEALING_AREAS = ['trade', 'cash-movement', 'units'] as const;
/** The records that come seldom, and one at a time. */
export const NOTICE_AREAS = ['corporate-action', 'expense', 'distribution', 'side-pocket'] as const;
export const RECORD_AREAS = [...DEALING_AREAS, ...NOTICE_AREAS] as const;
export type NoticeArea = (typeof NOTICE_AREAS)[number];
export type RecordArea = (typeof RECORD_AREAS)[number];

export const isRecordArea = (area: string): area is RecordArea => RECORD_AREAS.some((each) => each === area);

interface RecordTypes {
  trade: TradeRecord;
  'cash-movement': MovementRecord;
  units: UnitsRecord;
  'corporate-action': ActionRecord;
  expense: ExpenseRecord;
  distribution: DistributionRecord;
  'side-pocket': PocketRecord;
}

export type RecordOf<A extends RecordArea> = RecordTypes[A];

/** A record with its area. A switch on `area` narrows `record`. */
export type TaggedRecord<A extends RecordArea = RecordArea> = { [K in A]: { area: K; record: RecordOf<K> } }[A];

export const tagged = <A extends RecordArea>(area: A, records: readonly RecordOf<A>[]): TaggedRecord<A>[] =>
  records.map((record) => ({ area, record }));

export function taggedRecordsOfDay(records: DayRecords): TaggedRecord[] {
  const lists: Record<keyof DayRecords, TaggedRecord[]> = {
    trades: tagged('trade', records.trades),
    movements: tagged('cash-movement', records.movements),
    confirmations: tagged('units', records.confirmations),
    actions: tagged('corporate-action', records.actions),
    expenses: tagged('expense', records.expenses),
    distributions: tagged('distribution', records.distributions),
    pockets: tagged('side-pocket', records.pockets),
  };
  return Object.values(lists).flat();
}

/** A break, or anything else that holds both books' records of one area. */
export interface WithRecords {
  area: string;
  records?: BothSides<AnyRecord[]>;
}

/** One book's records in a break, or none if the break is of another area. */
export function recordsIn<A extends RecordArea>(area: A, item: WithRecords, side: Side): RecordOf<A>[] {
  // The schema of a break allows any record, but a break only ever holds those of its own area.
  return item.area === area && item.records ? (item.records[side] as RecordOf<A>[]) : [];
}

export const taggedRecordsIn = (item: WithRecords, side: Side): TaggedRecord[] =>
  isRecordArea(item.area) ? tagged(item.area, recordsIn(item.area, item, side)) : [];

/** Whether the record comes from an event without a fund, which holds for every fund. */
export const isMarketWide = ({ area, record }: TaggedRecord): boolean =>
  area === 'corporate-action' && record.market === true;
