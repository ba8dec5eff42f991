import { SIDES } from '../../../../../contracts/primitives';
import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import { decimal, money, sum } from '../../../../../shared/accounting/decimal/decimal';
import { apportion } from '../../../../../shared/accounting/ledger/classes';
import { type Gap, stillOpen, take } from '../gaps/gap';
import type { LineUp } from '../gaps/line-up';
import { type Explanation, effectOf } from './explanation';

/**
 * A money fund passes each day's income to its holders, as income payable or as new units. If those differ by just what
 * the causes do to its income, they follow from them.
 */
export function joinHoldersIncome(explanations: readonly Explanation[], { sheets, leaves, units }: LineUp): void {
  const atPar = SIDES.every((side) => decimal(sheets[side].fund.units) === decimal(sheets[side].fund.netAssets ?? '0'));
  const atCost = SIDES.some((side) => sheets[side].holdings.some(({ shadowValue }) => shadowValue));
  const payable = stillOpen(leaves).filter(({ code }) => code === ACCOUNT.distributionsPayable);
  const passed: Gap[] = [...payable, ...stillOpen(units)];
  const incomeIn = ({ left }: Gap) => left.quantity - left.value;
  const causes = explanations.filter((each) => each.cause !== 'units' && effectOf(each));
  const incomes = passed.map(incomeIn);
  const whole = sum(causes, effectOf);
  if (!(atPar || atCost) || !whole || sum(passed, incomeIn) !== whole) return;
  for (const explanation of causes) {
    const effect = effectOf(explanation);
    // The last cause takes what the rounding leaves of each class's income.
    const amounts = explanation === causes.at(-1) ? passed.map(incomeIn) : apportion(effect, incomes);
    for (const [at, gap] of passed.entries()) {
      const income = amounts[at] ?? 0n;
      const part = gap.kind === 'units' ? { quantity: income } : { value: -income };
      if (income) explanation.shares.push(take(gap, part, ACCOUNT.undistributedProfit));
    }
    explanation.facts.income = money(effect);
  }
}
