import { abs, type Decimal, sum } from '../../accounting/decimal/decimal';
import { groupBy } from '../../base/collections';
import { checkLimit } from '../reading/refusals';
import type { Figures } from '../table/figures';
import { codeAt, type Sheet, textAt } from '../table/sheet';
import type { Layout } from './layout';

export interface Account {
  code: string;
  name: string;
  row: number;
  quantity: Decimal | undefined;
  cost: Decimal | undefined;
  marketValue: Decimal | undefined;
  parent?: Account;
  children: Account[];
  /** Marks a row without a code that sums the coded rows below it. It takes the code of the first of them. */
  summary?: boolean;
  /** Marks a coded row that such a row sums. */
  part?: boolean;
}

/** No chart has accounts from 2003 to 2099, so those are dates in a footer. */
export const ACCOUNT_CODE = /^(?!20(?:0[3-9]|[1-9]\d))[1-6]\d{3}(\.\w.{0,80}|[\dA-Z_ -][^:\p{Script=Han}]{0,80})?$/iu;
const GAIN = /估值增值|估增|估值增减|公允价值变动|浮动盈亏/;

export function accountAt(sheet: Sheet, layout: Layout, figures: Figures, row: number): Account {
  return {
    code: codeAt(sheet, row, layout.code).toUpperCase(),
    name: textAt(sheet, row, layout.name),
    row,
    quantity: figures.amount(row, layout.quantity),
    cost: figures.amount(row, layout.cost),
    marketValue: figures.amount(row, layout.marketValue),
    children: [],
  };
}

/** Makes each account a child of the one whose code is the longest prefix of its own, and returns the roots. */
export function buildTree(accounts: Account[]): Account[] {
  absorbParts(accounts);
  const members = accounts.filter(({ part }) => !part);
  const byCode = new Map(members.toReversed().map((account) => [account.code, account]));
  const roots: Account[] = [];
  for (const account of members) {
    const { code } = account;
    for (let end = code.length - 1; end >= 4 && !account.parent; end--) {
      const candidate = byCode.get(code.slice(0, end));
      // A bond coded 1234567 is no child of one coded 123456.
      const parts = code.includes('.') ? code[end] === '.' : end <= 10 || candidate?.quantity === undefined;
      if (candidate && parts) account.parent = candidate;
    }
    (account.parent?.children ?? roots).push(account);
  }
  for (const account of members) checkLimit('nesting', lineage(account).length);
  return roots;
}

/** Amortised-cost tables give a bond one row without a code, then its face value and its premium with codes. */
function absorbParts(accounts: Account[]): void {
  const tail = (code: string) => (code.includes('.') ? code.split('.').at(-1) : code.slice(8));
  for (const [index, account] of accounts.entries()) {
    if (account.code !== '') continue;
    account.summary = true;
    account.code = accounts[index + 1]?.code ?? '';
    for (let next = index + 1; tail(account.code) && tail(accounts[next]?.code ?? '') === tail(account.code); next++) {
      Object.assign(accounts[next] ?? {}, { part: true });
    }
  }
}

/** The account and those above it, nearest first. */
export function lineage(account: Account): Account[] {
  const line = [];
  for (let next: Account | undefined = account; next; next = next.parent) line.push(next);
  return line;
}

export const isGain = ({ code, name }: Account): boolean =>
  GAIN.test(name) || /^(11|15|21|3[12])\d\d(\w\w99|\.\w+\.99(\.|$))/.test(code);

/**
 * The gains of contracts that cost nothing. These have no row under the cost account, but its market value includes
 * them.
 */
function gainsOnly(account: Account): Account[] {
  const tail = ({ code, parent }: Account) => code.slice(parent?.code.length);
  const gains = account.parent?.children.find(
    (sibling) => sibling !== account && sibling.children.length > 0 && isGain(sibling),
  );
  const listed = new Set(account.children.map(tail));
  return gains?.children.filter((gain) => !listed.has(tail(gain))) ?? [];
}

/** Whether rounding a total and each of its parts to `precision` can make this gap between them. */
export const withinRounding = (gap: Decimal, parts: number, precision: Decimal): boolean =>
  abs(gap) * 2n <= BigInt(parts + 1) * precision;

export interface Leaves {
  leaves: Account[];
  /** Accounts that are not the sum of those below them. */
  mismatches: { account: Account; computed: Decimal }[];
}

/**
 * The leaf accounts, with nothing counted twice. A valuation gain is left out if its siblings' market values include
 * it. `precision` is that of a table whose amounts are rounded.
 */
export function leavesOf(
  roots: Account[],
  worth: (account: Account) => Decimal,
  atMarket: boolean,
  precision = 0n,
): Leaves {
  const addUpTo = (parts: Account[], stated: Decimal | undefined) =>
    stated !== undefined && withinRounding(stated - sum(parts, worth), parts.length, precision);
  const found: Leaves = { leaves: [], mismatches: [] };
  const counted = (siblings: Account[], stated: Decimal | undefined): Account[] => {
    const others = siblings.filter((account) => !isGain(account));
    if (addUpTo(siblings, stated)) return siblings;
    const revalued = atMarket && others.some((account) => worth(account) !== (account.cost ?? 0n));
    return addUpTo(others, stated) || revalued ? others : siblings;
  };
  const visit = (account: Account): void => {
    if (account.children.length === 0) {
      found.leaves.push(account);
      return;
    }
    const blank = account.cost === undefined && account.marketValue === undefined;
    const children = counted(account.children, blank ? undefined : worth(account));
    const computed = sum(children, worth);
    children.forEach(visit);
    if (blank || addUpTo(children, worth(account))) return;
    const unlisted = gainsOnly(account);
    if (addUpTo([...children, ...unlisted], worth(account))) unlisted.forEach(visit);
    else found.mismatches.push({ account, computed });
  };
  for (const group of groupBy(roots, ({ code }) => code.slice(0, 4)).values()) counted(group, undefined).forEach(visit);
  return found;
}
