import { REGISTER_DEFAULTS } from '../../../../../contracts/terms/register';
import { decimal, format, ONE, reachesShare } from '../../../../../shared/accounting/decimal/decimal';
import { type Rules, termsAt } from '../../../../../shared/accounting/terms/rules';

const MILLION = 1_000_000n;

/**
 * Makes the function that gives a holder's share of `total` units, and whether the terms call that large. The share is
 * rounded down, so that one just under the threshold is never shown as reaching it.
 */
export function holderShares(total: string, rules: Rules, date: string) {
  const threshold = decimal(termsAt(rules, date).register?.largeHolder ?? REGISTER_DEFAULTS.largeHolder);
  return (units: string) => ({
    share: format(((decimal(units) * MILLION) / decimal(total)) * (ONE / MILLION), 6),
    large: reachesShare(decimal(units), threshold, decimal(total)),
  });
}
