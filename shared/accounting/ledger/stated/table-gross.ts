import type { BookState } from '../../../../contracts/books/closed-day';
import type { Balances } from '../../../../contracts/events/events';
import type { LeafBalance, ValuationStatement } from '../../../../contracts/files/statements';
import { ACCOUNT, FUTURES_OFFSET, GROSS } from '../../chart/accounts';
import { abs, type Decimal, decimal, sum } from '../../decimal/decimal';
import { tableOf } from '../../events/check-table';
import { credit, debit, type Posting } from '../ledger';
import { totalAssetsOf } from '../sides';

/** Derivatives with no quantity, other than what offsets the holdings with these names. */
export function contractsAmong<T extends { code: string; name: string }>(
  rows: readonly T[],
  names: readonly (string | undefined)[],
): T[] {
  const offsets = new Set([FUTURES_OFFSET, GROSS.assets, GROSS.liabilities, ...names]);
  return rows.filter(({ code, name }) => code === ACCOUNT.derivatives && !offsets.has(name) && !name.includes('冲抵'));
}

export const contractsIn = ({ balances, positions }: ValuationStatement): LeafBalance[] =>
  contractsAmong(
    balances,
    positions.map(({ name }) => name),
  );

/** How much of the table's contracts cancels out in their net balance. */
function nettedIn(table: ValuationStatement): Decimal {
  const values = contractsIn(table).map(({ balance }) => decimal(balance));
  return (sum(values, abs) - abs(sum(values, (value) => value))) / 2n;
}

/**
 * Swaps and other contracts with no quantity enter a book as one net balance, while a table shows some as assets and
 * some as liabilities. Only the table's total assets reveal how much was netted, so these postings add that back on
 * both sides.
 */
export function grossPostings(event: Balances, held: Pick<BookState, 'accounts' | 'positions'>): Posting[] {
  const { totalAssets } = event;
  const table = tableOf(event);
  const excess = totalAssets === undefined ? 0n : decimal(totalAssets) - totalAssetsOf({ ...held, dues: [] });
  // The rest of the excess is in other accounts, and must not outlast the day.
  const most = table ? nettedIn(table) : excess;
  const setOff = excess < most ? excess : most;
  if (setOff <= 0n) return [];
  return [debit(ACCOUNT.derivatives, setOff, GROSS.assets), credit(ACCOUNT.derivatives, setOff, GROSS.liabilities)];
}
