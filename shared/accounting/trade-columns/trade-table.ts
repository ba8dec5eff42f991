import type { TradeRecord } from '../../../contracts/books/records';
import { byCodePoint } from '../../base/collections';
import { Ints, lowerBound } from './ints';
import { summedTrades } from './summed-trades';
import { suspectTrades } from './suspect-trades';
import { Texts } from './texts';

const COLUMNS = [
  'event',
  'ref',
  'quantity',
  'price',
  'gross',
  'fees',
  'orderRef',
  'accruedInterest',
  'exCoupon',
] as const;
type Column = (typeof COLUMNS)[number];

/** The fields of a record that have no column. Many of a day's trades share them, so each set is kept once. */
export type Head = Omit<TradeRecord, Column>;

/** The rows of a table from `start` up to `end`. */
export type Rows = { start: number; end: number };

/** A column is its texts, each ending in a line feed. One with nothing in it is left out. */
export interface StoredTable extends Partial<Record<Column, string>> {
  heads: Head[];
  headOf: number[];
}

function headAsJson(record: TradeRecord): string {
  const { date, security, side, settleDate, instrument, currency, couponDate, settlementRate } = record;
  const { counterparty, broker, derived } = record;
  const head: Head = { date, security, side, settleDate, instrument, currency, couponDate, settlementRate };
  return JSON.stringify(Object.assign(head, { counterparty, broker, derived }));
}

/** Trade records in ref order, as columns. This is how a day's trades are summed, matched, stored and sent. */
export class TradeTable {
  readonly columns: Record<Column, Texts>;
  readonly headOf = new Ints();
  private readonly headNumbers = new Map<string, number>();

  constructor(
    readonly heads: Head[] = [],
    column: (name: Column) => Texts = () => new Texts(),
  ) {
    this.columns = Object.fromEntries(COLUMNS.map((name) => [name, column(name)])) as Record<Column, Texts>;
  }

  static parse(stored: StoredTable): TradeTable {
    const { heads, headOf } = stored;
    const table = new TradeTable(heads, (name) =>
      Texts.parse(stored[name] ?? '\n'.repeat(headOf.length), headOf.length),
    );
    for (const head of headOf) table.headOf.push(head);
    return table;
  }

  get length(): number {
    return this.headOf.length;
  }

  head(row: number): Head {
    return this.heads[this.headOf.at(row)] as Head;
  }

  /** Returns the number of the record's head. */
  add(record: TradeRecord): number {
    const key = headAsJson(record);
    const number = this.headNumbers.get(key) ?? this.heads.push(JSON.parse(key)) - 1;
    this.headNumbers.set(key, number);
    this.headOf.push(number);
    for (const name of COLUMNS) this.columns[name].push(record[name] ?? '');
    return number;
  }

  at(row: number): TradeRecord {
    const { event, ref, quantity, price, gross, fees, orderRef, accruedInterest, exCoupon } = this.columns;
    const record: TradeRecord = {
      event: event.at(row),
      ref: ref.at(row),
      ...this.head(row),
      quantity: quantity.at(row),
      price: price.at(row),
      gross: gross.at(row),
      fees: fees.at(row),
    };
    if (!orderRef.isEmpty(row)) record.orderRef = orderRef.at(row);
    if (!accruedInterest.isEmpty(row)) record.accruedInterest = accruedInterest.at(row);
    if (!exCoupon.isEmpty(row)) record.exCoupon = exCoupon.at(row);
    return record;
  }

  records(): TradeRecord[] {
    return Array.from({ length: this.length }, (_, row) => this.at(row));
  }

  summed(): TradeRecord[] {
    return summedTrades(this);
  }

  possibleRepeats(earlierRefs: readonly string[]): TradeRecord[] {
    return suspectTrades(this, earlierRefs);
  }

  /** -1 if no trade has the ref. */
  firstRowOf(ref: string): number {
    const row = lowerBound(0, this.length, (each) => byCodePoint(this.columns.ref.at(each), ref) < 0);
    return row < this.length && this.columns.ref.at(row) === ref ? row : -1;
  }

  /** The rows from `start` that have its ref. */
  rowsOfRef(start: number): Rows {
    const { ref } = this.columns;
    let end = start + 1;
    while (end < ref.length && ref.compare(start, ref, end) === 0) end++;
    return { start, end };
  }

  toJSON(): StoredTable {
    const filled = COLUMNS.filter((name) => !this.columns[name].isBlank);
    const texts = Object.fromEntries(filled.map((name) => [name, this.columns[name].toString()]));
    return { heads: this.heads, headOf: Array.from(this.headOf.view()), ...texts };
  }
}
