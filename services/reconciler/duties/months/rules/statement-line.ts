import { type Decimal, sum } from '../../../../../shared/accounting/decimal/decimal';

/** A line of a statement. Its amount is what is posted to it, plus the amounts of its parts. */
export interface StatementItem {
  id: string;
  name: string;
  nameZh: string;
  /** The accounts of the chart that go here, unless the statement has a rule of its own for them. */
  codes: readonly string[];
  parts: readonly StatementItem[];
}

export const line = (id: string, name: string, nameZh: string, ...codes: string[]): StatementItem => ({
  id,
  name,
  nameZh,
  codes,
  parts: [],
});

export const group = (id: string, name: string, nameZh: string, parts: StatementItem[]): StatementItem => ({
  ...line(id, name, nameZh),
  parts,
});

export const amountOf = (item: StatementItem, amounts: ReadonlyMap<string, Decimal>): Decimal =>
  (amounts.get(item.id) ?? 0n) + sum(item.parts, (part) => amountOf(part, amounts));

/** An item, and below it all of its parts. */
export const outline = (item: StatementItem, level = 0): { item: StatementItem; level: number }[] => [
  { item, level },
  ...item.parts.flatMap((part) => outline(part, level + 1)),
];

export const linesByCode = (...items: StatementItem[]): ReadonlyMap<string, string> =>
  new Map(items.flatMap((each) => outline(each)).flatMap(({ item }) => item.codes.map((code) => [code, item.id])));
