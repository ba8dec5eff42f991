import { CHART } from '../../../../contracts/books/chart';
import type { BookState, NamedBalance } from '../../../../contracts/books/closed-day';
import type { ValuationStatement } from '../../../../contracts/files/statements';
import { groupBy } from '../../../base/collections';
import { ACCOUNT, CASH_CODES, OTHER_INVESTMENTS } from '../../chart/accounts';
import { decimal, money } from '../../decimal/decimal';
import { isHoldingAccount } from '../../instruments/modules';
import { stillWhole, totalOf } from '../sub-accounts';

/** The table's equity accounts that have none below them. `path` has the names from the top account down. */
export function statedEquity({ accounts }: ValuationStatement): (NamedBalance & { path: string })[] {
  const rows = accounts.filter(({ code }) => /^[46]/.test(code) && CHART.has(code.slice(0, 4)));
  return rows
    .filter(({ code }) => !rows.some((other) => other.code !== code && other.code.startsWith(code)))
    .map(({ code, name, cost = '0', marketValue = cost }) => ({
      code: code.slice(0, 4),
      account: code,
      detail: name,
      balance: money(-decimal(marketValue)),
      path: rows.flatMap((above) => (code.startsWith(above.code) ? above.name : [])).join(),
    }));
}

/** A table that lists only some equity accounts leaves the units at par, or else undistributed profit, to the book. */
function equityOf(table: ValuationStatement, { accounts, netAssets }: BookState): NamedBalance[] {
  const stated = statedEquity(table).map(({ path: _, ...leaf }) => leaf);
  if (stated.every(({ code }) => code === ACCOUNT.capital)) return [];
  const capital = stated.some(({ code }) => code === ACCOUNT.capital)
    ? []
    : accounts.filter(({ code }) => code === ACCOUNT.capital);
  return withRest([...capital, ...stated], ACCOUNT.undistributedProfit, -decimal(netAssets));
}

function withRest(leaves: NamedBalance[], code: string, total: bigint): NamedBalance[] {
  const rest = total - totalOf(leaves);
  return rest === 0n ? leaves : [...leaves, { code, detail: '', balance: money(rest) }];
}

/** The table's receivables, payables and equity under their own names, for the state that was opened from it. */
export function subAccountsOf(table: ValuationStatement, state: BookState): NamedBalance[] {
  const held = new Set(state.positions.map(({ security }) => security));
  const unpriced = table.positions
    .filter(({ security }) => !held.has(security))
    .map(({ account, name, marketValue }) => ({
      code: OTHER_INVESTMENTS,
      account,
      detail: name,
      balance: marketValue,
    }));
  const leaves = table.balances
    .filter(({ code, name }) => !CASH_CODES.includes(code) && !isHoldingAccount(code, name))
    .map(
      ({ code, account, name, balance, currency, local }): NamedBalance => ({
        code: code === ACCOUNT.shares ? OTHER_INVESTMENTS : code,
        account,
        detail: name,
        balance,
        ...(currency && local && { currency, local }),
      }),
    );
  // Interest that the book accrues on a holding is shown with the holding.
  const accruing = state.positions.filter(({ interest }) => interest);
  const isAccrued = ({ account = '', detail }: NamedBalance) =>
    accruing.some(
      ({ security, inTable }) =>
        (inTable?.name && detail.includes(inTable.name)) || account.includes(security.split('.')[0] ?? security),
    );
  const booked = groupBy(
    state.accounts.filter(({ code, detail }) => !isHoldingAccount(code, detail)),
    ({ code }) => code,
  );
  const owed = [...groupBy([...leaves, ...unpriced], ({ code }) => code)].flatMap(([code, own]) => {
    const total = totalOf(booked.get(code) ?? []);
    if (!booked.has(code) && totalOf(own) !== 0n) return [];
    if (own.every(({ account, detail }) => account === code && detail === CHART.get(code)?.zh)) return [];
    return totalOf(own) === total
      ? own
      : withRest(
          own.filter((leaf) => !isAccrued(leaf)),
          code,
          total,
        );
  });
  return stillWhole([...owed, ...equityOf(table, state)], state.accounts);
}
