import type { Decimal } from '../../accounting/decimal/decimal';
import { rowText } from '../table/sheet';
import type { List } from './list';

const REVERSAL = /冲[正销账回]|红[字冲]|抹账|撤销|退[回款汇费票还]|revers|refund|return|cancel|storno/i;

/** A row's credit and debit, each with the sign that it is written with. */
export type Sides = (row: number) => { credit: Decimal; debit: Decimal } | undefined;

export const twoColumns =
  (list: List): Sides =>
  (row) => {
    const [credit, debit] = [list.amount(row, 'moneyIn'), list.amount(row, 'moneyOut')];
    return credit === undefined && debit === undefined ? undefined : { credit: credit ?? 0n, debit: debit ?? 0n };
  };

/**
 * Reads the cash of rows that are credits and debits. A negative debit is a reversal in red ink (红字) at some banks, and
 * at others every payment has a minus sign.
 */
export function cashOfSides(list: List, rows: number[], sidesOf: Sides): (row: number) => Decimal | undefined {
  const sign = debitSign(list, rows, sidesOf);
  return (row) => {
    const sides = sidesOf(row);
    return sides && sides.credit + sign * sides.debit;
  };
}

/** -1 if a positive debit is money out, and 1 if debits are signed already. */
function debitSign(list: List, rows: number[], sidesOf: Sides): bigint {
  const negative = rows.filter((row) => (sidesOf(row)?.debit ?? 0n) < 0n);
  if (negative.length === 0) return -1n;
  const [asWritten, signed] = [stepsMet(list, rows, sidesOf, -1n), stepsMet(list, rows, sidesOf, 1n)];
  if (asWritten !== signed) return asWritten > signed ? -1n : 1n;
  const positive = rows.filter((row) => (sidesOf(row)?.debit ?? 0n) > 0n);
  const reverses = (row: number) => REVERSAL.test(rowText(list.sheet.rows[row] ?? []));
  const redInk = negative.every(reverses) || (!positive.every(reverses) && positive.length >= negative.length);
  const plain = positive.length === 0 && (redInk ? list.has('balance') : negative.length > 1 || !list.has('moneyOut'));
  if (!plain) {
    list.notes.warn(
      'debit-sign-unproven',
      `${list.place(negative[0] ?? 0)} has a negative debit, which is read as ` +
        `${redInk ? 'a reversal, so money in' : 'money out'}; no running balance proves it`,
    );
  }
  return redInk ? -1n : 1n;
}

/** How well the running balance follows from the rows. They may be in either order, or written as in a ledger. */
function stepsMet(list: List, rows: number[], sidesOf: Sides, sign: bigint): number {
  const steps = rows.map((row) => {
    const { credit = 0n, debit = 0n } = sidesOf(row) ?? {};
    return { cash: credit + sign * debit, balance: list.amount(row, 'balance') };
  });
  const met = (order: typeof steps, way: bigint) =>
    order.filter(({ cash, balance }, index) => {
      const before = order[index - 1]?.balance;
      return before !== undefined && balance === before + way * cash;
    }).length;
  // Of two readings that fit as well, a bank's own is the likelier.
  return Math.max(...[steps, steps.toReversed()].flatMap((order) => [met(order, 1n) * 2, met(order, -1n) * 2 - 1]));
}
