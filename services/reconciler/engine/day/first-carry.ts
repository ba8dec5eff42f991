import type { ClosedDay } from '../../../../contracts/books/closed-day';
import { type BothSides, SIDES } from '../../../../contracts/primitives';
import { money } from '../../../../shared/accounting/decimal/decimal';
import { ledgerGaps } from './2-balances/accounts';
import { flagsOf } from './4-report/flags';
import type { Carry } from './context/carry';
import { figuresOf, positionsThatDiffer } from './context/holdings';
import { likeForLike } from './context/like-for-like';

/** Where reconciliation starts: both books on the later of their take-on days. */
export function firstCarry(closed: BothSides<ClosedDay>): Carry {
  const days = likeForLike(closed);
  const { date } = days.manager;
  const staggered = SIDES.some((side) => days[side].previousDate !== undefined);
  return {
    date,
    recentDays: [date],
    trades: [],
    movements: [],
    confirmations: [],
    pools: [],
    balances: [],
    navCauses: [],
    tolerated: [],
    shadows: positionsThatDiffer(days).flatMap(({ security, ...held }) => {
      const [ours, { quantity, localCost: cost }] = [figuresOf(held.manager), figuresOf(held.custodian)];
      return ours.quantity === quantity && ours.localCost === cost ? [] : { security, quantity, cost };
    }),
    baseline: staggered ? ledgerGaps(days).map(([code, gap]) => [code, money(gap)]) : [],
    flags: SIDES.flatMap((side) => (days[side].previousDate ? [] : flagsOf(side, days[side].flags))),
  };
}
