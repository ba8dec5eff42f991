import type { TradeRecord } from '../../../contracts/books/records';
import { type Decimal, format, money } from '../decimal/decimal';
import { groupSums } from './figure-texts';
import type { TradeTable } from './trade-table';

/** The group of the trades that are not summed. */
const APART = 0;

/**
 * Sums the trades in a share that have the same side and dates. Nothing in their entries is rounded, so the sum books
 * the same as its parts, and the time to book a day depends on its securities and not on its trades.
 */
export function summedTrades(table: TradeTable): TradeRecord[] {
  const securities = new Map<string, Map<string, number>>();
  let groups = APART + 1;
  const groupOfHead = table.heads.map(({ security, side, date, settleDate, instrument, currency }) => {
    if (instrument ?? currency) return APART;
    const ofSecurity = securities.get(security) ?? new Map<string, number>();
    const key = side + date + settleDate;
    const group = ofSecurity.get(key) ?? groups++;
    securities.set(security, ofSecurity.set(key, group));
    return group;
  });
  const groupOf = table.headOf.view().map((head) => groupOfHead[head] as number);
  const firstRows = new Int32Array(groups);
  const apart: number[] = [];
  for (let row = groupOf.length - 1; row >= 0; row--) {
    firstRows[groupOf[row] as number] = row;
    if (groupOf[row] === APART) apart.push(row);
  }

  const sumsOf = (column: 'quantity' | 'gross' | 'fees') => groupSums(table.columns[column], groupOf, groups);
  const [quantity, gross, fees] = [sumsOf('quantity'), sumsOf('gross'), sumsOf('fees')];
  const sum = (group: number): TradeRecord => {
    const first = table.at(firstRows[group] as number);
    first.quantity = format(quantity[group] as Decimal);
    first.gross = money(gross[group] as Decimal);
    first.fees = money(fees[group] as Decimal);
    return first;
  };
  const sums = [...securities.values()].flatMap((ofSecurity) => [...ofSecurity.values()].map(sum));
  return sums.concat(apart.reverse().map((row) => table.at(row)));
}
