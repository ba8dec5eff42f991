import { bothSides } from '../../../../../contracts/primitives';
import { format, money } from '../../../../../shared/accounting/decimal/decimal';
import { afterTrades, holdingOf, turnoverOf } from '../../../../../shared/accounting/ledger/position';
import { tradeTableOf } from '../../../../../shared/accounting/trade-columns/day-records';
import { groupBy } from '../../../../../shared/base/collections';
import type { Carry } from '../context/carry';
import type { Holdings } from '../context/holdings';

/**
 * Follows the holdings that already differed at take-on. Both books average cost in the same way, so trade breaks
 * explain a difference in cost unless the holding differed from the start. To tell the two apart, the manager's trades
 * are applied to the custodian's opening holding, and the entry is dropped once that gives the manager's holding. If
 * anything but trades changes the holding, the entry stays until both books hold the same.
 */
export function rollOpeningDifferences(carried: Carry['shadows'], holdings: Holdings): Carry['shadows'] {
  if (carried.length === 0) return [];
  const { records, entitlements = [] } = holdings.days.manager;
  const trades = groupBy(tradeTableOf(records).summed(), ({ security }) => security);
  const changed = new Set(entitlements.flatMap(({ quantities }) => quantities.map(({ security }) => security)));
  return carried.flatMap(({ security, ...before }) => {
    const { manager, custodian } = bothSides((side) => holdingOf(holdings.positions[side].get(security)));
    const { quantity, cost } =
      holdings.isPlain(security) && !changed.has(security)
        ? afterTrades(holdingOf(before), turnoverOf(trades.get(security) ?? []))
        : custodian;
    return quantity === manager.quantity && cost === manager.cost
      ? []
      : { security, quantity: format(quantity), cost: money(cost) };
  });
}
