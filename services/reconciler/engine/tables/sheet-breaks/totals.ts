import { type BothSides, bothSides } from '../../../../../contracts/primitives';
import type { Decimal } from '../../../../../shared/accounting/decimal/decimal';
import { groupBy } from '../../../../../shared/base/collections';
import { type BalanceSheet, type Leaf, totalOf } from '../gaps/sheet';

/** Each side's balance under each code of the standard chart. */
export class Totals {
  private readonly leaves: BothSides<Map<string, Leaf[]>>;
  private readonly known = new Map<string, BothSides<Decimal>>();

  constructor(sheets: BothSides<BalanceSheet>) {
    this.leaves = bothSides((side) => {
      const { leaves, holdings } = sheets[side];
      return groupBy([...leaves, ...holdings.flatMap(({ parts }) => parts)], ({ code }) => code);
    });
  }

  of(code: string): BothSides<Decimal> {
    const totals = this.known.get(code) ?? bothSides((side) => totalOf(this.leaves[side].get(code) ?? []));
    this.known.set(code, totals);
    return totals;
  }
}
