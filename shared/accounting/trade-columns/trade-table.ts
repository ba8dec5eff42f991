import type { TradeRecord } from '../../../contracts/books/records';
import { Ints } from './ints';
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

/** The rest of a record, which the like trades of a day share. */
export type Head = Omit<TradeRecord, Column>;

/** A column is its texts, each ending in a line feed. One with nothing in it is left out. */
export interface StoredTable extends Partial<Record<Column, string>> {
  heads: Head[];
  headOf: number[];
}

function headIn(record: TradeRecord): Head {
  const { date, security, side, settleDate, instrument, currency, couponDate, settlementRate } = record;
  const { counterparty, broker, derived } = record;
  const rest = { instrument, currency, couponDate, settlementRate, counterparty, broker, derived };
  const head: Head = { date, security, side, settleDate };
  for (const field in rest) {
    const value = rest[field as keyof typeof rest];
    if (value !== undefined) Object.assign(head, { [field]: value });
  }
  return head;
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
    const head = headIn(record);
    const key = JSON.stringify(head);
    const number = this.headNumbers.get(key) ?? this.heads.push(head) - 1;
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

  toJSON(): StoredTable {
    const filled = COLUMNS.filter((name) => !this.columns[name].isBlank);
    const texts = Object.fromEntries(filled.map((name) => [name, this.columns[name].toString()]));
    return { heads: this.heads, headOf: Array.from(this.headOf.view()), ...texts };
  }
}
