import { type BothSides, otherSide, SIDES, type Side } from '../../../../contracts/primitives';
import type { Match } from '../../../../contracts/reports/report';
import { groupBy } from '../../../../shared/base/collections';
import { matchRuns } from './runs';

/** A trade as the search for its counterparts sees it. */
export interface Candidate {
  /** Quantity, gross value and fees, folded by `weightOf`. */
  weight: bigint;
  /** The weight with the figures of interest added. Unlike the weight, it can be negative. */
  fingerprint: bigint;
  /** Equal for the fills of one order. */
  order: string | number | undefined;
  taken: boolean;
}

export interface MatchHandler<T> {
  /** Whether every figure sums to the same. Equal fingerprints only suggest it. */
  agree(manager: T[], custodian: T[]): boolean;
  onMatch(pass: Match['pass'], manager: T[], custodian: T[]): void;
}

const [PER_UNIT, PER_FEE] = [1021, 65_537];

/**
 * Combines three figures into one number, such that a group's weight is the sum of its trades' weights. The factors are
 * prime, so that different figures seldom give the same weight.
 */
export const weightOf = (quantity: bigint, gross: bigint, fees: bigint): bigint =>
  quantity * BigInt(PER_UNIT) + gross + fees * BigInt(PER_FEE);

/** `weightOf` for whole numbers. It makes one `bigint` instead of seven wherever a number holds the sum exactly. */
export function weightOfCounts(quantity: number, gross: number, fees: number): bigint {
  const weight = quantity * PER_UNIT + gross + fees * PER_FEE;
  return Number.isSafeInteger(weight) ? BigInt(weight) : weightOf(BigInt(quantity), BigInt(gross), BigInt(fees));
}

export const withInterest = (weight: bigint, interest: bigint): bigint => weight + interest * 0xc2b3n;

/**
 * Matches trades that differ only in their figures: one to one, then one against the fills of an order, then one
 * against a run of consecutive trades. Returns what is left.
 */
export function matchAlike<T extends Candidate>(alike: BothSides<T[]>, handler: MatchHandler<T>): BothSides<T[]> {
  let left = alike;
  const run = (pass: Match['pass'], side: Side, search: (singles: T[], others: T[], accept: Accept<T>) => void) => {
    if (left[side].length === 0 || left[otherSide(side)].length < (pass === 'one-to-one' ? 1 : 2)) return;
    search(left[side], left[otherSide(side)], (single, group) => {
      const manager = side === 'manager' ? [single] : group;
      const custodian = side === 'manager' ? group : [single];
      if (!handler.agree(manager, custodian)) return false;
      single.taken = true;
      for (const each of group) each.taken = true;
      handler.onMatch(pass, manager, custodian);
      return true;
    });
    left = { manager: left.manager.filter(isFree), custodian: left.custodian.filter(isFree) };
  };
  run('one-to-one', 'manager', oneToOne);
  for (const side of SIDES) run('order', side, byOrder);
  for (const side of SIDES) run('run', side, matchRuns);
  return left;
}

type Accept<T> = (single: T, group: T[]) => boolean;

const isFree = ({ taken }: Candidate): boolean => !taken;

/** Each single trade, in ref order, takes the first group that agrees with it. */
function join<T extends Candidate>(singles: T[], groups: T[][], accept: Accept<T>): void {
  const waiting = groupBy(groups.reverse(), (group) => {
    let sum = (group[0] as T).fingerprint;
    for (let index = 1; index < group.length; index++) sum += (group[index] as T).fingerprint;
    return sum;
  });
  for (const single of singles) {
    const queue = waiting.get(single.fingerprint);
    const index = queue ? queue.findLastIndex((group) => accept(single, group)) : -1;
    if (index >= 0) queue?.splice(index, 1);
  }
}

function oneToOne<T extends Candidate>(singles: T[], others: T[], accept: Accept<T>): void {
  join(
    singles,
    others.map((other) => [other]),
    accept,
  );
}

/** One trade against the other side's fills of one order. */
function byOrder<T extends Candidate>(singles: T[], others: T[], accept: Accept<T>): void {
  const fills = others.filter(({ order }) => order !== undefined);
  const orders = [...groupBy(fills, ({ order }) => order).values()].filter((order) => order.length > 1);
  if (orders.length > 0) join(singles, orders, accept);
}
