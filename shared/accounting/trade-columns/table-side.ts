import type { TradeRecord } from '../../../contracts/books/records';
import { append } from '../../base/collections';
import { allHundredths } from './figure-texts';
import type { SieveRules } from './sieve';
import { TextSet } from './text-set';
import type { Head, Rows, TradeTable } from './trade-table';

/** The rows that share a ref, and so count as one. */
export type Entry = Rows & { weight: bigint; fingerprint: bigint; order: number | undefined; taken: boolean };

export const INTEREST = ['accruedInterest', 'exCoupon'] as const;

export const keyOfHead = (head: Head, fields: readonly string[]): string =>
  fields.map((field) => Reflect.get(head, field)).join('\n');

/** One book's table of trades, as the sieve reads it. Figures are counted in hundredths. */
export class TableSide {
  /** For each bucket, the first row of each ref that waits there for a counterpart. */
  private readonly waiting = new Map<number, number[]>();
  private readonly bucketOfHead: number[];
  /** Quantity, gross value and fees, and then the figures of interest if any trade has one. */
  private readonly figures: Float64Array[];
  private readonly orders = new TextSet();
  private readonly ends: Int32Array;
  private readonly doubtful: number[] = [];

  /** A bucket holds the trades that agree on every label. `buckets` numbers them for both sides. */
  constructor(
    readonly table: TradeTable,
    private readonly rules: SieveRules,
    buckets: Map<string, number>,
    hasInterest: boolean,
  ) {
    const names = ['quantity', 'gross', 'fees', ...(hasInterest ? INTEREST : [])] as const;
    this.figures = names.map((name) => allHundredths(table.columns[name]));
    this.ends = new Int32Array(table.length);
    this.bucketOfHead = table.heads.map((head) => {
      const key = keyOfHead(head, rules.labels);
      if (!buckets.has(key)) buckets.set(key, buckets.size);
      return buckets.get(key) as number;
    });
  }

  bucketOf(row: number): number {
    return this.bucketOfHead[this.table.headOf.at(row)] as number;
  }

  allIn(bucket: number, { start, end }: Rows): boolean {
    for (let row = start; row < end; row++) if (this.bucketOf(row) !== bucket) return false;
    return true;
  }

  wait(bucket: number, { start, end }: Rows): void {
    this.ends[start] = end;
    append(this.waiting, bucket, start);
  }

  /** The refs that wait in a bucket. Undefined if one has a figure that is no exact count of hundredths. */
  entriesIn(bucket: number): Entry[] | undefined {
    const { orderRef } = this.table.columns;
    const entries: Entry[] = [];
    for (const start of this.waiting.get(bucket) ?? []) {
      const end = this.ends[start] as number;
      const quantity = this.sum(0, start, end);
      const gross = this.sum(1, start, end);
      const fees = this.sum(2, start, end);
      const interest = this.figures.length > 3 ? this.sum(3, start, end) + this.sum(4, start, end) : 0;
      if (!Number.isSafeInteger(quantity + gross + fees + interest)) return undefined;
      const weight = this.rules.weightOfCounts(quantity, gross, fees);
      const fingerprint = interest === 0 ? weight : this.rules.withInterest(weight, BigInt(interest));
      const order = orderRef.isEmpty(start) ? undefined : this.orders.add(orderRef, start);
      entries.push({ start, end, weight, fingerprint, order, taken: false });
    }
    return entries;
  }

  /** A sum that cannot be counted exactly agrees with nothing. */
  agrees(ours: readonly Rows[], other: TableSide, theirs: readonly Rows[]): boolean {
    for (let figure = 0; figure < this.figures.length; figure++) {
      const total = this.total(figure, ours);
      if (!Number.isSafeInteger(total) || total !== other.total(figure, theirs)) return false;
    }
    return true;
  }

  doubt({ start, end }: Rows, doubtfulBuckets: Set<number>): void {
    for (let row = start; row < end; row++) {
      doubtfulBuckets.add(this.bucketOf(row));
      this.doubtful.push(row);
    }
  }

  /** The records of the rows doubted, and of all that wait in a doubtful bucket, in ref order. */
  left(doubtfulBuckets: ReadonlySet<number>): TradeRecord[] {
    const rows = [...this.doubtful];
    for (const bucket of doubtfulBuckets)
      for (const start of this.waiting.get(bucket) ?? [])
        for (let row = start; row < (this.ends[start] as number); row++) rows.push(row);
    return rows.sort((a, b) => a - b).map((row) => this.table.at(row));
  }

  private total(figure: number, groups: readonly Rows[]): number {
    let total = 0;
    for (const { start, end } of groups) total += this.sum(figure, start, end);
    return total;
  }

  private sum(figure: number, start: number, end: number): number {
    const counts = this.figures[figure] as Float64Array;
    let sum = 0;
    for (let row = start; row < end; row++) sum += counts[row] as number;
    return sum;
  }
}
