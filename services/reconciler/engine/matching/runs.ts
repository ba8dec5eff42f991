import { groupBy, must } from '../../../../shared/base/collections';

/** Something with a positive weight, such that a group can stand for an item only if their weights are equal. */
interface Weighed {
  weight: bigint;
}

/** Records the match and returns true, or returns false if the figures differ although the weights are equal. */
type Accept<T> = (single: T, run: T[]) => boolean;

const SHORT_RUN = 64;
const FREE_STEPS = 2_000_000;
const STEPS_PER_ITEM = 400;

/**
 * Finds runs of two or more consecutive `parts` that sum to one of `singles`. Each single, in order, takes the first
 * run among the parts that are left.
 *
 * That search is quadratic, so a large group first has its short runs swept out in one pass, and the rest is given a
 * budget that grows in step with its size. Whatever the budget does not reach goes on to the later passes.
 */
export function matchRuns<T extends Weighed>(singles: T[], parts: T[], accept: Accept<T>): void {
  let steps = FREE_STEPS + STEPS_PER_ITEM * (singles.length + parts.length);
  const left = singles.length * parts.length > FREE_STEPS / 8 ? sweep(singles, parts, accept) : { singles, parts };
  for (const single of left.singles) {
    let start = 0;
    let weight = 0n;
    for (let end = 0; end < left.parts.length; end++) {
      if (--steps < 0) return;
      weight += must(left.parts[end], 'a part').weight;
      while (weight > single.weight) weight -= must(left.parts[start++], 'a part').weight;
      if (weight !== single.weight || end === start) continue;
      if (!accept(single, left.parts.slice(start, end + 1))) continue;
      left.parts.splice(start, end + 1 - start);
      break;
    }
  }
}

/**
 * Finds short runs in one pass. It pushes each part on a stack, and pops the top few whenever their weights add up to
 * that of a single.
 */
export function sweep<T extends Weighed>(singles: T[], parts: T[], accept: Accept<T>) {
  const wanted = groupBy(singles.toReversed(), ({ weight }) => weight);
  const heaviest = singles.reduce((most, { weight }) => (weight > most ? weight : most), 0n);
  const matched = new Set<T>();
  const stack: T[] = [];
  for (const part of parts) {
    stack.push(part);
    let { weight } = part;
    for (let size = 2; size <= Math.min(SHORT_RUN, stack.length) && weight < heaviest; size++) {
      weight += must(stack[stack.length - size], 'a part').weight;
      const queue = wanted.get(weight);
      const index = queue?.findLastIndex((single) => accept(single, stack.slice(-size))) ?? -1;
      if (!queue || index < 0) continue;
      matched.add(must(queue.splice(index, 1)[0], 'a single'));
      stack.length -= size;
      break;
    }
  }
  return { singles: singles.filter((single) => !matched.has(single)), parts: stack };
}
