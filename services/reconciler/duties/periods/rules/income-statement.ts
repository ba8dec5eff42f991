import { type Decimal, money } from '../../../../../shared/accounting/decimal/decimal';
import { BEFORE_TAX, COMPREHENSIVE, EXPENSES, INCOME, NET_PROFIT, TAX } from '../../months/rules/income-lines';
import { amountOf, outline, type StatementItem } from '../../months/rules/statement-line';
import { type Row, rowOf } from './row';

export function incomeStatement(flows: ReadonlyMap<string, Decimal>): Row[] {
  const row = (item: StatementItem, level: number, sign = 1n) =>
    rowOf(item, level, [money(sign * amountOf(item, flows))]);
  return [
    ...outline(INCOME).map(({ item, level }) => row(item, level)),
    ...outline(EXPENSES).map(({ item, level }) => row(item, level, -1n)),
    row(BEFORE_TAX, 0),
    row(TAX, 1, -1n),
    row(NET_PROFIT, 0),
    row(COMPREHENSIVE, 0),
  ];
}
