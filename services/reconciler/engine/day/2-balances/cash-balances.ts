import { bothSides } from '../../../../../contracts/primitives';
import { type Decimal, decimal } from '../../../../../shared/accounting/decimal/decimal';
import { subAccountKey } from '../../../../../shared/accounting/ledger/ledger';
import { indexBy, must, sortedUnion } from '../../../../../shared/base/collections';
import { tolerates } from '../../matching/tolerance';
import type { DayContext } from '../context/day-context';
import type { Finding } from '../context/finding';
import { type InfluenceSource, idsOf, type SourceIndex } from '../context/influence';

export interface CashFinding extends Finding {
  /** The account's code in the chart. */
  code: string;
  currency?: string;
}

/**
 * Compares the cash accounts, each in its own currency. For a foreign account, `foreignGaps` has the difference in the
 * fund's currency that no break accounts for.
 */
export function compareCash(
  context: DayContext,
  movements: SourceIndex<InfluenceSource>,
  foreignGaps: ReadonlyMap<string, Decimal>,
): CashFinding[] {
  const cash = bothSides((side) => indexBy(context.days[side].state.cash, ({ account }) => account));
  return sortedUnion(cash.manager.keys(), cash.custodian.keys()).flatMap((account) => {
    const balances = bothSides((side) => cash[side].get(account)?.balance ?? '0.00');
    const { manager, custodian } = bothSides((side) => decimal(balances[side]));
    if (manager === custodian) return [];
    const uncovered = manager - custodian - movements.total('cash', account);
    const causes = uncovered === 0n ? idsOf(movements.moving('cash', account)) : [];
    const { code, currency } = must(cash.manager.get(account) ?? cash.custodian.get(account), 'a cash account');
    return {
      ...context.balanceFinding('cash-balance', account, [{ field: 'balance', ...balances }], causes),
      code,
      currency,
      effect: currency ? (foreignGaps.get(subAccountKey({ code, detail: account, currency })) ?? 0n) : uncovered,
      withinTolerance: tolerates(context.terms.tolerances?.['cash-balance'], manager, custodian),
    };
  });
}
