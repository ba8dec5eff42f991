import type { TradeRecord } from '../../contracts/records';
import { format, money } from '../decimal/decimal';
import { sumAt } from '../decimal/figure-texts';
import type { TradeTable } from './trade-table';

/**
 * Makes one trade of each day's like trades in a share. Nothing in their entries is rounded, so the sum books the same as
 * its parts, and a busy day costs little more than its securities.
 */
export function summedTrades(table: TradeTable): TradeRecord[] {
  const securities = new Map<string, Map<string, number[]>>();
  const apart: number[] = [];
  const groupOf = table.heads.map(({ security, side, date, settleDate, instrument, currency }) => {
    if (instrument ?? currency) return apart;
    const groups = securities.get(security) ?? new Map<string, number[]>();
    const key = side + date + settleDate;
    const group = groups.get(key) ?? [];
    securities.set(security, groups.set(key, group));
    return group;
  });
  for (let row = 0; row < table.length; row++) groupOf[table.headOf.at(row)]?.push(row);

  const { quantity, gross, fees } = table.columns;
  const sum = (rows: number[]): TradeRecord => {
    const first = table.at(rows[0] as number);
    if (rows.length === 1) return first;
    first.quantity = format(sumAt(quantity, rows));
    first.gross = money(sumAt(gross, rows));
    first.fees = money(sumAt(fees, rows));
    return first;
  };
  const sums = [...securities.values()].flatMap((groups) => [...groups.values()].map(sum));
  return sums.concat(apart.map((row) => table.at(row)));
}
