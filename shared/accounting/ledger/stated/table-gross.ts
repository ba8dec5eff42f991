import type { BookState } from '../../../../contracts/books/closed-day';
import type { Balances } from '../../../../contracts/events/events';
import { ACCOUNT, GROSS } from '../../chart/accounts';
import { decimal } from '../../decimal/decimal';
import { credit, debit, type Posting } from '../ledger';
import { totalAssetsOf } from '../sides';

/**
 * Swaps and other contracts with no quantity enter a book as one net balance, while a table shows some as assets and
 * some as liabilities. Only the table's total assets reveal how much was netted, so these postings add that back on
 * both sides.
 */
export function grossPostings({ totalAssets }: Balances, held: Pick<BookState, 'accounts' | 'positions'>): Posting[] {
  const setOff = totalAssets === undefined ? 0n : decimal(totalAssets) - totalAssetsOf({ ...held, dues: [] });
  if (setOff <= 0n) return [];
  return [debit(ACCOUNT.derivatives, setOff, GROSS.assets), credit(ACCOUNT.derivatives, setOff, GROSS.liabilities)];
}
