import type { DayRecords, TradeRecord } from '../../../contracts/books/records';
import type { OtherRecords } from '../records/records';
import { inRefOrder } from '../records/ref-order';
import { TradeTable } from './trade-table';

interface Parts {
  table: () => TradeTable;
  others: OtherRecords;
}

const PARTS = new WeakMap<DayRecords, Parts>();

/**
 * A day's records, with its trades kept as a table. Reading `trades` makes a record of each, once, so what runs on every
 * close asks for `tradeTableOf` instead.
 */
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
  PARTS.set(records, { table, others });
  return records;
}

function partsOf(records: DayRecords): Parts {
  const known = PARTS.get(records);
  if (known) return known;
  const { trades, ...others } = records;
  const table = new TradeTable();
  for (const trade of trades.toSorted(inRefOrder)) table.add(trade);
  return { table: () => table, others };
}

export const tradeTableOf = (records: DayRecords): TradeTable => partsOf(records).table();
export const otherRecords = (records: DayRecords): OtherRecords => partsOf(records).others;
