import type { Finding } from '../../../../../../contracts/duties/limit-results';
import { type Cure, type Limit, type Part, type Rule, supervisionOf } from '../../../../../../contracts/terms/limits';
import type { Terms } from '../../../../../../contracts/terms/terms';
import { abs, type Decimal, decimal, sum } from '../../../../../../shared/accounting/decimal/decimal';
import { indexBy } from '../../../../../../shared/base/collections';
import type { Evaluation } from './evaluate';

/**
 * True for limits on trades, as opposed to holdings. Such a breach belongs to its day, and no later close can cure it.
 */
export const limitsTrades = ({ shape }: { shape: string }): boolean => ['dealing', 'party', 'turnover'].includes(shape);

export const cureOf = (limit: Limit, terms: Terms): Cure =>
  limit.shape === 'manual' ? { rule: 'none' } : (limit.cure ?? supervisionOf(terms).cure);

export const findingOn = ({ findings }: Evaluation, subject: string) =>
  findings?.find((each) => each.subject === subject);

function addsTo(after: Finding, before: Finding): boolean {
  const held = indexBy(before.holdings, ({ name }) => name);
  const size = (quantity = '0') => abs(decimal(quantity));
  return after.holdings.some(({ name, quantity }) => size(quantity) > size(held.get(name)?.quantity));
}

/**
 * How much of a sum changed only because the trades moved net assets, by their costs or a price away from the close.
 */
function driftIn(parts: readonly Part[], { portfolio }: Evaluation, without: Evaluation): Decimal {
  const drift = portfolio.netAssets - without.portfolio.netAssets;
  // Once the trades are settled, that change is in the cash, so non-cash assets do not have it.
  const moves = ({ figure }: Part) => figure && (figure !== 'non-cash-assets' || portfolio.unsettled.length > 0);
  return sum(parts.filter(moves), ({ less }) => (less ? -drift : drift));
}

/** Whether some trades made a breach or added to it. `without` is the same close with those trades left out. */
export function worsened(rule: Rule, terms: Terms, after: Finding, dealt: Evaluation, without: Evaluation): boolean {
  const before = findingOn(without, after.subject);
  if (!before || without.verdict === 'not-binding') return true;
  if (after.fault) return addsTo(after, before);
  if (cureOf(rule, terms).rule === 'add-no-more' && addsTo(after, before)) return true;
  if (before.state !== 'outside' || before.bound !== after.bound) return true;
  const figures = ({ amount = '0', base = '0' }: Finding): [Decimal, Decimal] => [decimal(amount), decimal(base)];
  let [amount, base] = figures(after);
  const [amountBefore, baseBefore] = figures(before);
  if (rule.shape === 'ratio') {
    // Any trade moves net assets a little. That alone must not count as worsening an unrelated breach.
    amount -= driftIn(rule.sum, dealt, without);
    base -= driftIn(rule.against ?? [{ figure: rule.of }], dealt, without);
  }
  const change = base === baseBefore ? amount - amountBefore : amount * baseBefore - amountBefore * base;
  return after.bound === 'min' ? change < 0n : change > 0n;
}
