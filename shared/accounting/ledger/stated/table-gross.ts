import type { BookState } from '../../../../contracts/books/closed-day';
import type { Balances } from '../../../../contracts/events/events';
import { ACCOUNT, GROSS } from '../../chart/accounts';
import { decimal } from '../../decimal/decimal';
import { credit, debit, type Posting } from '../ledger';
import { totalAssetsOf } from '../sides';

/**
 * Swaps and other contracts with no quantity come into a book as one balance, while a table has some among its assets
 * and others among its liabilities. Each keeper groups them in its own way, so only its total says how much that is.
 */
export function grossPostings({ totalAssets }: Balances, held: Pick<BookState, 'accounts' | 'positions'>): Posting[] {
  const setOff = totalAssets === undefined ? 0n : decimal(totalAssets) - totalAssetsOf({ ...held, dues: [] });
  if (setOff <= 0n) return [];
  return [debit(ACCOUNT.derivatives, setOff, GROSS.assets), credit(ACCOUNT.derivatives, setOff, GROSS.liabilities)];
}
