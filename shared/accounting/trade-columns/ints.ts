/** Memory that is never touched costs nothing, and each copy does, so lists grow in large steps. */
export const GROWTH = 8;

/** A list of whole numbers below 2^31, outside the heap that is collected. */
export class Ints {
  length = 0;
  private values = new Int32Array(16);

  static join(lists: readonly Ints[]): Int32Array {
    const joined = new Int32Array(lists.reduce((total, { length }) => total + length, 0));
    let end = 0;
    for (const list of lists) {
      joined.set(list.view(), end);
      end += list.length;
    }
    return joined;
  }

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
