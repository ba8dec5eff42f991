import { type Decimal, sum } from '../../../../shared/accounting/decimal/decimal';

/** A line of a statement. It takes an amount of its own, and adds those of its parts. */
export interface Item {
  id: string;
  name: string;
  nameZh: string;
  /** The accounts of the chart that go here, unless the statement has a rule of its own for them. */
  codes: readonly string[];
  parts: readonly Item[];
}

export const line = (id: string, name: string, nameZh: string, ...codes: string[]): Item => ({
  id,
  name,
  nameZh,
  codes,
  parts: [],
});

export const group = (id: string, name: string, nameZh: string, parts: Item[]): Item => ({
  ...line(id, name, nameZh),
  parts,
});

export const amountOf = (item: Item, amounts: ReadonlyMap<string, Decimal>): Decimal =>
  (amounts.get(item.id) ?? 0n) + sum(item.parts, (part) => amountOf(part, amounts));

/** An item, and below it all of its parts. */
export const outline = (item: Item, level = 0): { item: Item; level: number }[] => [
  { item, level },
  ...item.parts.flatMap((part) => outline(part, level + 1)),
];

export const linesByCode = (...items: Item[]): ReadonlyMap<string, string> =>
  new Map(items.flatMap((each) => outline(each)).flatMap(({ item }) => item.codes.map((code) => [code, item.id])));

/** One book's line, with a figure for each column. */
export interface Row {
  id: string;
  name: string;
  nameZh: string;
  level: number;
  figures: string[];
}

export const rowOf = ({ id, name, nameZh }: Item, level: number, figures: string[]): Row => ({
  id,
  name,
  nameZh,
  level,
  figures,
});
