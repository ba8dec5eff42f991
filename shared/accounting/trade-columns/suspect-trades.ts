import type { TradeRecord } from '../../../contracts/books/records';
import { TextSet } from './text-set';
import type { TradeTable } from './trade-table';

/** Up to this many fills under one ref are compared in pairs, which is quicker than a set. */
const FEW_FILLS = 16;

/** The trades that may be repeats: those that have an earlier day's ref, or that share a ref and a gross value. */
export function suspectTrades(table: TradeTable, earlierRefs: readonly string[]): TradeRecord[] {
  const earlierRows = new Set(earlierRefs.map((ref) => table.firstRowOf(ref)).filter((row) => row >= 0));
  const suspects: TradeRecord[] = [];
  for (let start = 0, end = 0; start < table.length; start = end) {
    end = table.rowsOfRef(start).end;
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
