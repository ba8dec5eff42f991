import type { AnyRecord } from '../../../../../contracts/books/records';
import { bothSides } from '../../../../../contracts/primitives';
import { type Pairing, partsOf, type RecordKind } from '../../matching/record-kind';
import type { TolerancePool } from '../context/carry';
import type { DayContext } from '../context/day-context';
import type { Cause } from '../context/finding';
import { Influence, type Move } from '../context/influence';

const poolId = (area: string): string => `tolerance-${area}`;
export const isPoolId = (id: string): boolean => id.startsWith(poolId(''));

/** Adds the day's matches within tolerance to their area's pool. Undefined if the area has never had one. */
export function addToPool<R extends AnyRecord>(
  { carry, date }: DayContext,
  { area }: RecordKind<R>,
  matches: Pairing<R>[],
  movesOf: (record: R) => Move[],
): TolerancePool | undefined {
  const before = carry.pools.find((pool) => pool.area === area);
  const absorbed = matches.filter(({ pass }) => pass === 'tolerance');
  if (absorbed.length === 0) return before;
  const influence = new Influence(before?.influence);
  for (const items of absorbed)
    influence.add(
      bothSides((side) => partsOf(items[side])),
      movesOf,
    );
  const count = (before?.count ?? 0) + absorbed.length;
  return { area, firstSeen: before?.firstSeen ?? date, count, influence: influence.stored() };
}

/** The pool as one finding, so that it can explain the differences in balances that it makes. */
export const poolFinding = ({ area, firstSeen, count, influence }: TolerancePool): Cause => ({
  id: poolId(area),
  area,
  key: 'tolerance',
  firstSeen,
  managerRefs: [],
  custodianRefs: [],
  causedBy: [],
  differences: [],
  summary: `Differences in ${area} records that a tolerance has absorbed since ${firstSeen}: ${count}.`,
  withinTolerance: true,
  influence: new Influence(influence),
});
