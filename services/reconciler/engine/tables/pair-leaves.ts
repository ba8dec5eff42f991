import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import { type Decimal, decimal, sum } from '../../../../shared/accounting/decimal/decimal';
import { groupBy } from '../../../../shared/base/collections';
import type { Leaf } from './balance-sheet';

export const totalOf = (leaves: readonly Leaf[]): Decimal => sum(leaves, ({ balance }) => decimal(balance));

type Key = (leaf: Leaf) => string;
const byBoth: Key = ({ account, name }) => `${account}\n${name}`;
const byAccount: Key = ({ account }) => account;
const byName: Key = ({ name }) => name.replace(/\s/g, '');
const byBalance: Key = ({ balance }) => balance;

/**
 * Finds each leaf's counterpart among those of one chart code. Within one dialect the keeper's code decides. Across
 * dialects a code means nothing, so names and then equal balances do, and all that is left is compared as a sum.
 */
export function pairLeaves(leaves: BothSides<Leaf[]>, oneDialect: boolean): BothSides<Leaf[]>[] {
  const pairs: BothSides<Leaf[]>[] = [];
  let left = leaves;
  for (const key of oneDialect ? [byBoth, byAccount, byName] : [byBoth, byName, byBalance]) {
    const groups = bothSides((side) => groupBy(left[side], key));
    for (const [name, manager] of groups.manager) {
      const custodian = groups.custodian.get(name);
      if (!custodian) continue;
      pairs.push({ manager, custodian });
      for (const side of SIDES) groups[side].delete(name);
    }
    left = bothSides((side) => [...groups[side].values()].flat());
  }
  if (!oneDialect && SIDES.every((side) => left[side].length > 0)) return [...pairs, left];
  const alone = SIDES.flatMap((side) => left[side].map((leaf) => ({ manager: [], custodian: [], [side]: [leaf] })));
  return [...pairs, ...alone];
}
