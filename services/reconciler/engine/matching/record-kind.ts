import type { RecordArea } from '../../../../contracts/books/record-areas';
import type { AnyRecord } from '../../../../contracts/books/records';
import type { BothSides } from '../../../../contracts/primitives';
import type { Difference, Match } from '../../../../contracts/reports/report';
import { type Decimal, decimal, format, sum } from '../../../../shared/accounting/decimal/decimal';
import { groupBy, must, sortedUnion } from '../../../../shared/base/collections';

/** The names of a record's text fields. */
export type Field<R> = { [K in keyof R]-?: R[K] extends string | undefined ? K : never }[keyof R] & string;

/** How one kind of record is compared. */
export interface RecordKind<R extends AnyRecord> {
  area: RecordArea;
  /** The field that a break or match is filed under. */
  key: Field<R>;
  /** The fields that must be equal, other than the figures. */
  labels: readonly Field<R>[];
  /** The fields that are summed when several records stand for one. */
  figures: readonly Field<R>[];
  /** The figures that a tolerance may apply to. */
  tolerable: readonly Field<R>[];
  /** Fields that affect no value, and so are not matched on. A difference in one is listed for review. */
  descriptive?: readonly Field<R>[];
}

/** The records of one side that share a ref and differ only in their figures. They count as one. */
export interface Item<R> {
  record: R;
  /** The records that were summed into `record`. Set only if there are several. */
  parts?: R[];
  /** The matcher that has put it in a match or a break. */
  takenBy?: object;
}

export type Items<R> = BothSides<Item<R>[]>;

export interface Pairing<R> extends Items<R> {
  pass: Match['pass'];
}

export interface Unmatched<R> extends Items<R> {
  /** The two sides' records do not match, but are probably the same ones. */
  suggested?: boolean;
  /** People put these records here, so no pass may take them. */
  pinned?: boolean;
}

/** Every item given to a matcher ends up in exactly one match or break. */
export interface MatchResult<R> {
  matches: Pairing<R>[];
  breaks: Unmatched<R>[];
}

export const fieldText = <R>(record: R, field: Field<R>): string => (record[field] as string | undefined) ?? '';

/** Names hold no control characters, so a line feed keeps the fields apart. */
export function keyOf<R>(fields: readonly Field<R>[]): (item: Item<R>) => string {
  return ({ record }) => {
    let key = '';
    for (const field of fields) key += `${fieldText(record, field)}\n`;
    return key;
  };
}

export const total = <R>(items: readonly Item<R>[], figure: Field<R>): Decimal =>
  sum(items, ({ record }) => decimal(fieldText(record, figure) || '0'));

const spell = (figure: string, value: Decimal): string => format(value, figure === 'quantity' ? 0 : 2);

/** Empty for a figure that none of the records has. */
export const totalText = <R>(items: readonly Item<R>[], figure: Field<R>): string =>
  items.some(({ record }) => fieldText(record, figure)) ? spell(figure, total(items, figure)) : '';

export const partsOf = <R>(items: readonly Item<R>[]): R[] => items.flatMap(({ record, parts }) => parts ?? record);

export const firstOf = <R>({ manager, custodian }: Items<R>): R => must(manager[0] ?? custodian[0], 'a record').record;

/**
 * Sums the records that share a ref, a date and every label into one item each. `records` are in ref order, and so are
 * the items.
 */
export function itemsOf<R extends AnyRecord>(kind: RecordKind<R>, records: readonly R[]): Item<R>[] {
  const singles = records.map((record): Item<R> => ({ record, parts: undefined, takenBy: undefined }));
  if (records.every((record, index) => record.ref !== records[index + 1]?.ref)) return singles;
  const labelsOf = keyOf(kind.labels);
  const groups = groupBy(singles, (item) => `${item.record.ref}\n${item.record.date}\n${labelsOf(item)}`);
  return [...groups.values()].map((group) => {
    const first = must(group[0], 'a record');
    if (group.length === 1) return first;
    const sums = Object.fromEntries(kind.figures.map((figure) => [figure, totalText(group, figure)]));
    return { record: { ...first.record, ...sums }, parts: partsOf(group) };
  });
}

/**
 * The fields on which the two sides differ, with figures summed. If none does, it gives the numbers of records instead.
 */
export function differencesOf<R extends AnyRecord>(
  kind: RecordKind<R>,
  { manager, custodian }: Items<R>,
): Difference[] {
  const compare = (field: string, shown: (items: Item<R>[]) => string): Difference => ({
    field,
    manager: (manager.length > 0 && shown(manager)) || null,
    custodian: (custodian.length > 0 && shown(custodian)) || null,
  });
  const differences = [
    ...kind.labels.map((field) =>
      compare(field, (items) => sortedUnion(items.map(({ record }) => fieldText(record, field))).join(', ')),
    ),
    ...kind.figures.map((field) => compare(field, (items) => totalText(items, field))),
  ].filter((difference) => difference.manager !== difference.custodian);
  return differences.length > 0 ? differences : [compare('records', (items) => String(items.length))];
}
