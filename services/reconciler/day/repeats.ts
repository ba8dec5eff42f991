import { type BothSides, bothSides, SIDES, type Side } from '../../../contracts/primitives';
import type { AnyRecord } from '../../../contracts/records';
import type { RecordArea, Repeat } from '../../../contracts/report';
import { groupBy, must } from '../../../shared/collections/collections';
import { TextSet } from '../../../shared/collections/text-set';
import type { Texts } from '../../../shared/collections/texts';
import { tradeTableOf } from '../../../shared/ledger/day-records';
import type { TradeTable } from '../../../shared/ledger/trade-table';
import type { DayContext } from './finding';
import { RecentRecords } from './recent-records';
import { contentOf, summedBesidesTrades } from './record-content';

/** Up to this many fills under one ref are compared in pairs, which is quicker than a set. */
const FEW_FILLS = 16;

/**
 * The records that a book has twice under one ref, on this day or on one of the last few. Matching sums them as partial
 * fills, so where both books have them nothing else would show it.
 */
export function findRepeats(
  { carry, days, date }: DayContext,
  recentDays: readonly string[],
): { repeats: Repeat[]; recentRecords: BothSides<string> } {
  const recent = bothSides((side) => new RecentRecords(carry.recentRecords?.[side], recentDays));
  const repeats = SIDES.flatMap((side) => {
    const { records } = days[side];
    const table = tradeTableOf(records);
    const others = summedBesidesTrades(records);
    const found = [
      ...repeatsAmong(side, 'trade', suspectTrades(table, recent[side].refsOf('trade')), recent[side]),
      ...others.flatMap(([area, list]) => repeatsAmong(side, area, list, recent[side])),
    ];
    recent[side].add(date, 'trade', table);
    for (const [area, list] of others) recent[side].add(date, area, list);
    return found;
  });
  return { repeats, recentRecords: bothSides((side) => recent[side].toString()) };
}

function repeatsAmong(book: Side, area: RecordArea, records: readonly AnyRecord[], recent: RecentRecords): Repeat[] {
  const earlierRefs = new Set(recent.refsOf(area));
  return [...groupBy(records, ({ ref }) => ref)].flatMap(([ref, sharing]) => {
    if (sharing.length === 1 && !earlierRefs.has(ref)) return [];
    return [...groupBy(sharing, contentOf).values()].flatMap((alike) => {
      const firstOn = recent.dayOf(area, must(alike[0], 'a record'));
      const events = alike.slice(firstOn ? 0 : 1).map(({ event }) => event);
      return events.length > 0 ? { book, area, ref, events, firstOn } : [];
    });
  });
}

/** Makes records only of the trades that have an earlier ref, or share a ref and a gross value. Rows are in ref order. */
function suspectTrades(table: TradeTable, earlierRefs: readonly string[]): AnyRecord[] {
  const { ref } = table.columns;
  const { texts, size } = TextSet.of(earlierRefs);
  const earlierRows = new Set(Array.from({ length: size }, (_, index) => firstRowOf(ref, texts, index)));
  earlierRows.delete(-1);
  const suspects: AnyRecord[] = [];
  for (let start = 0, end = 1; start < table.length; start = end++) {
    while (end < table.length && ref.compare(start, ref, end) === 0) end++;
    if (sharesGross(table, start, end) || (earlierRows.size > 0 && earlierRows.has(start)))
      for (let row = start; row < end; row++) suspects.push(table.at(row));
  }
  return suspects;
}

function sharesGross({ columns: { gross } }: TradeTable, start: number, end: number): boolean {
  const seen = end - start > FEW_FILLS ? new TextSet() : undefined;
  for (let row = start; row < end; row++) {
    if (seen && seen.add(gross, row) < row - start) return true;
    for (let other = start; !seen && other < row; other++) if (gross.compare(row, gross, other) === 0) return true;
  }
  return false;
}

function firstRowOf(refs: Texts, wanted: Texts, index: number): number {
  let [low, high] = [0, refs.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (refs.compare(middle, wanted, index) < 0) low = middle + 1;
    else high = middle;
  }
  return low < refs.length && refs.compare(low, wanted, index) === 0 ? low : -1;
}
