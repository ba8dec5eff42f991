import { GROWTH } from './ints';

const LF = 10;
const MOST_BYTES = 2 ** 31 - 1;

/**
 * A list of one-line texts, held end to end as UTF-8. A busy day has a million short texts, and as strings most of the
 * time would go to garbage collection.
 */
export class Texts {
  /** Each text is followed by a line feed. */
  bytes: Buffer;
  length = 0;
  private starts: Int32Array;

  /** Reserving the expected size at once avoids copying as the list grows. */
  constructor(count = 15, bytes = 16 * (count + 1)) {
    this.bytes = Buffer.allocUnsafe(bytes);
    this.starts = new Int32Array(count + 1);
  }

  /** The reverse of `toString`. */
  static parse(lines: string, count?: number): Texts {
    const texts = new Texts(count, 0);
    const bytes = Buffer.from(lines);
    texts.bytes = bytes;
    for (let at = 0; at < bytes.length; at++) if (bytes[at] === LF) texts.close(at);
    return texts;
  }

  start(index: number): number {
    return this.starts[index] as number;
  }

  end(index: number): number {
    return (this.starts[index + 1] as number) - 1;
  }

  isEmpty(index: number): boolean {
    return this.start(index) === this.end(index);
  }

  get isBlank(): boolean {
    return this.start(this.length) === this.length;
  }

  at(index: number): string {
    return this.isEmpty(index) ? '' : this.bytes.toString('utf8', this.start(index), this.end(index));
  }

  slice(from: number, to: number): string[] {
    return this.bytes.toString('utf8', this.start(from), this.end(to - 1)).split('\n');
  }

  push(text: string): void {
    if (text.includes('\n')) throw new Error('invariant broken: a text has a line feed');
    const start = this.open(text.length * 3);
    this.close(text === '' ? start : start + this.bytes.write(text, start));
  }

  pushBytes(source: Uint8Array, start: number, end: number): void {
    let to = this.open(end - start);
    const { bytes } = this;
    for (let from = start; from < end; from++) bytes[to++] = source[from] as number;
    this.close(to);
  }

  pushFrom(other: Texts, index: number): void {
    this.pushBytes(other.bytes, other.start(index), other.end(index));
  }

  pushEmpty(): void {
    this.close(this.open(0));
  }

  /** The texts at some indexes, in that order. */
  pick(indexes: Int32Array): Texts {
    let size = 0;
    for (const index of indexes) size += this.end(index) - this.start(index) + 1;
    const picked = new Texts(indexes.length, size);
    for (const index of indexes) picked.pushFrom(this, index);
    return picked;
  }

  /** Makes room for a text that the caller writes into `bytes`, and returns where. `close` ends it. */
  open(mostBytes: number): number {
    const start = this.start(this.length);
    if (start + mostBytes >= this.bytes.length) {
      if (start + mostBytes >= MOST_BYTES) throw new RangeError('there is over 2 GB of text; split the input');
      const larger = Buffer.allocUnsafe(Math.max(Math.min(GROWTH * start, MOST_BYTES), start + mostBytes + 1));
      this.bytes.copy(larger, 0, 0, start);
      this.bytes = larger;
    }
    return start;
  }

  close(end: number): void {
    this.bytes[end] = LF;
    if (++this.length === this.starts.length) {
      const larger = new Int32Array(GROWTH * this.length);
      larger.set(this.starts);
      this.starts = larger;
    }
    this.starts[this.length] = end + 1;
  }

  /** By code point, which is the order of UTF-8 bytes. A line feed is below all that a name can hold. */
  compare(index: number, other: Texts, otherIndex: number): number {
    const { bytes } = this;
    const theirs = other.bytes;
    for (let at = this.start(index), to = other.start(otherIndex); ; at++, to++) {
      const byte = bytes[at] as number;
      const order = byte - (theirs[to] as number);
      if (order !== 0 || byte === LF) return order;
    }
  }

  toString(): string {
    return this.bytes.toString('utf8', 0, this.start(this.length));
  }
}
