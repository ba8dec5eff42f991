import type { TradeRecord } from '../../../contracts/books/records';
import type { TradeExecuted } from '../../../contracts/events/events';
import { byCodePoint } from '../../base/collections';
import type { Catalogue } from '../instruments/catalogue';
import { inRefOrder } from '../records/ref-order';
import { needsOnlyItsOwnFigures, tradeRecord } from '../records/trade-record';
import { pushProduct, pushRespelt } from './figure-texts';
import { lowerBound } from './ints';
import type { Common } from './plain-trades';
import { CELL, CELLS_IN_ROW } from './scan-trade';
import { TextSet } from './text-set';
import { Texts } from './texts';
import { type TradeLines, TradeRows } from './trade-lines';
import { TradeTable } from './trade-table';

/** More than most texts take. Memory that is reserved but never written costs nothing. */
const LIKELY_BYTES = 40;

/** The records of a day's trades, in ref order. */
export function tableOfTrades(events: readonly TradeExecuted[], catalogue: Catalogue, more = new TradeRows()) {
  const count = events.length + more.length;
  const table = new TradeTable([], () => new Texts(count, LIKELY_BYTES * count));
  const records = events.map((event) => tradeRecord(event, catalogue)).sort(inRefOrder);
  const rows = sortedRows(more);
  const addRow = rowAdder(table, more.lines, catalogue);
  let next = 0;
  for (const record of records) {
    for (const end = rowsBefore(record, more.lines, rows, next); next < end; next++) addRow(rows[next] as number);
    table.add(record);
  }
  for (; next < rows.length; next++) addRow(rows[next] as number);
  return table;
}

function sortedRows({ lines, rows }: TradeRows): number[] {
  const { cells } = lines;
  const by = (cell: number, a: number, b: number) =>
    cells.compare(a * CELLS_IN_ROW + cell, cells, b * CELLS_IN_ROW + cell);
  const order = (a: number, b: number) =>
    by(CELL.ref, a, b) || byCodePoint(lines.common(a).date, lines.common(b).date) || by(CELL.id, a, b);
  // Refs mostly come as a few rising series, each with its own first letter, and a series alone sorts in one pass.
  const series: number[][] = [];
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index] as number;
    const letter = cells.bytes[cells.start(row * CELLS_IN_ROW + CELL.ref)] as number;
    series[letter] ??= [];
    series[letter].push(row);
  }
  return ([] as number[]).concat(...series.filter(Boolean).map((each) => each.sort(order)));
}

function rowsBefore(record: TradeRecord, lines: TradeLines, rows: readonly number[], from: number): number {
  return lowerBound(from, rows.length, (index) => {
    const row = rows[index] as number;
    const text = (cell: number) => lines.cells.at(row * CELLS_IN_ROW + cell);
    return inRefOrder({ ref: text(CELL.ref), event: text(CELL.id), date: lines.common(row).date }, record) < 0;
  });
}

/** The first trade of each security and common part goes through `tradeRecord`. Later ones reuse its head. */
function rowAdder(table: TradeTable, lines: TradeLines, catalogue: Catalogue): (row: number) => void {
  const { cells } = lines;
  const to = table.columns;
  const securities = new TextSet();
  const headsBySecurity: Map<Common, number>[] = [];
  return (row) => {
    const at = row * CELLS_IN_ROW;
    const security = securities.add(cells, at + CELL.security);
    if (security === headsBySecurity.length) headsBySecurity.push(new Map());
    const heads = headsBySecurity[security] as Map<Common, number>;
    const head = heads.get(lines.common(row));
    if (head === undefined) {
      const event = lines.event(row);
      const added = table.add(tradeRecord(event, catalogue));
      if (needsOnlyItsOwnFigures(event.security, catalogue)) heads.set(lines.common(row), added);
      return;
    }
    table.headOf.push(head);
    to.event.pushFrom(cells, at + CELL.id);
    to.ref.pushFrom(cells, at + CELL.ref);
    to.orderRef.pushFrom(cells, at + CELL.orderRef);
    pushRespelt(to.quantity, cells, at + CELL.quantity, 0);
    pushRespelt(to.price, cells, at + CELL.price, 2);
    pushRespelt(to.fees, cells, at + CELL.fees, 2);
    if (cells.isEmpty(at + CELL.amount)) pushProduct(to.gross, cells, at + CELL.quantity, at + CELL.price);
    else pushRespelt(to.gross, cells, at + CELL.amount, 2);
    to.accruedInterest.pushEmpty();
    to.exCoupon.pushEmpty();
  };
}
