/** The subsets of two or more items, smallest first. A size is given whole or not at all, and `limit` bounds them all. */
export function* subsetsOf<T>(items: readonly T[], limit: number): Generator<T[]> {
  let [count, left] = [items.length, limit];
  for (let size = 2; size <= items.length; size++) {
    count = (count * (items.length - size + 1)) / size;
    left -= count;
    if (left < 0) return;
    yield* choose(items, size, 0, []);
  }
}

function* choose<T>(items: readonly T[], size: number, from: number, chosen: T[]): Generator<T[]> {
  for (const [at, item] of items.entries()) {
    if (at < from || at > items.length - size) continue;
    if (size === 1) yield [...chosen, item];
    else yield* choose(items, size - 1, at + 1, [...chosen, item]);
  }
}
