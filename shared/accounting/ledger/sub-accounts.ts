import { isBalanceSheet } from '../../../contracts/books/chart';
import type { AccountBalance, BookState, NamedBalance } from '../../../contracts/books/closed-day';
import { groupBy, orderBy } from '../../base/collections';
import { type Decimal, decimal, sum } from '../decimal/decimal';
import { isHoldingAccount } from '../instruments/modules';

// The ledger keeps only the sub-accounts that events post to, so that a payment clears what a table left owing. The
// table's own split of each account is kept beside the ledger, for as long as it adds up to the account.

export const totalOf = (balances: readonly AccountBalance[]): Decimal =>
  sum(balances, ({ balance }) => decimal(balance));

/** Equity and the result are split as one, because a table and a book divide them differently. */
const groupOf = ({ code, detail }: AccountBalance): string =>
  !isBalanceSheet(code) ? 'equity' : isHoldingAccount(code, detail) ? 'holdings' : code;

/** Those of `subAccounts` that add up to the ledger's accounts. */
export function stillWhole(subAccounts: readonly NamedBalance[], accounts: readonly AccountBalance[]): NamedBalance[] {
  if (subAccounts.length === 0) return [];
  const ledger = groupBy(accounts, groupOf);
  return [...groupBy(subAccounts, groupOf)].flatMap(([group, own]) =>
    totalOf(own) === totalOf(ledger.get(group) ?? []) ? own : [],
  );
}

/** The ledger as people read it, with a valuation table's names and codes wherever the book has them. */
export function namedBalances({ accounts, subAccounts = [], cash }: BookState): NamedBalance[] {
  const split = new Set(subAccounts.map(groupOf));
  const kept = accounts
    .filter((held) => !split.has(groupOf(held)))
    .map((held) => {
      const { inTable } = cash.find(({ account, code }) => account === held.detail && code === held.code) ?? {};
      return inTable ? { ...held, name: inTable.name, account: inTable.account } : held;
    });
  return [...kept, ...subAccounts].sort(orderBy(({ code }) => code));
}
