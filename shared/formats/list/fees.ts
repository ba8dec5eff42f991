import { abs, type Decimal, decimal, money, sum, withinShare } from '../../accounting/decimal/decimal';
import { COMMISSION, COMMISSION_PART } from './headers';
import type { List } from './list';

const MOST_PARTS = 10;
const PLAUSIBLE = { share: decimal('0.02'), amount: decimal('100') };

/**
 * A trade's fees. Brokers' fee columns can overlap without the headers showing it. So `implied`, the difference between
 * the trade's cash and its gross value, is preferred if some of the columns add up to it.
 */
export function feesOf(list: List, row: number, gross: Decimal, implied: Decimal | undefined): Decimal {
  const { fees: columns, labels } = list.columns;
  const parts = columns.map((column) => ({
    label: labels[column] ?? '',
    fee: abs(list.figures.amount(row, column) ?? 0n),
  }));
  const whole = !list.options.mapping && parts.some(({ label }) => COMMISSION.test(label));
  const hasNet = parts.some(({ label }) => label.startsWith('净'));
  const overlaps = (label: string) => whole && COMMISSION_PART.test(label) && (hasNet || label.startsWith('一级'));
  const total = list.amount(row, 'totalFees');
  const stated = total === undefined ? sum(parts, ({ label, fee }) => (overlaps(label) ? 0n : fee)) : abs(total);
  if (implied === undefined || implied === stated) return stated;
  const charged = parts.map(({ fee }) => fee).filter(Boolean);
  if (implied > 0n && addsUpTo(charged.slice(0, MOST_PARTS), implied)) return implied;
  const plausible = implied >= 0n && (implied <= PLAUSIBLE.amount || withinShare(implied, PLAUSIBLE.share, gross));
  if (columns.length === 0 && total === undefined && plausible) return implied;
  list.notes.warn(
    'trade-cash-differs',
    `${list.place(row)}: the fees are ${money(stated)}, but the cash differs from the gross value by ${money(implied)}`,
  );
  return stated;
}

function addsUpTo([first, ...rest]: Decimal[], target: Decimal): boolean {
  if (first === undefined || target <= 0n) return target === 0n;
  return addsUpTo(rest, target - first) || addsUpTo(rest, target);
}
