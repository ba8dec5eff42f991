import type { MovementRecord } from '../../../../contracts/books/records';
import { bothSides, otherSide, SIDES, type Side } from '../../../../contracts/primitives';
import type { Match } from '../../../../contracts/reports/report';
import type { Tolerance } from '../../../../contracts/terms/terms';
import { abs, decimal } from '../../../../shared/accounting/decimal/decimal';
import { buckets, Matcher, oneAgainst, worthSearching } from './matcher';
import { type Item, type Items, keyOf, type MatchResult, type RecordKind } from './record-kind';
import { sweep } from './runs';
import { subsetSteps, subsetSummingTo } from './subsets';

type Movement = Item<MovementRecord>;
type Movements = Items<MovementRecord>;

export const MOVEMENTS: RecordKind<MovementRecord> = {
  area: 'cash-movement',
  key: 'account',
  labels: ['account', 'purpose', 'class'],
  figures: ['amount'],
  tolerable: ['amount'],
};

/** How many trading days apart two movements with unequal refs may be. */
export const MAX_DAYS_APART = 3;

/** With more pairs of movements than this, searching for each one's group in turn would run out of steps. */
const SWEEP_FROM = 100_000;

const moneyOf = keyOf<MovementRecord>(['account', 'amount']);
const isUnclassified = ({ record }: Movement): boolean => record.purpose === 'unclassified';

/**
 * Matches cash movements in four passes: by ref, one to one with the nearest date first, one against a group, and
 * within the tolerance. `dayNumber` counts trading days, from any origin. Movements dated up to `previousDate` were
 * carried over from it.
 */
export function matchMovements(
  all: Movements,
  dayNumber: (date: string) => number,
  tolerance?: Tolerance,
  previousDate = '',
): MatchResult<MovementRecord> {
  const matcher = new Matcher(MOVEMENTS, tolerance);

  /** Pairs on every field, then lets an unclassified movement agree with any purpose. Both must be in one group. */
  const pairAlike = (pass: Match['pass'], items: Movements, groupOf: (item: Movement, side: Side) => number) => {
    const exact = bothSides((side) => (item: Movement) => `${groupOf(item, side)}\n${matcher.allFields(item)}`);
    let left = matcher.pair(pass, items, exact);
    for (const unclassifiedSide of SIDES) {
      if (!left[unclassifiedSide].some(isUnclassified)) continue;
      const loose = bothSides((side) => (item: Movement) => {
        return side === unclassifiedSide && !isUnclassified(item)
          ? undefined
          : `${groupOf(item, side)}\n${moneyOf(item)}`;
      });
      left = matcher.pair(pass, left, loose);
    }
    return left;
  };
  const nearestFirst = (pass: Match['pass'], items: Movements) => {
    let left = items;
    for (let apart = 0; apart <= MAX_DAYS_APART; apart++) {
      for (const shift of apart === 0 ? [0] : [apart, -apart]) {
        left = pairAlike(pass, left, ({ record }, side) => dayNumber(record.date) + (side === 'manager' ? shift : 0));
      }
    }
    return left;
  };

  const unpaired = matcher.byRef(all, (same) => pairAlike('ref', nearestFirst('ref', same), () => 0));
  const groupOf = ({ record }: Movement) => `${record.account}\n${dayNumber(record.date)}`;
  const left = nearestFirst('one-to-one', unpaired);
  for (const bucket of buckets(worthSearching(all, left, previousDate, groupOf), groupOf)) {
    if (bucket.manager.length * bucket.custodian.length > SWEEP_FROM) sweepRuns(matcher, bucket);
    for (const side of SIDES) matchGroups(matcher, matcher.left(bucket), side);
  }
  for (const bucket of buckets(matcher.left(left), groupOf)) matcher.eachAlone(matcher.withinTolerance(bucket));
  return matcher;
}

/** Takes out, in one pass, the payments that were split into parts with consecutive refs. */
function sweepRuns(matcher: Matcher<MovementRecord>, items: Movements): void {
  const weighed = (item: Movement) => ({ item, weight: abs(decimal(item.record.amount)) });
  for (const alike of buckets(items, ({ record }) => `${record.purpose}\n${record.amount.startsWith('-')}`)) {
    for (const side of SIDES) {
      const left = matcher.left(alike);
      sweep(left[side].map(weighed), left[otherSide(side)].map(weighed), (single, run) => {
        const parts = run.map(({ item }) => item);
        matcher.match('group', oneAgainst(side, single.item, parts));
        return true;
      });
    }
  }
}

/** One movement on `side` against a group of the other side's, all of one account and day. */
function matchGroups(matcher: Matcher<MovementRecord>, items: Movements, side: Side): void {
  let parts = items[otherSide(side)].map((item) => ({ item, amount: decimal(item.record.amount) }));
  // The search has a budget in proportion to the number of records. What it does not reach stays a break.
  let steps = 500_000 + 100 * (items.manager.length + items.custodian.length);
  for (const single of items[side]) {
    const candidates = parts.filter(
      ({ item }) => item.record.purpose === single.record.purpose || isUnclassified(item) || isUnclassified(single),
    );
    const amounts = candidates.map(({ amount }) => amount);
    const found = subsetSummingTo(decimal(single.record.amount), amounts);
    if (found) {
      const group = new Set(found.flatMap((index) => candidates[index]?.item ?? []));
      matcher.match('group', oneAgainst(side, single, [...group]));
      parts = parts.filter(({ item }) => !group.has(item));
    }
    steps -= parts.length + subsetSteps(candidates.length);
    if (steps < 0) return;
  }
}
