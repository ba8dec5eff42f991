import type { Statement, ValuationStatement } from '../../../../contracts/files/statements';
import type { Terms } from '../../../../contracts/terms/terms';
import { sortedUnion } from '../../../../shared/base/collections';

const LEGAL_FORM = /(私募|证券|投资|基金|集合|单一|资产管理|资管|信托|计划|产品|fund)+$/;

export const normalised = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_·()-]/g, '');

// Cached, because pairing two folders asks for each name once for every fund of the other folder.
const bareNames = new Map<string, string>();
const MOST_NAMES = 50_000;

export function withoutLegalForm(name: string): string {
  const known = bareNames.get(name);
  if (known !== undefined) return known;
  if (bareNames.size >= MOST_NAMES) bareNames.clear();
  const bare = normalised(name).replace(LEGAL_FORM, '') || normalised(name);
  bareNames.set(name, bare);
  return bare;
}

/** Whether two names are one fund's. One may lack its legal form, or the manager's name in front. */
export function sameFundName(a: string, b: string): boolean {
  const [ours, theirs] = [withoutLegalForm(a), withoutLegalForm(b)];
  const [short, long] = ours.length <= theirs.length ? [ours, theirs] : [theirs, ours];
  return (
    short === long ||
    (short.length >= 4 &&
      long.endsWith(short) &&
      /^\p{Script=Han}{2,}$/u.test(long.slice(0, -short.length)) &&
      !/^[\d一二三四五六七八九十]/.test(short))
  );
}

/** All that a fund has been called, in any version of its terms. */
export const namesOf = (versions: readonly Terms[]): string[] => [
  ...new Set(versions.flatMap(({ fund, name = fund, otherNames = [] }) => [fund, name, ...otherNames])),
];

/** False if a table names a fund, and by none of this one's names or codes. */
export function mayBeOfFund({ fundName, fundCode }: ValuationStatement, versions: readonly Terms[]): boolean {
  const isOwn = (own: string) =>
    (fundName && sameFundName(own, fundName)) || (fundCode && normalised(own) === normalised(fundCode));
  return !(fundName ?? fundCode) || namesOf(versions).some(isOwn);
}

/** Whether two tables are of one fund. Undefined if they do not say. */
export function sameFund(a: ValuationStatement, b: ValuationStatement): boolean | undefined {
  const names = a.fundName && b.fundName ? sameFundName(a.fundName, b.fundName) : undefined;
  // The manager and the custodian may each have their own code for a fund, so equal names outweigh unequal codes.
  return a.fundCode && b.fundCode ? a.fundCode === b.fundCode || names === true : names;
}

/** MT940 puts a bank's code and a slash before the number. */
export function sameAccount(a: string, b: string): boolean {
  const [ours, theirs] = [normalised(a), normalised(b)];
  return ours === theirs || ours.endsWith(`/${theirs}`) || theirs.endsWith(`/${ours}`);
}

/** The fund or account that a statement is about. */
export const subjectOf = (statement: Statement): string | undefined =>
  (statement.kind === 'valuation' ? (statement.fundName ?? statement.fundCode) : statement.account) ?? undefined;

export function currencyOf(statement: Statement): string | undefined {
  if (statement.kind === 'cash') return statement.currency ?? undefined;
  if (statement.kind !== 'trades') return undefined;
  const [only, other] = sortedUnion(statement.trades.flatMap(({ currency }) => currency ?? []));
  return other ? undefined : only;
}
