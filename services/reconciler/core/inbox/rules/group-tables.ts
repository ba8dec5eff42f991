import type { FileSubject } from '../../../../../contracts/inbox/inbox';
import type { Side } from '../../../../../contracts/primitives';
import { groupBy } from '../../../../../shared/base/collections';
import { normalised, sameFundName, withoutLegalForm } from '../../../engine/tables/subjects';

type Table = Pick<FileSubject, 'fundName' | 'fundCode'> & { side: Side };

const codesOf = (tables: readonly Table[]) =>
  new Set(tables.flatMap(({ fundCode }) => (fundCode ? normalised(fundCode) : [])));

/** One side may number its own books, and give one code to two funds. Each side having its own name for one is usual. */
const mayBeOne = (ours: readonly Table[], theirs: readonly Table[]) =>
  ours.every((a) =>
    theirs.every((b) => a.side !== b.side || !a.fundName || !b.fundName || sameFundName(a.fundName, b.fundName)),
  );

/** Sorts tables into funds, by name and then by code. `codes` are those of a fund's codes that no other has. */
export function groupTables<T extends Table>(tables: readonly T[]): { tables: T[]; codes: Set<string> }[] {
  const keyOf = ({ fundName, fundCode = '' }: T) =>
    fundName ? withoutLegalForm(fundName) : ` ${normalised(fundCode)}`;
  const funds = new Set(groupBy(tables, keyOf).values());
  const byCode = () => {
    const pairs = [...funds].flatMap((fund) => [...codesOf(fund)].map((code) => ({ code, fund })));
    return groupBy(pairs, ({ code }) => code);
  };
  for (const sharing of byCode().values()) {
    const [first, ...others] = sharing.map(({ fund }) => fund).filter((fund) => funds.has(fund));
    const all = [first ?? [], ...others];
    if (!first || !all.every((a) => all.every((b) => a === b || mayBeOne(a, b)))) continue;
    for (const other of others) {
      first.push(...other);
      funds.delete(other);
    }
  }
  const sharers = byCode();
  return [...funds].map((fund) => ({
    tables: fund,
    codes: new Set([...codesOf(fund)].filter((code) => sharers.get(code)?.length === 1)),
  }));
}
