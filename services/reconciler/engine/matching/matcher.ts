import type { AnyRecord } from '../../../../contracts/books/records';
import { type BothSides, bothSides, SIDES, type Side } from '../../../../contracts/primitives';
import type { Match } from '../../../../contracts/reports/report';
import type { Tolerance } from '../../../../contracts/terms/terms';
import { byCodePoint, groupBy } from '../../../../shared/base/collections';
import { fieldText, type Item, type Items, keyOf, type MatchResult, type RecordKind, total } from './record-kind';
import { tolerates } from './tolerance';

type KeyOf<R> = (item: Item<R>) => string | undefined;

export const isPair = <R>({ manager, custodian }: Items<R>): boolean => manager.length > 0 && custodian.length > 0;

export const oneAgainst = <R>(side: Side, single: Item<R>, group: Item<R>[]): Items<R> =>
  bothSides((each) => (each === side ? [single] : group));

/** Splits both sides by a key. Each bucket keeps ref order. */
export function buckets<R>(items: Items<R>, key: (item: Item<R>) => string): Items<R>[] {
  const found = new Map<string, Items<R>>();
  for (const side of SIDES) {
    for (const item of items[side]) {
      const name = key(item);
      const bucket = found.get(name) ?? { manager: [], custodian: [] };
      found.set(name, bucket);
      bucket[side].push(item);
    }
  }
  return [...found.values()];
}

/**
 * Leaves out the records carried over from `previousDate`, since the passes that work within one date have already
 * failed on them. A carried group is searched again only if one of today's records shares a ref with it, as that
 * changes what is left in the group.
 */
export function worthSearching<R extends AnyRecord>(
  all: Items<R>,
  left: Items<R>,
  previousDate: string,
  groupOf: (item: Item<R>) => string,
): Items<R> {
  const isNew = ({ record }: Item<R>) => record.date > previousDate;
  const both = all.manager.concat(all.custodian);
  const carried = both.filter((item) => !isNew(item));
  if (carried.length === 0) return left;
  const byRef = groupBy(carried, ({ record }) => record.ref);
  const changed = new Set<string>();
  for (const item of both) {
    const joined = byRef.get(item.record.ref);
    if (!joined || !isNew(item)) continue;
    for (const old of joined) changed.add(groupOf(old));
    byRef.delete(item.record.ref);
  }
  return bothSides((side) => left[side].filter((item) => isNew(item) || changed.has(groupOf(item))));
}

/** The items of each ref that both sides have. Both lists are in ref order, so one walk finds them. */
function* sharedRefs<R extends AnyRecord>({ manager, custodian }: Items<R>): Generator<Items<R>> {
  const endOf = (items: Item<R>[], start: number, ref: string) => {
    let end = start;
    while (items[end]?.record.ref === ref) end++;
    return end;
  };
  for (let ours = 0, theirs = 0; ; ) {
    const [ref, other] = [manager[ours]?.record.ref, custodian[theirs]?.record.ref];
    if (ref === undefined || other === undefined) return;
    if (ref === other) {
      const [from, theirFrom] = [ours, theirs];
      [ours, theirs] = [endOf(manager, ours, ref), endOf(custodian, theirs, ref)];
      yield { manager: manager.slice(from, ours), custodian: custodian.slice(theirFrom, theirs) };
    } else if (byCodePoint(ref, other) < 0) ours++;
    else theirs++;
  }
}

/** The passes that all kinds of record share. Each takes what the one before left. */
export class Matcher<R extends AnyRecord> implements MatchResult<R> {
  readonly matches: MatchResult<R>['matches'] = [];
  readonly breaks: MatchResult<R>['breaks'] = [];
  readonly allFields: (item: Item<R>) => string;

  constructor(
    readonly kind: RecordKind<R>,
    private readonly tolerance: Tolerance | undefined,
  ) {
    this.allFields = keyOf([...kind.labels, ...kind.figures]);
  }

  match(pass: Match['pass'], items: Items<R>): void {
    this.matches.push({ pass, manager: items.manager, custodian: items.custodian });
    this.take(items);
  }

  /** Makes one break of the items. */
  leaveOpen(items: Items<R>, suggested?: true): void {
    this.breaks.push({ ...items, suggested });
    this.take(items);
  }

  /** Those of `items` that no pass has taken yet. */
  left(items: Items<R>): Items<R> {
    return bothSides((side) => items[side].filter((item) => item.takenBy !== this));
  }

  /** Pairs items with equal keys, one to one and in ref order. An item whose key is undefined is not paired. */
  pair(pass: Match['pass'], items: Items<R>, key: KeyOf<R> | BothSides<KeyOf<R>>): Items<R> {
    if (!isPair(items)) return items;
    const keys = typeof key === 'function' ? bothSides(() => key) : key;
    const waiting = groupBy(items.custodian.toReversed(), keys.custodian);
    for (const item of items.manager) {
      const name = keys.manager(item);
      const other = name === undefined ? undefined : waiting.get(name)?.pop();
      if (other) this.match(pass, { manager: [item], custodian: [other] });
    }
    return this.left(items);
  }

  /**
   * Matches the items whose ref both sides have. An equal ref means the same record, so whatever `agreeing` and the
   * tolerance cannot match under one ref becomes one break.
   */
  byRef(items: Items<R>, agreeing = (same: Items<R>) => this.pair('ref', same, this.allFields)): Items<R> {
    const { labels, figures } = this.kind;
    const fields = [...labels, ...figures];
    for (const { manager, custodian } of sharedRefs(items)) {
      const [ours, theirs] = manager.length + custodian.length === 2 ? [manager[0], custodian[0]] : [];
      if (
        ours &&
        theirs &&
        fields.every((field) => fieldText(ours.record, field) === fieldText(theirs.record, field))
      ) {
        this.match('ref', { manager, custodian });
        continue;
      }
      const rest = this.withinTolerance(agreeing({ manager, custodian }));
      if (isPair(rest)) this.leaveOpen(rest);
    }
    return this.left(items);
  }

  tolerated({ manager, custodian }: Items<R>): boolean {
    const { figures, tolerable } = this.kind;
    return figures.every((figure) =>
      tolerates(
        tolerable.includes(figure) ? this.tolerance : undefined,
        total(manager, figure),
        total(custodian, figure),
      ),
    );
  }

  /** Pairs items that differ only in money, and by no more than the tolerance. */
  withinTolerance(items: Items<R>): Items<R> {
    const { labels, figures, tolerable } = this.kind;
    const [size] = tolerable;
    if (!this.tolerance || !size) return items;
    for (const alike of buckets(
      items,
      keyOf([...labels, ...figures.filter((figure) => !tolerable.includes(figure))]),
    )) {
      const order = (a: Item<R>, b: Item<R>) => Number(total([b], size) - total([a], size));
      const { manager, custodian } = bothSides((side) => alike[side].toSorted(order));
      // Both lists run from large to small, and the smallest are compared first.
      for (;;) {
        const [ours, theirs] = [manager.at(-1), custodian.at(-1)];
        if (!ours || !theirs) break;
        const pair = { manager: [ours], custodian: [theirs] };
        const close = this.tolerated(pair);
        if (close) this.match('tolerance', pair);
        if (close || order(ours, theirs) > 0) manager.pop();
        if (close || order(ours, theirs) <= 0) custodian.pop();
      }
    }
    return this.left(items);
  }

  /** Makes a break of each item on its own. */
  eachAlone(items: Items<R>): void {
    for (const side of SIDES) {
      for (const item of items[side]) this.leaveOpen({ manager: [], custodian: [], [side]: [item] });
    }
  }

  private take({ manager, custodian }: Items<R>): void {
    for (const item of manager) item.takenBy = this;
    for (const item of custodian) item.takenBy = this;
  }
}
