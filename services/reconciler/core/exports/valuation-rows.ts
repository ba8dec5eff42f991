import type { NamedBalance } from '../../../../contracts/books/book-state';
import type { ValuedPosition } from '../../../../contracts/books/book-views';
import { CHART, isBalanceSheet } from '../../../../contracts/books/chart';
import type { BookState } from '../../../../contracts/books/closed-day';
import type { Terms } from '../../../../contracts/terms/terms';
import { ACCOUNT } from '../../../../shared/accounting/chart/accounts';
import { type Decimal, decimal, sum } from '../../../../shared/accounting/decimal/decimal';
import { isHoldingAccount } from '../../../../shared/accounting/instruments/modules';
import { namedBalances } from '../../../../shared/accounting/ledger/sub-accounts';
import { accountOf } from '../../../../shared/accounting/ledger/table-accounts';
import { valuedPositions } from '../../../../shared/accounting/ledger/views';
import { groupBy, must, sortedUnion } from '../../../../shared/base/collections';

/** A row of a valuation table. A liability's figures are positive. */
export interface AccountRow {
  code: string;
  name: string;
  cost: Decimal;
  value: Decimal;
  quantity?: Decimal;
  local?: { currency: string; cost: Decimal; value: Decimal };
  held?: ValuedPosition;
}

const serial = (index: number, digits: number): string => String(index + 1).padStart(digits, '0');
const nameOf = (code: string) => CHART.get(code)?.zh ?? code;
const signOf = (code: string) => (/^[246]/.test(code) ? -1n : 1n);

function leafRow({ code, detail, name = detail, balance, currency, local }: NamedBalance, at: number): AccountRow {
  const [value, own] = [signOf(code) * decimal(balance), signOf(code) * decimal(local ?? '0')];
  const foreign = currency === undefined ? undefined : { currency, cost: own, value: own };
  return { code: `${code}.${serial(at, 3)}`, name: name || nameOf(code), cost: value, value, local: foreign };
}

/** A holding at its clean value, and its accrued interest in a row of its own. */
function holdingRows(held: ValuedPosition, code: string, at: number): AccountRow[] {
  const { security, instrument, local } = held;
  const signed = (figure = '0') => signOf(code) * decimal(figure);
  const isCode = /^[A-Z\d_]{4,12}\.[A-Z]{2}$/.test(security);
  const written = isCode ? security.replace('.', ' ') : `S${serial(at, 6)}`;
  const figures = (cost: 'cost' | 'interest', value: 'marketValue' | 'interest') => ({
    cost: signed(held[cost]),
    value: signed(held[value]),
    local: local && { currency: local.currency, cost: signed(local[cost]), value: signed(local[value]) },
  });
  const name = instrument?.name ?? (held.inTable?.name || security);
  const quantity = signed(held.quantity);
  return [
    { code: `${code}.01.01.${written}`, name, quantity, held, ...figures('cost', 'marketValue') },
    ...(held.interest
      ? [{ code: `${code}.02.01.${written}`, name: `应计利息_${name}`, ...figures('interest', 'interest') }]
      : []),
  ];
}

/** Every sub-account but those of holdings. Equity is listed only as a valuation table has stated it. */
function leavesOf(state: BookState): NamedBalance[] {
  const deposits = new Set(state.cash.flatMap(({ account, inTable }) => (inTable?.term ? account : [])));
  const statesEquity = state.subAccounts?.some(({ code }) => !isBalanceSheet(code));
  return namedBalances(state)
    .filter(({ code, detail }) => (isBalanceSheet(code) ? !isHoldingAccount(code, detail) : statesEquity))
    .map((leaf) => {
      // The table that it came from may have said so only in the account above.
      const isUnmarked = leaf.code === ACCOUNT.bank && deposits.has(leaf.detail) && !leaf.name?.includes('定期');
      return isUnmarked ? { ...leaf, name: `定期存款_${leaf.name}` } : leaf;
    });
}

/** Each account of the chart that has a balance, followed by what it is made of. */
export function accountRows(state: BookState, terms: Terms): AccountRow[] {
  const leaves = groupBy(leavesOf(state), ({ code }) => code);
  const codes = state.positions.map(accountOf);
  const rows = valuedPositions(state, terms).flatMap((held, at) =>
    holdingRows(held, must(codes[at], 'an account'), at),
  );
  const holdings = groupBy(rows, ({ code }) => code.slice(0, 4));
  return sortedUnion(leaves.keys(), holdings.keys()).flatMap((code) => {
    const [own = [], held = []] = [leaves.get(code), holdings.get(code)];
    const parts = [...own.map(leafRow), ...held];
    const total = { cost: sum(parts, ({ cost }) => cost), value: sum(parts, ({ value }) => value) };
    const detailed = held.length > 0 || own.some(({ detail, currency }) => detail || currency);
    return [{ code, name: nameOf(code), ...total }, ...(detailed ? parts : [])];
  });
}
