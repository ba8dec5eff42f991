import type { BookState, Position } from '../../../../../../contracts/books/closed-day';
import type { HoldingInTable } from '../../../../../../contracts/events/in-table';
import { ACCOUNT } from '../../../../../../shared/accounting/chart/accounts';
import { KIND_IN_ACCOUNT } from '../../../../../../shared/accounting/instruments/drafts';
import { isHoldingAccount } from '../../../../../../shared/accounting/instruments/modules';
import { contractsAmong } from '../../../../../../shared/accounting/ledger/stated/table-gross';
import { namedBalances } from '../../../../../../shared/accounting/ledger/sub-accounts';

const LOANS: readonly string[] = [ACCOUNT.reverseRepos, ACCOUNT.repos, ACCOUNT.borrowings];

function asPosition(inTable: Pick<HoldingInTable, 'account' | 'name' | 'code' | 'currency'>, value: string): Position {
  const { account, name, code, currency } = inTable;
  const figures = { quantity: value, cost: value, marketValue: value };
  return {
    security: `${account} ${name}`.trim(),
    ...figures,
    inTable: { account, name, code, currency, kind: KIND_IN_ACCOUNT.get(code) },
  };
}

/**
 * The term deposits, repos and borrowings that a valuation table gives as plain balances, as drafts of holdings. Left
 * out, they would pass every limit on their kind.
 */
export function loansInTable(state: BookState): Position[] {
  if (!state.cash.some(({ inTable }) => inTable) && !state.subAccounts) return [];
  const deposits = state.cash.flatMap(({ inTable, balance, value = balance }) =>
    inTable?.term ? asPosition(inTable, value) : [],
  );
  const loans = namedBalances(state).filter(
    ({ code, detail }) => LOANS.includes(code) && !isHoldingAccount(code, detail),
  );
  return [
    ...deposits,
    ...loans.map(({ code, account = code, detail: name, balance }) => asPosition({ account, name, code }, balance)),
  ];
}

/** The swaps and other derivatives that a valuation table gives with no quantity, each at its value. */
export function contractsInTable({ subAccounts = [], positions }: BookState): Position[] {
  const rows = subAccounts.map(({ code, account = code, detail: name, balance }) => ({ code, account, name, balance }));
  const names = positions.flatMap(({ security, inTable }) => [security, inTable?.name]);
  return contractsAmong(rows, names).map((row) => asPosition(row, row.balance));
}
