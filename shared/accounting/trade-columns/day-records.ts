import type { DayRecords, TradeRecord } from '../../../contracts/books/records';
import type { OtherRecords } from '../records/records';
import { inRefOrder } from '../records/ref-order';
import { TradeTable } from './trade-table';

interface Parts {
  table: () => TradeTable;
  others: OtherRecords;
}

/** The property is not enumerable, so a copy of the records, whose trades may be changed, does not get it. */
const PARTS = Symbol('parts');

/** A day's records, with trades as a table. Reading `trades` is slow, so code on every close uses `tradeTableOf`. */
export function dayRecords(makeTable: () => TradeTable, others: OtherRecords): DayRecords {
  let made: TradeTable | undefined;
  let trades: TradeRecord[] | undefined;
  const table = () => (made ??= makeTable());
  const records = {
    get trades() {
      trades ??= table().records();
      return trades;
    },
    ...others,
  };
  return Object.defineProperty(records, PARTS, { value: { table, others } });
}

function partsOf(records: DayRecords & { [PARTS]?: Parts }): Parts {
  if (records[PARTS]) return records[PARTS];
  const { trades, ...others } = records;
  const table = new TradeTable();
  for (const trade of trades.toSorted(inRefOrder)) table.add(trade);
  return { table: () => table, others };
}

export const tradeTableOf = (records: DayRecords): TradeTable => partsOf(records).table();
export const otherRecords = (records: DayRecords): OtherRecords => partsOf(records).others;
