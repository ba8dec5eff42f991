import type { TradeRecord } from '../../../../contracts/books/records';
import { allHundredths } from '../../../../shared/accounting/trade-columns/figure-texts';
import { TextSet } from '../../../../shared/accounting/trade-columns/text-set';
import type { Texts } from '../../../../shared/accounting/trade-columns/texts';
import type { TradeTable } from '../../../../shared/accounting/trade-columns/trade-table';
import { type Candidate, weightOfCounts, withInterest } from './alike';
import type { Rows } from './row-matches';
import { TRADES } from './trades';

/** The rows that share a ref, and so count as one. */
export type Entry = Rows & Candidate;

/** One book's table of trades, as the sieve reads it. Figures are counted in hundredths. */
export class TableSide {
  readonly refs: Texts;
  /** For each place, the first row of each ref that waits there for a counterpart. */
  readonly waiting: number[][] = [];
  private readonly placeOfHead: number[];
  /** Quantity, gross value and fees, and then the figures of interest if any trade has one. */
  private readonly figures: Float64Array[];
  private readonly orders = new TextSet();
  private readonly ends: Int32Array;
  private readonly doubtful: number[] = [];

  /** A place is the trades that agree on every label. `places` numbers them for both sides. */
  constructor(
    readonly table: TradeTable,
    places: Map<string, number>,
    hasInterest: boolean,
  ) {
    const { ref, quantity, gross, fees, accruedInterest, exCoupon } = table.columns;
    this.refs = ref;
    this.figures = [quantity, gross, fees, ...(hasInterest ? [accruedInterest, exCoupon] : [])].map(allHundredths);
    this.ends = new Int32Array(table.length);
    this.placeOfHead = table.heads.map((head) => {
      const key = TRADES.labels.map((label) => Reflect.get(head, label)).join('\n');
      if (!places.has(key)) places.set(key, places.size);
      return places.get(key) as number;
    });
  }

  placeOf(row: number): number {
    return this.placeOfHead[this.table.headOf.at(row)] as number;
  }

  /** The rows from `start` that have its ref. */
  refAt(start: number): Rows {
    let end = start + 1;
    while (end < this.table.length && this.refs.compare(start, this.refs, end) === 0) end++;
    return { start, end };
  }

  allIn(place: number, { start, end }: Rows): boolean {
    for (let row = start; row < end; row++) if (this.placeOf(row) !== place) return false;
    return true;
  }

  wait(place: number, { start, end }: Rows): void {
    while (this.waiting.length <= place) this.waiting.push([]);
    this.waiting[place]?.push(start);
    this.ends[start] = end;
  }

  /** Undefined if one of them has a figure that cannot be counted. */
  entriesIn(place: number): Entry[] | undefined {
    const { orderRef } = this.table.columns;
    const entries: Entry[] = [];
    for (const start of this.waiting[place] ?? []) {
      const end = this.ends[start] as number;
      const quantity = this.sum(0, start, end);
      const gross = this.sum(1, start, end);
      const fees = this.sum(2, start, end);
      const interest = this.figures.length > 3 ? this.sum(3, start, end) + this.sum(4, start, end) : 0;
      if (!Number.isSafeInteger(quantity + gross + fees + interest)) return undefined;
      const weight = weightOfCounts(quantity, gross, fees);
      const fingerprint = interest === 0 ? weight : withInterest(weight, BigInt(interest));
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

  doubt({ start, end }: Rows, doubtfulPlaces: Set<number>): void {
    for (let row = start; row < end; row++) {
      doubtfulPlaces.add(this.placeOf(row));
      this.doubtful.push(row);
    }
  }

  /** The records of the rows doubted, and of all that wait in a doubtful place, in ref order. */
  left(doubtfulPlaces: ReadonlySet<number>): TradeRecord[] {
    const rows = [...this.doubtful];
    for (const place of doubtfulPlaces)
      for (const start of this.waiting[place] ?? [])
        for (let row = start; row < (this.ends[start] as number); row++) rows.push(row);
    return rows.sort((a, b) => a - b).map((row) => this.table.at(row));
  }

  private total(figure: number, groups: readonly Rows[]): number {
    let total = 0;
    for (let index = 0; index < groups.length; index++) {
      const { start, end } = groups[index] as Rows;
      total += this.sum(figure, start, end);
    }
    return total;
  }

  private sum(figure: number, start: number, end: number): number {
    const counts = this.figures[figure] as Float64Array;
    let sum = 0;
    for (let row = start; row < end; row++) sum += counts[row] as number;
    return sum;
  }
}
