import type { TradeRecord } from '../../../contracts/books/records';
import { type BothSides, bothSides, SIDES, type Side } from '../../../contracts/primitives';
import { type Match, PASSES } from '../../../contracts/reports/report';
import { must } from '../../base/collections';
import { Ints } from './ints';
import type { StoredSifted } from './sieve';
import { keyOfHead } from './table-side';
import type { Rows, TradeTable } from './trade-table';

/** Matches among the rows of two tables. */
export class RowMatches {
  /** Each is an index of `PASSES`. */
  private readonly passes = new Ints();
  /** How many of `rows` each match has. */
  private readonly counts: BothSides<Ints> = bothSides(() => new Ints());
  private readonly rows: BothSides<Ints> = bothSides(() => new Ints());

  constructor(private readonly tables: BothSides<TradeTable>) {}

  add(pass: Match['pass'], manager: readonly Rows[], custodian: readonly Rows[]): void {
    this.passes.push(PASSES.indexOf(pass));
    addSide(manager, this.counts.manager, this.rows.manager);
    addSide(custodian, this.counts.custodian, this.rows.custodian);
  }

  /** Returns a function that removes whatever is added after this call. */
  mark(): () => void {
    const lists = [this.passes, ...Object.values(this.counts), ...Object.values(this.rows)];
    const lengths = lists.map(({ length }) => length);
    return () => {
      for (const [index, list] of lists.entries()) list.length = lengths[index] as number;
    };
  }

  countOf(pass: Match['pass']): number {
    const wanted = PASSES.indexOf(pass);
    return this.passes.view().reduce((count, each) => (each === wanted ? count + 1 : count), 0);
  }

  /** The matches whose trades do not all agree on `fields`. It makes no record of any other trade. */
  differingIn(fields: readonly string[]): BothSides<TradeRecord[]>[] {
    const { tables, counts, rows } = this;
    const keys = bothSides((side) => tables[side].heads.map((head) => keyOfHead(head, fields)));
    if (new Set(keys.manager.concat(keys.custodian)).size <= 1) return [];
    const starts = { manager: 0, custodian: 0 };
    const rowOf = (side: Side, nth: number) => rows[side].at(starts[side] + nth);
    const keyOf = (side: Side, nth: number) => keys[side][tables[side].headOf.at(rowOf(side, nth))];
    const differing: BothSides<TradeRecord[]>[] = [];
    for (let match = 0; match < this.passes.length; match++) {
      const first = keyOf('manager', 0);
      let alike = true;
      for (const side of SIDES)
        for (let nth = 0; nth < counts[side].at(match); nth++) alike &&= keyOf(side, nth) === first;
      const recordsOf = (side: Side) =>
        Array.from({ length: counts[side].at(match) }, (_, nth) => tables[side].at(rowOf(side, nth)));
      if (!alike) differing.push(bothSides(recordsOf));
      for (const side of SIDES) starts[side] += counts[side].at(match);
    }
    return differing;
  }

  toStored(): StoredSifted | undefined {
    const { tables, passes, counts, rows } = this;
    if (passes.length === 0) return undefined;
    let row = 0;
    return {
      passes: Array.from(passes.view(), (index) => must(PASSES[index], 'a pass')),
      keys: Array.from(counts.manager.view(), (count) => {
        row += count;
        return tables.manager.head(rows.manager.at(row - 1)).security;
      }),
      ...bothSides((side) => {
        const pick = (name: 'ref' | 'event') => tables[side].columns[name].pick(rows[side].view()).toString();
        return { counts: Array.from(counts[side].view()), refs: pick('ref'), events: pick('event') };
      }),
    };
  }
}

function addSide(groups: readonly Rows[], counts: Ints, rows: Ints): void {
  const before = rows.length;
  for (const { start, end } of groups) for (let row = start; row < end; row++) rows.push(row);
  counts.push(rows.length - before);
}
