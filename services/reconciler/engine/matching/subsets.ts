/** Up to this many amounts, every subset is tried. That takes 2 × 2^10 sums. */
const EXHAUSTIVE = 20;
/** Up to this many amounts, every triple is tried. */
const TRIPLES = 100;

/**
 * The indexes of two or more `amounts` that sum to `target`: all of them, else the smallest subset. Where there are
 * too many to try every subset, the first pair, else the first triple, else the first consecutive run.
 */
export function subsetSummingTo(target: bigint, amounts: readonly bigint[]): number[] | undefined {
  if (amounts.length < 2) return undefined;
  if (amounts.reduce((a, b) => a + b) === target) return amounts.map((_, index) => index);
  if (amounts.length <= EXHAUSTIVE) return smallestSubset(target, amounts);
  return firstPair(target, amounts, 0) ?? firstTriple(target, amounts) ?? firstRun(target, amounts);
}

/** Roughly how many steps `subsetSummingTo` takes, for callers that keep to a budget. */
export function subsetSteps(count: number): number {
  if (count <= EXHAUSTIVE) return 2 ** (count / 2 + 1);
  return count <= TRIPLES ? (count * count) / 2 : 2 * count;
}

/** Meets in the middle: every sum of one half is looked up among the sums of the other. */
function smallestSubset(target: bigint, amounts: readonly bigint[]): number[] | undefined {
  const half = amounts.length >> 1;
  const later = new Map<bigint, number[]>();
  for (const { sum, indexes } of subsets(amounts, half, amounts.length)) {
    if (isBetter(indexes, later.get(sum))) later.set(sum, indexes);
  }
  let best: number[] | undefined;
  for (const { sum, indexes } of subsets(amounts, 0, half)) {
    const rest = later.get(target - sum);
    const whole = rest && [...indexes, ...rest];
    if (whole && whole.length > 1 && isBetter(whole, best)) best = whole;
  }
  return best;
}

/** Fewer records first, then earlier ones. */
function isBetter(indexes: number[], than: number[] | undefined): boolean {
  if (!than || indexes.length !== than.length) return !than || indexes.length < than.length;
  const at = indexes.findIndex((index, position) => index !== than[position]);
  return (indexes[at] ?? 0) < (than[at] ?? 0);
}

function subsets(amounts: readonly bigint[], from: number, to: number) {
  let all = [{ sum: 0n, indexes: [] as number[] }];
  amounts.slice(from, to).forEach((amount, offset) => {
    all = all.concat(all.map(({ sum, indexes }) => ({ sum: sum + amount, indexes: [...indexes, from + offset] })));
  });
  return all;
}

function firstPair(target: bigint, amounts: readonly bigint[], from: number): number[] | undefined {
  const seen = new Map<bigint, number>();
  for (let index = from; index < amounts.length; index++) {
    const amount = amounts[index] ?? 0n;
    const other = seen.get(target - amount);
    if (other !== undefined) return [other, index];
    if (!seen.has(amount)) seen.set(amount, index);
  }
  return undefined;
}

function firstTriple(target: bigint, amounts: readonly bigint[]): number[] | undefined {
  if (amounts.length > TRIPLES) return undefined;
  for (const [index, amount] of amounts.entries()) {
    const pair = firstPair(target - amount, amounts, index + 1);
    if (pair) return [index, ...pair];
  }
  return undefined;
}

function firstRun(target: bigint, amounts: readonly bigint[]): number[] | undefined {
  const starts = new Map([[0n, 0]]);
  let sum = 0n;
  for (const [end, amount] of amounts.entries()) {
    sum += amount;
    const start = starts.get(sum - target);
    if (start !== undefined && end > start) return Array.from({ length: end + 1 - start }, (_, at) => start + at);
    if (!starts.has(sum)) starts.set(sum, end + 1);
  }
  return undefined;
}
