import { type Decimal, decimal, divide, mulDiv, sum } from '../../../../shared/accounting/decimal/decimal';
import { groupBy } from '../../../../shared/base/collections';
import { type Leaf, leavesOf } from './leaves';
import type { Fund } from './model';

/** Assets and liabilities by one column. A 3xxx account is whichever its balance makes it. */
export function sidesOf(leaves: Leaf[], column: 'cost' | 'value') {
  const tops = groupBy(
    leaves.filter(({ gain }) => !gain),
    ({ path }) => path[0]?.[0] ?? '',
  );
  let [assets, liabilities] = [0n, 0n];
  for (const [code, below] of tops) {
    const total = sum(below, (leaf) => leaf[column]);
    if (code.startsWith('2')) liabilities += total;
    else if (code.startsWith('3') && total < 0n) liabilities -= total;
    else assets += total;
  }
  return { assets, liabilities, netAssets: assets - liabilities };
}

/** Shares an amount by weights. The last takes the remainder. */
export function shareOut(amount: Decimal, weights: Decimal[]): Decimal[] {
  const whole = sum(weights, (weight) => weight);
  const shares = weights.slice(0, -1).map((weight) => mulDiv(amount, weight, whole));
  return [...shares, amount - sum(shares, (share) => share)];
}

/** What the fund's table states below its accounts, in either dialect. */
export function totalsOf(fund: Fund, leaves = leavesOf(fund, 'dotted')) {
  const sides = sidesOf(leaves, fund.moneyFund ? 'cost' : 'value');
  const navOf = (netAssets: Decimal, units: Decimal) => (units ? divide(netAssets, units, fund.navDecimals) : 0n);
  const shares = shareOut(
    sides.netAssets,
    fund.classes.map((stated) => decimal(stated.netAssets ?? stated.units)),
  );
  const classes = fund.classes.map((stated, at) => {
    const [netAssets, units] = [shares[at] ?? 0n, decimal(stated.units)];
    const unitNav = navOf(netAssets, units);
    return { ...stated, netAssets, units, unitNav, cumulativeNav: unitNav + decimal(stated.distributed ?? '0') };
  });
  const units = sum(classes, (stated) => stated.units);
  const unitNav = navOf(sides.netAssets, units);
  return { ...sides, units, unitNav, cumulativeNav: unitNav + decimal(fund.classes[0]?.distributed ?? '0'), classes };
}
