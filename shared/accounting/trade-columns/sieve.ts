import type { TradeRecord } from '../../../contracts/books/records';
import { type BothSides, bothSides, SIDES } from '../../../contracts/primitives';
import type { Match } from '../../../contracts/reports/report';
import { RowMatches } from './row-matches';
import { type Entry, INTEREST, TableSide } from './table-side';
import { TextSet } from './text-set';
import type { TradeTable } from './trade-table';

/** The reconciler's rules of matching, which the sieve applies to rows in place of records. */
export interface SieveRules {
  labels: readonly (keyof TradeRecord)[];
  weightOfCounts(quantity: number, gross: number, fees: number): bigint;
  withInterest(weight: bigint, interest: bigint): bigint;
  matchAlike(entries: BothSides<Entry[]>, judge: Judge): BothSides<Entry[]>;
}

interface Judge {
  agree(manager: Entry[], custodian: Entry[]): boolean;
  onMatch(pass: Match['pass'], manager: Entry[], custodian: Entry[]): void;
}

/** Each side has how many trades each match has there, then their refs and events, each ending in a line feed. */
export interface StoredSifted extends BothSides<{ counts: number[]; refs: string; events: string }> {
  passes: Match['pass'][];
  keys: string[];
}

/** What the sieve matched, and the trades that it left for `matchTrades`, in ref order. */
export type Sifted = { matches: RowMatches; left: BothSides<TradeRecord[]> };

export const unsifted = (tables: BothSides<TradeTable>): Sifted => ({
  matches: new RowMatches(tables),
  left: bothSides((side) => tables[side].records()),
});

/**
 * Matches the trades that leave no doubt, without making a record of any. If one trade in a bucket is left over or
 * unusual, the bucket is left to `matchTrades`, except for refs that agree. So the two find what it would find alone.
 */
export function siftTrades(tables: BothSides<TradeTable>, carriedRefs: Iterable<string>, rules: SieveRules): Sifted {
  const buckets = new Map<string, number>();
  const hasInterest = SIDES.some((side) => INTEREST.some((name) => !tables[side].columns[name].isBlank));
  const sides = bothSides((side) => new TableSide(tables[side], rules, buckets, hasInterest));
  const matches = new RowMatches(tables);
  const doubtful = matchRefs(sides, TextSet.of(carriedRefs), matches);

  const judge: Judge = {
    agree: (ours, theirs) => sides.manager.agrees(ours, sides.custodian, theirs),
    onMatch: (pass, ours, theirs) => matches.add(pass, ours, theirs),
  };
  for (const bucket of buckets.values()) {
    if (doubtful.has(bucket)) continue;
    const undo = matches.mark();
    const [manager, custodian] = [sides.manager.entriesIn(bucket), sides.custodian.entriesIn(bucket)];
    const left = manager && custodian && rules.matchAlike({ manager, custodian }, judge);
    if (left && left.manager.length + left.custodian.length === 0) continue;
    undo();
    doubtful.add(bucket);
  }
  return { matches, left: bothSides((side) => sides[side].left(doubtful)) };
}

/** Walks both sides in ref order. A ref of one side alone waits in its bucket. Returns the buckets in doubt. */
function matchRefs({ manager, custodian }: BothSides<TableSide>, carried: TextSet, matches: RowMatches): Set<number> {
  const doubtful = new Set<number>();
  const [ourRefs, theirRefs] = [manager.table.columns.ref, custodian.table.columns.ref];
  const [ourEnd, theirEnd] = [ourRefs.length, theirRefs.length];
  for (let ourRow = 0, theirRow = 0; ourRow < ourEnd || theirRow < theirEnd; ) {
    const order = ourRow === ourEnd ? 1 : theirRow === theirEnd ? -1 : ourRefs.compare(ourRow, theirRefs, theirRow);
    const first = order <= 0 ? manager : custodian;
    const rows = first.table.rowsOfRef(order <= 0 ? ourRow : theirRow);
    const others = order === 0 ? custodian.table.rowsOfRef(theirRow) : undefined;
    if (order <= 0) ourRow = rows.end;
    if (order >= 0) theirRow = (others ?? rows).end;

    const bucket = first.bucketOf(rows.start);
    const isPlain = first.allIn(bucket, rows) && carried.find(first.table.columns.ref, rows.start) < 0;
    if (isPlain && !others) first.wait(bucket, rows);
    else if (isPlain && others && custodian.allIn(bucket, others) && manager.agrees([rows], custodian, [others]))
      matches.add('ref', [rows], [others]);
    else {
      first.doubt(rows, doubtful);
      if (others) custodian.doubt(others, doubtful);
    }
  }
  return doubtful;
}
