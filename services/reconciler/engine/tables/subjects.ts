import type { Statement, ValuationStatement } from '../../../../contracts/files/statements';
import { sortedUnion } from '../../../../shared/base/collections';

const LEGAL_FORM = /(私募|证券|投资|基金|集合|单一|资产管理|资管|信托|计划|产品|fund)+$/;

const plain = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_·()-]/g, '');
const core = (name: string): string => plain(name).replace(LEGAL_FORM, '') || plain(name);

/** Whether two names are one fund's. One may lack its legal form, or the manager's name in front. */
export function sameFundName(a: string, b: string): boolean {
  const [short = '', long = ''] = [core(a), core(b)].sort((x, y) => x.length - y.length);
  const before = long.slice(0, -short.length);
  return (
    short === long ||
    (short.length >= 4 &&
      long.endsWith(short) &&
      /^\p{Script=Han}{2,}$/u.test(before) &&
      !/^[\d一二三四五六七八九十]/.test(short))
  );
}

/** Undefined where the tables do not say. */
export function sameFund(a: ValuationStatement, b: ValuationStatement): boolean | undefined {
  const names = a.fundName && b.fundName ? sameFundName(a.fundName, b.fundName) : undefined;
  // Each keeper may number a fund in its own way, so equal names outweigh unequal codes.
  return a.fundCode && b.fundCode ? a.fundCode === b.fundCode || names === true : names;
}

/** MT940 puts a bank's code and a slash before the number. */
export function sameAccount(a: string, b: string): boolean {
  const [ours, theirs] = [plain(a), plain(b)];
  return ours === theirs || ours.endsWith(`/${theirs}`) || theirs.endsWith(`/${ours}`);
}

export const subjectOf = (statement: Statement): string | undefined =>
  (statement.kind === 'valuation' ? (statement.fundName ?? statement.fundCode) : statement.account) ?? undefined;

export function currencyOf(statement: Statement): string | undefined {
  if (statement.kind === 'cash') return statement.currency ?? undefined;
  if (statement.kind !== 'trades') return undefined;
  const [only, other] = sortedUnion(statement.trades.flatMap(({ currency }) => currency ?? []));
  return other ? undefined : only;
}

export interface Period {
  from: string;
  through: string;
  /** Whether the statement says when it ends. A list only shows when its last row was. */
  stated: boolean;
}

// Pairing two folders asks about each statement once for every file of the other.
const periods = new WeakMap<Statement, Period | undefined>();

export function periodOf(statement: Statement): Period | undefined {
  if (!periods.has(statement)) periods.set(statement, spanOf(statement));
  return periods.get(statement);
}

function spanOf(statement: Statement): Period | undefined {
  if (statement.kind === 'valuation' || statement.kind === 'holdings') {
    return statement.date ? { from: statement.date, through: statement.date, stated: true } : undefined;
  }
  const rows = statement.kind === 'trades' ? [...statement.trades, ...statement.movements] : statement.movements;
  const closing = statement.kind === 'cash' ? statement.closingDate : undefined;
  const dates = sortedUnion(
    rows.map(({ date }) => date),
    closing ? [closing] : [],
  );
  const [from, last] = [dates[0], dates.at(-1)];
  const stated = closing !== undefined && /^(mt9|camt)/.test(statement.source.format);
  return from && last ? { from, through: stated ? closing : last, stated } : undefined;
}

export const periodText = ({ from, through, stated }: Period): string =>
  stated || from === through ? through : `${from} to ${through}`;
