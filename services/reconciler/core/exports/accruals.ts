import type { Bridge } from '../../../../contracts/reports/report';
import type { Pair } from '../../../../contracts/words';
import { decimal, money } from '../../../../shared/accounting/decimal/decimal';

/** The bridge's accruals as lines that add up: `feeAccruals` includes the interest on cash. */
export function accrualsIn({ feeAccruals, cashInterest }: Bridge): [name: Pair, amount: string][] {
  const fees = money(decimal(feeAccruals) - decimal(cashInterest ?? '0'));
  const lines: [Pair, string][] = [[['Fees accrued on differing net assets', '净值差异引起的费用计提'], fees]];
  if (cashInterest) lines.push([['Interest accrued on differing cash', '资金差异引起的利息计提'], cashInterest]);
  return lines;
}
