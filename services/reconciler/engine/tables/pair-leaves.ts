import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import { groupBy } from '../../../../shared/base/collections';
import type { Leaf } from './gaps/sheet';

type Key = (leaf: Leaf) => string;
const byBoth: Key = ({ account, name }) => `${account}\n${name}`;
const byAccount: Key = ({ account }) => account;
const byName: Key = ({ name }) => name.replace(/\s/g, '');
const byBalance: Key = ({ balance }) => balance;

/**
 * Pairs the two sides' leaves under one code of the standard chart. If both use the same sub-account codes, those
 * decide. Otherwise names decide, then equal balances, and whatever is left is compared as one sum.
 */
export function pairLeaves(leaves: BothSides<Leaf[]>, sameChart: boolean): BothSides<Leaf[]>[] {
  const pairs: BothSides<Leaf[]>[] = [];
  let left = leaves;
  for (const key of sameChart ? [byBoth, byAccount, byName] : [byBoth, byName, byBalance]) {
    const groups = bothSides((side) => groupBy(left[side], key));
    for (const [name, manager] of groups.manager) {
      const custodian = groups.custodian.get(name);
      if (!custodian) continue;
      pairs.push({ manager, custodian });
      for (const side of SIDES) groups[side].delete(name);
    }
    left = bothSides((side) => [...groups[side].values()].flat());
  }
  if (!sameChart && SIDES.every((side) => left[side].length > 0)) return [...pairs, left];
  const alone = SIDES.flatMap((side) => left[side].map((leaf) => ({ manager: [], custodian: [], [side]: [leaf] })));
  return [...pairs, ...alone];
}
