import { bothSides } from '../../../../contracts/primitives';
import { format, money } from '../../../../shared/accounting/decimal/decimal';
import { afterTrades, holdingOf, turnoverOf } from '../../../../shared/accounting/ledger/position';
import { tradeTableOf } from '../../../../shared/accounting/trade-columns/day-records';
import { groupBy } from '../../../../shared/base/collections';
import type { Carry } from './carry';
import type { Holdings } from './holdings';

/**
 * Both books average cost in the same way, so trade breaks account for a difference in cost unless the holdings
 * differed from the start. A shadow follows such a start through the manager's trades, until it no longer shows. Where
 * more than trades moves the holding, it lasts until the two books' holdings are the same.
 */
export function rollShadows(shadows: Carry['shadows'], holdings: Holdings): Carry['shadows'] {
  if (shadows.length === 0) return [];
  const { records, entitlements = [] } = holdings.days.manager;
  const trades = groupBy(tradeTableOf(records).summed(), ({ security }) => security);
  const changed = new Set(entitlements.flatMap(({ quantities }) => quantities.map(({ security }) => security)));
  return shadows.flatMap(({ security, ...before }) => {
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
