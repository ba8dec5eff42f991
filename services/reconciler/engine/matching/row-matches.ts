import { type BothSides, bothSides } from '../../../../contracts/primitives';
import { type Match, PASSES } from '../../../../contracts/reports/report';
import { Ints } from '../../../../shared/accounting/trade-columns/ints';

/** The rows of a table from `start` up to `end`. */
export interface Rows {
  start: number;
  end: number;
}

/** Matches among the rows of two tables. */
export class RowMatches {
  /** Each is an index of `PASSES`. */
  readonly passes = new Ints();
  /** How many of `rows` each match has. */
  readonly counts: BothSides<Ints> = bothSides(() => new Ints());
  readonly rows: BothSides<Ints> = bothSides(() => new Ints());

  add(pass: Match['pass'], manager: readonly Rows[], custodian: readonly Rows[]): void {
    this.passes.push(PASSES.indexOf(pass));
    addSide(manager, this.counts.manager, this.rows.manager);
    addSide(custodian, this.counts.custodian, this.rows.custodian);
  }

  /** Returns the way to take back whatever is added from now on. */
  mark(): () => void {
    const lists = [this.passes, ...Object.values(this.counts), ...Object.values(this.rows)];
    const lengths = lists.map(({ length }) => length);
    return () => {
      for (const [index, list] of lists.entries()) list.length = lengths[index] as number;
    };
  }

  countOf(pass: Match['pass']): number {
    const wanted = PASSES.indexOf(pass);
    let count = 0;
    for (let index = 0; index < this.passes.length; index++) if (this.passes.at(index) === wanted) count++;
    return count;
  }
}

function addSide(groups: readonly Rows[], counts: Ints, rows: Ints): void {
  const before = rows.length;
  for (const { start, end } of groups) for (let row = start; row < end; row++) rows.push(row);
  counts.push(rows.length - before);
}
