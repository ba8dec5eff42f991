/** Orders text by code point. `<` compares UTF-16 units, which puts astral characters before U+E000..U+FFFF. */
export function byCodePoint(a: string, b: string): number {
  const length = Math.min(a.length, b.length);
  for (let at = 0; at < length; at++) {
    const left = a.charCodeAt(at);
    const right = b.charCodeAt(at);
    if (left !== right) return rank(left) - rank(right);
  }
  return a.length - b.length;
}

const rank = (unit: number): number => (unit >= 0xd800 && unit < 0xe000 ? unit + 0x10000 : unit);

/** A comparator on one or more text fields, each by code point. */
export function orderBy<T>(...fields: ((item: T) => string)[]): (a: T, b: T) => number {
  return (a, b) => {
    for (const field of fields) {
      const order = byCodePoint(field(a), field(b));
      if (order !== 0) return order;
    }
    return 0;
  };
}

export function append<K, V>(groups: Map<K, V[]>, key: K, value: V): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

/** Groups keep the order of `items`. */
export function groupBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

export function indexBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K): Map<K, V> {
  const index = new Map<K, V>();
  for (const item of items) index.set(keyOf(item), item);
  return index;
}

export function addTo<K>(totals: Map<K, bigint>, key: K, amount: bigint): void {
  totals.set(key, (totals.get(key) ?? 0n) + amount);
}

export function sortedUnion(...lists: Iterable<string>[]): string[] {
  const all = new Set<string>();
  for (const list of lists) for (const item of list) all.add(item);
  return [...all].sort(byCodePoint);
}

export function* chunks<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

/** For a value that the code's own logic guarantees. A throw here is a bug, never bad input. */
export function must<T>(value: T | undefined | null, what: string): T {
  if (value === undefined || value === null) throw new Error(`invariant broken: ${what} is missing`);
  return value;
}
