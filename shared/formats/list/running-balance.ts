import type { TradesStatement } from '../../../contracts/files/statements';
import { type Decimal, money, sum } from '../../accounting/decimal/decimal';
import { byCodePoint } from '../../base/collections';
import type { List } from './list';

export interface CashRow {
  row: number;
  date: string;
  cash: Decimal;
}

/** The cash before and after a broker's rows, by their running balance. Some brokers leave that column all zeros. */
export function endsOf(list: List, rows: CashRow[]): Pick<TradesStatement, 'opening' | 'closing' | 'gap'> {
  if (!list.has('balance')) return {};
  const accounts = new Set(rows.map(({ row }) => `${list.account(row)} ${list.currency(row)}`));
  const written = rows
    .toSorted((a, b) => a.row - b.row)
    .map((each) => ({ ...each, after: list.amount(each.row, 'balance') }));
  if (accounts.size !== 1 || !written.some(({ after }) => after)) return {};
  const newestFirst = (written[0]?.date ?? '') > (written.at(-1)?.date ?? '');
  const steps = (newestFirst ? written.toReversed() : written)
    .sort((a, b) => byCodePoint(a.date, b.date))
    .flatMap(({ date, cash, after }) => (after === undefined ? [] : { date, before: after - cash, after }));
  // Within a day, rows are often not in the order of their balances. The day opens at the one that no row leads to.
  const loose = (date: string | undefined, end: 'before' | 'after') => {
    const day = steps.filter((step) => step.date === date && step.before !== step.after);
    const counts = new Map<Decimal, number>();
    for (const step of day) {
      const other = step[end === 'before' ? 'after' : 'before'];
      counts.set(step[end], (counts.get(step[end]) ?? 0) + 1).set(other, (counts.get(other) ?? 0) - 1);
    }
    const ends = day.map((step) => step[end]).filter((balance) => (counts.get(balance) ?? 0) > 0);
    return end === 'before' ? ends[0] : ends.at(-1);
  };
  const [first, last] = [steps[0], steps.at(-1)];
  if (!first || !last) return {};
  const opening = loose(first.date, 'before') ?? first.before;
  const closing = loose(last.date, 'after') ?? last.after;
  const gap = closing - opening - sum(rows, ({ cash }) => cash);
  if (gap !== 0n)
    list.notes.info(
      'balance-gap',
      `the running balance moves by ${money(gap)} more than the rows' cash, so rows may be missing`,
    );
  return { opening: money(opening), closing: money(closing), gap: gap === 0n ? undefined : money(gap) };
}
