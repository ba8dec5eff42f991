import type { TradeRecord } from '../../../contracts/books/records';
import type { TradeExecuted } from '../../../contracts/events/events';
import { byCodePoint } from '../../base/collections';
import type { Catalogue } from '../instruments/catalogue';
import { inRefOrder } from '../records/ref-order';
import { needsOnlyItsOwnFigures, tradeRecord } from '../records/trade-record';
import { pushProduct, pushRespelt } from './figure-texts';
import { TextSet } from './text-set';
import { Texts } from './texts';
import { TradeTable } from './trade-table';

/** Where each text of a trade is among its cells. */
export const CELL = { id: 0, ref: 1, security: 2, quantity: 3, price: 4, fees: 5, amount: 6, orderRef: 7, extras: 8 };
export const CELLS_IN_ROW = 9;
/** More than most texts take. Room that stays empty costs nothing. */
const LIKELY_BYTES = 40;

/** The fund, dates, side and parties, which many trades share. */
export type Common = Omit<TradeExecuted, keyof typeof CELL>;

/** Trade events as rows of text. None of them states accrued interest. */
export interface TradeSource {
  cells: Texts;
  /** Rows that agree on these fields give the very same object. */
  common(row: number): Common;
  event(row: number): TradeExecuted;
}

export interface TradeRows {
  source: TradeSource;
  rows: Int32Array;
}

export function securitiesIn({ source, rows }: TradeRows): string[] {
  const securities = new TextSet();
  for (const row of rows) securities.add(source.cells, row * CELLS_IN_ROW + CELL.security);
  return securities.size > 0 ? securities.texts.slice(0, securities.size) : [];
}

/** The records of a day's trades, in ref order. */
export function tableOfTrades(events: readonly TradeExecuted[], more: TradeRows | undefined, catalogue: Catalogue) {
  const count = events.length + (more?.rows.length ?? 0);
  const table = new TradeTable([], () => new Texts(count, LIKELY_BYTES * count));
  const records = events.map((event) => tradeRecord(event, catalogue)).sort(inRefOrder);
  if (!more) {
    for (const record of records) table.add(record);
    return table;
  }
  const rows = sortedRows(more);
  const addRow = rowAdder(table, more.source, catalogue);
  let next = 0;
  for (const record of records) {
    for (const end = rowsBefore(record, more.source, rows, next); next < end; next++) addRow(rows[next] as number);
    table.add(record);
  }
  for (; next < rows.length; next++) addRow(rows[next] as number);
  return table;
}

function sortedRows({ source, rows }: TradeRows): number[] {
  const { cells } = source;
  const by = (cell: number, a: number, b: number) =>
    cells.compare(a * CELLS_IN_ROW + cell, cells, b * CELLS_IN_ROW + cell);
  const order = (a: number, b: number) =>
    by(CELL.ref, a, b) || byCodePoint(source.common(a).date, source.common(b).date) || by(CELL.id, a, b);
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

function rowsBefore(record: TradeRecord, source: TradeSource, rows: readonly number[], from: number): number {
  let [low, high] = [from, rows.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const row = rows[middle] as number;
    const [ref, event] = [CELL.ref, CELL.id].map((cell) => source.cells.at(row * CELLS_IN_ROW + cell)) as [
      string,
      string,
    ];
    if (inRefOrder({ ref, event, date: source.common(row).date }, record) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first trade of each sort goes through `tradeRecord`. Those like it differ only in what is copied here. */
function rowAdder(table: TradeTable, source: TradeSource, catalogue: Catalogue): (row: number) => void {
  const { cells } = source;
  const to = table.columns;
  const securities = new TextSet();
  const headsBySecurity: Map<Common, number>[] = [];
  return (row) => {
    const at = row * CELLS_IN_ROW;
    const security = securities.add(cells, at + CELL.security);
    if (security === headsBySecurity.length) headsBySecurity.push(new Map());
    const heads = headsBySecurity[security] as Map<Common, number>;
    const head = heads.get(source.common(row));
    if (head === undefined) {
      const event = source.event(row);
      const added = table.add(tradeRecord(event, catalogue));
      if (needsOnlyItsOwnFigures(event.security, catalogue)) heads.set(source.common(row), added);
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
