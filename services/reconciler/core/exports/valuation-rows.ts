import type { ValuedPosition } from '../../../../contracts/books/book-views';
import { CHART } from '../../../../contracts/books/chart';
import type { BookState } from '../../../../contracts/books/closed-day';
import type { Terms } from '../../../../contracts/terms/terms';
import { type Decimal, decimal, sum } from '../../../../shared/accounting/decimal/decimal';
import { moduleOf } from '../../../../shared/accounting/instruments/modules';
import { valuedPositions } from '../../../../shared/accounting/ledger/views';
import { groupBy, sortedUnion } from '../../../../shared/base/collections';
import { sheetOfBook } from '../../engine/tables/balance-sheet';
import type { Leaf } from '../../engine/tables/gaps/sheet';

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
const signOf = (code: string) => (code.startsWith('2') ? -1n : 1n);

function leafRow({ code, name, balance, currency, local }: Leaf, at: number): AccountRow {
  const [value, own] = [signOf(code) * decimal(balance), signOf(code) * decimal(local ?? '0')];
  const foreign = currency === undefined ? undefined : { currency, cost: own, value: own };
  return { code: `${code}.${serial(at, 3)}`, name: name || nameOf(code), cost: value, value, local: foreign };
}

/** A holding at its clean value, and its accrued interest in a row of its own. */
function holdingRows(held: ValuedPosition, at: number): AccountRow[] {
  const { security, instrument, local } = held;
  const { code } = moduleOf(held.kind);
  const signed = (figure = '0') => signOf(code) * decimal(figure);
  const isCode = /^[A-Z\d_]{4,12}\.[A-Z]{2}$/.test(security);
  const written = isCode ? security.replace('.', ' ') : `S${serial(at, 6)}`;
  const figures = (cost: 'cost' | 'interest', value: 'marketValue' | 'interest') => ({
    cost: signed(held[cost]),
    value: signed(held[value]),
    local: local && { currency: local.currency, cost: signed(local[cost]), value: signed(local[value]) },
  });
  const name = instrument?.name ?? security;
  const quantity = signed(held.quantity);
  return [
    { code: `${code}.01.01.${written}`, name, quantity, held, ...figures('cost', 'marketValue') },
    ...(held.interest
      ? [{ code: `${code}.02.01.${written}`, name: `应计利息_${name}`, ...figures('interest', 'interest') }]
      : []),
  ];
}

/** Each account of the chart that has a balance, followed by what it is made of. */
export function accountRows(state: BookState, terms: Terms): AccountRow[] {
  const leaves = groupBy(sheetOfBook(state).leaves, ({ code }) => code);
  const holdings = groupBy(valuedPositions(state, terms).flatMap(holdingRows), ({ code }) => code.slice(0, 4));
  return sortedUnion(leaves.keys(), holdings.keys()).flatMap((code) => {
    const [own = [], held = []] = [leaves.get(code), holdings.get(code)];
    const parts = [...own.map(leafRow), ...held];
    const total = { cost: sum(parts, ({ cost }) => cost), value: sum(parts, ({ value }) => value) };
    const detailed = held.length > 0 || own.some(({ name, currency }) => name || currency);
    return [{ code, name: nameOf(code), ...total }, ...(detailed ? parts : [])];
  });
}
