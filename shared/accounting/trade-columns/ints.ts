/** Lists grow in large steps, because copying takes time and unwritten memory costs nothing. */
export const GROWTH = 8;

/** A list of whole numbers below 2^31, kept outside the garbage-collected heap. */
export class Ints {
  length = 0;
  private values = new Int32Array(16);

  at(index: number): number {
    return this.values[index] as number;
  }

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new Int32Array(GROWTH * this.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }

  /** The numbers as they are now, without a copy. */
  view(): Int32Array {
    return this.values.subarray(0, this.length);
  }
}

/** A binary search for the first index from `low` that is not before what is sought, or else `high`. */
export function lowerBound(low: number, high: number, isBefore: (index: number) => boolean): number {
  if (low === high) return low;
  const middle = (low + high) >>> 1;
  return isBefore(middle) ? lowerBound(middle + 1, high, isBefore) : lowerBound(low, middle, isBefore);
}
