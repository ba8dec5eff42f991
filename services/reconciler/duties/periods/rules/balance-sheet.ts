import { type Decimal, money } from '../../../../../shared/accounting/decimal/decimal';
import { ASSETS, CLAIMS, LIABILITIES, NET_ASSETS } from '../../months/rules/balance-lines';
import { amountOf, outline, type StatementItem } from '../../months/rules/statement-line';
import { type Row, rowOf } from './row';

/** Assets, liabilities and net assets, each followed by its total. */
export function balanceSheet(columns: readonly ReadonlyMap<string, Decimal>[]): Row[] {
  const row = (item: StatementItem, level: number, sign: bigint) =>
    rowOf(
      item,
      level,
      columns.map((balances) => money(sign * amountOf(item, balances))),
    );
  const side = (total: StatementItem, sign: bigint) => [
    ...total.parts.flatMap((part) => outline(part, 1)).map(({ item, level }) => row(item, level, sign)),
    row(total, 0, sign),
  ];
  return [...side(ASSETS, 1n), ...side(LIABILITIES, -1n), ...side(NET_ASSETS, -1n), row(CLAIMS, 0, -1n)];
}
