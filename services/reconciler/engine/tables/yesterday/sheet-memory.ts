import { type BothSides, bothSides, SIDES } from '../../../../../contracts/primitives';
import { indexBy } from '../../../../../shared/base/collections';
import type { OwnAccount, SheetMemory } from '../../day/context/day-before';
import type { LineUp } from '../gaps/line-up';
import type { Leaf } from '../gaps/sheet';

/** A redemption that one side has missed may stay open for some days after the NAV that it was dealt at. */
const DAYS_OF_NAVS = 5;

/** What the next day needs of these balance sheets, with what is still needed of earlier ones. */
export const memoryOf = (lineUp: LineUp): SheetMemory => ({
  navs: navsOf(lineUp),
  pairs: lineUp.sameChart ? [] : pairsOf(lineUp),
});

function navsOf({ sheets, earlier }: LineUp): SheetMemory['navs'] {
  const stated = SIDES.flatMap((side) => [sheets[side].fund, ...sheets[side].classes]);
  return [...new Set(stated.map((each) => each.class))].map((id) => {
    const today = stated.flatMap((each) => (each.class === id && !each.currency && each.unitNav) || []);
    return { class: id, values: [...new Set([...today, ...(earlier.navs.get(id) ?? [])])].slice(0, DAYS_OF_NAVS) };
  });
}

function pairsOf({ sheets, charts, paired, holdings, leaves, earlier }: LineUp): SheetMemory['pairs'] {
  const theirs = indexBy(sheets.custodian.holdings, ({ security }) => security);
  const held = sheets.manager.holdings.flatMap(({ security, parts }) =>
    parts.flatMap((manager) => {
      const custodian = theirs.get(security)?.parts.find(({ code }) => code === manager.code);
      return custodian ? { manager, custodian } : [];
    }),
  );
  const pairOf = (pair: BothSides<Leaf>, hasGain: boolean) => ({
    code: pair.manager.code,
    ...bothSides((side): OwnAccount => {
      const { account, name } = pair[side];
      const gain = hasGain && charts[side].gainAccountOf(account)?.code;
      return gain ? [account, name, gain] : [account, name];
    }),
  });
  const closedByOne = [...holdings, ...leaves].flatMap(({ rows }) => rows.flatMap((row) => earlier.pairOf(row) ?? []));
  return [...held.map((pair) => pairOf(pair, true)), ...paired.map((pair) => pairOf(pair, false)), ...closedByOne];
}
