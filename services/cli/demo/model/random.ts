import { must } from '../../../../shared/base/collections';
import { sha256 } from '../../../../shared/base/digest';

/** Repeatable whole numbers, from Marsaglia's 128-bit xorshift. Not for secrets. */
export class Random {
  private x: number;
  private y: number;
  private z: number;
  private w: number;

  constructor(seed: string) {
    const bytes = Buffer.from(sha256(seed), 'hex');
    this.x = bytes.readInt32BE(0);
    this.y = bytes.readInt32BE(4);
    this.z = bytes.readInt32BE(8);
    this.w = bytes.readInt32BE(12);
  }

  /** Both ends are included. */
  between(low: number, high: number): number {
    const mixed = this.x ^ (this.x << 11);
    this.x = this.y;
    this.y = this.z;
    this.z = this.w;
    this.w ^= (this.w >>> 19) ^ mixed ^ (mixed >>> 8);
    return low + ((this.w >>> 0) % (high - low + 1));
  }

  oneIn(count: number): boolean {
    return this.between(1, count) === 1;
  }

  pick<T>(items: readonly T[]): T {
    return must(items[this.between(0, items.length - 1)], 'an item to pick');
  }

  /** Removes an item and returns it. The order of the rest changes. */
  draw<T>(items: T[]): T | undefined {
    if (items.length === 0) return undefined;
    const at = this.between(0, items.length - 1);
    const drawn = items[at];
    items[at] = must(items.at(-1), 'the last item');
    items.pop();
    return drawn;
  }
}
