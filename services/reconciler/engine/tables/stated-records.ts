import type { MovementRecord, TradeRecord } from '../../../../contracts/books/records';
import type { StatedMovement, StatedTrade } from '../../../../contracts/files/statements';
import { Calendar } from '../../../../shared/accounting/calendar/calendar';
import { daysAfter, isWeekend } from '../../../../shared/accounting/calendar/date';
import { ACCOUNT } from '../../../../shared/accounting/chart/accounts';
import { respell } from '../../../../shared/accounting/decimal/decimal';
import { inRefOrder } from '../../../../shared/accounting/records/ref-order';
import { sortedUnion } from '../../../../shared/base/collections';

/**
 * A row with no reference gets one from its row number, which keeps the file's order. `origin` names the file or side,
 * so that the ref cannot equal one from another.
 */
export const refOf = ({ ref, row }: { ref?: string; row: number }, origin: string): string =>
  ref ?? `${origin} row ${String(row).padStart(6, '0')}`;

export const tradeRecords = (trades: readonly StatedTrade[], origin: string): TradeRecord[] =>
  trades
    .map((trade) => ({
      event: `row ${trade.row}`,
      ref: refOf(trade, origin),
      date: trade.date,
      security: trade.security,
      side: trade.side,
      quantity: respell(trade.quantity, 0),
      price: respell(trade.price, 2),
      gross: respell(trade.amount, 2),
      fees: respell(trade.fees, 2),
      settleDate: trade.settleDate ?? trade.date,
      orderRef: trade.orderRef,
    }))
    .sort(inRefOrder);

export const movementRecords = (rows: readonly StatedMovement[], account: string, origin: string): MovementRecord[] =>
  rows
    .map(
      (movement): MovementRecord => ({
        event: `row ${movement.row}`,
        ref: refOf(movement, origin),
        date: movement.date,
        account,
        code: ACCOUNT.bank,
        amount: respell(movement.amount, 2),
        purpose: movement.purpose ?? 'unclassified',
      }),
    )
    .sort(inRefOrder);

/**
 * Numbers some dates so that the difference of two numbers is the trading days between them. Beyond the calendar,
 * weekdays count as trading days.
 */
export function dayNumbers(dates: Iterable<string>, calendar = new Calendar('XSHG')): (date: string) => number {
  const numbers = new Map<string, number>();
  let [count, previous] = [0, ''];
  for (const date of sortedUnion(dates)) {
    const trades = (day: string) => calendar.isTradingDay(day) ?? !isWeekend(day);
    // A day on which the market is shut belongs to the next trading day, and so gets the same number.
    if (previous) count += [previous, ...daysAfter(previous, date)].slice(0, -1).filter(trades).length;
    numbers.set(date, count);
    previous = date;
  }
  return (date) => numbers.get(date) ?? 0;
}
