import type { TradeRecord } from '../../../../contracts/books/records';
import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import { TextSet } from '../../../../shared/accounting/trade-columns/text-set';
import type { TradeTable } from '../../../../shared/accounting/trade-columns/trade-table';
import { type Judge, matchAlike } from './alike';
import { RowMatches } from './row-matches';
import { type Entry, TableSide } from './table-side';

export interface Sifted {
  matches: RowMatches;
  /** For `matchTrades`, in ref order. */
  left: BothSides<TradeRecord[]>;
}

/**
 * Matches those of a day's trades that leave no doubt, without making a record of any. A place is the trades that differ
 * only in figures. Where one of a place is left over or out of the ordinary, all of that place but its agreeing refs goes
 * on to `matchTrades`. So the two together find just what `matchTrades` would find alone.
 */
export function siftTrades(tables: BothSides<TradeTable>, carriedRefs: Iterable<string>): Sifted {
  const places = new Map<string, number>();
  const hasInterest = SIDES.map((side) => tables[side].columns).some(
    ({ accruedInterest, exCoupon }) => !accruedInterest.isBlank || !exCoupon.isBlank,
  );
  const sides = bothSides((side) => new TableSide(tables[side], places, hasInterest));
  const matches = new RowMatches();
  const doubtful = matchRefs(sides, TextSet.of(carriedRefs), matches);

  const judge: Judge<Entry> = {
    agree: (ours, theirs) => sides.manager.agrees(ours, sides.custodian, theirs),
    onMatch: (pass, ours, theirs) => matches.add(pass, ours, theirs),
  };
  for (const place of places.values()) {
    if (doubtful.has(place)) continue;
    const undo = matches.mark();
    const [manager, custodian] = [sides.manager.entriesIn(place), sides.custodian.entriesIn(place)];
    const left = manager && custodian && matchAlike({ manager, custodian }, judge);
    if (left && left.manager.length + left.custodian.length === 0) continue;
    undo();
    doubtful.add(place);
  }
  return { matches, left: bothSides((side) => sides[side].left(doubtful)) };
}

/** Walks both sides in ref order. A ref of one side alone waits in its place. Returns the places in doubt. */
function matchRefs({ manager, custodian }: BothSides<TableSide>, carried: TextSet, matches: RowMatches): Set<number> {
  const doubtful = new Set<number>();
  const [ourEnd, theirEnd] = [manager.table.length, custodian.table.length];
  for (let ourRow = 0, theirRow = 0; ourRow < ourEnd || theirRow < theirEnd; ) {
    const order =
      ourRow === ourEnd ? 1 : theirRow === theirEnd ? -1 : manager.refs.compare(ourRow, custodian.refs, theirRow);
    const first = order <= 0 ? manager : custodian;
    const rows = first.refAt(order <= 0 ? ourRow : theirRow);
    const others = order === 0 ? custodian.refAt(theirRow) : undefined;
    if (order <= 0) ourRow = rows.end;
    if (order >= 0) theirRow = (others ?? rows).end;

    const place = first.placeOf(rows.start);
    const isPlain = first.allIn(place, rows) && carried.find(first.refs, rows.start) < 0;
    if (isPlain && !others) first.wait(place, rows);
    else if (isPlain && others && custodian.allIn(place, others) && manager.agrees([rows], custodian, [others]))
      matches.add('ref', [rows], [others]);
    else {
      first.doubt(rows, doubtful);
      if (others) custodian.doubt(others, doubtful);
    }
  }
  return doubtful;
}
