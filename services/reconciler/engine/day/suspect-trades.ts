import type { TradeRecord } from '../../../../contracts/books/records';
import { TextSet } from '../../../../shared/accounting/trade-columns/text-set';
import type { Texts } from '../../../../shared/accounting/trade-columns/texts';
import type { TradeTable } from '../../../../shared/accounting/trade-columns/trade-table';

/** Up to this many fills under one ref are compared in pairs, which is quicker than a set. */
const FEW_FILLS = 16;

/** Makes records only of the trades that have an earlier ref, or share a ref and a gross value. Rows are in ref order. */
export function suspectTrades(table: TradeTable, earlierRefs: readonly string[]): TradeRecord[] {
  const { ref } = table.columns;
  const { texts, size } = TextSet.of(earlierRefs);
  const earlierRows = new Set(Array.from({ length: size }, (_, index) => firstRowOf(ref, texts, index)));
  earlierRows.delete(-1);
  const suspects: TradeRecord[] = [];
  for (let start = 0, end = 1; start < table.length; start = end++) {
    while (end < table.length && ref.compare(start, ref, end) === 0) end++;
    if ((end - start > 1 && mayHaveCopy(table, start, end)) || (earlierRows.size > 0 && earlierRows.has(start)))
      for (let row = start; row < end; row++) suspects.push(table.at(row));
  }
  return suspects;
}

function mayHaveCopy({ columns: { gross } }: TradeTable, start: number, end: number): boolean {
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

export const hasTrade = ({ columns }: TradeTable, ref: string): boolean =>
  firstRowOf(columns.ref, TextSet.of([ref]).texts, 0) >= 0;
