import { type Decimal, money } from '../../../../../shared/accounting/decimal/decimal';
import { CAPITAL, UNDISTRIBUTED } from '../../months/rules/balance-lines';
import { CHANGE } from '../../months/rules/change-lines';
import { COMPREHENSIVE } from '../../months/rules/income-lines';
import { amountOf, line, outline, type StatementItem } from '../../months/rules/statement-line';
import { type Row, rowOf } from './row';

export const OPENING = line('opening', 'Net assets at the start', '本期期初净资产');
export const CLOSING = line('closing', 'Net assets at the end', '本期期末净资产');

type Balances = ReadonlyMap<string, Decimal>;

/** Its columns are capital, undistributed profit and their sum. The closing line is worked out, not read. */
export function changesStatement(opening: Balances, flows: Balances): Row[] {
  const prefix = `${CAPITAL.id}/`;
  const ofCapital = new Map(
    [...flows].filter(([id]) => id.startsWith(prefix)).map(([id, amount]) => [id.slice(prefix.length), amount]),
  );
  const row = (item: StatementItem, level: number, capital: Decimal, profit: Decimal) =>
    rowOf(item, level, [capital, profit, capital + profit].map(money));
  const [capital, profit] = [-amountOf(CAPITAL, opening), -amountOf(UNDISTRIBUTED, opening)];
  const shown = CHANGE.parts.flatMap((part) => (part === COMPREHENSIVE ? { item: part, level: 1 } : outline(part, 1)));
  return [
    row(OPENING, 0, capital, profit),
    ...[{ item: CHANGE, level: 0 }, ...shown].map(({ item, level }) =>
      row(item, level, amountOf(item, ofCapital), amountOf(item, flows)),
    ),
    row(CLOSING, 0, capital + amountOf(CHANGE, ofCapital), profit + amountOf(CHANGE, flows)),
  ];
}
