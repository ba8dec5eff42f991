import { Texts } from './texts';

/** Differs from run to run, so that no feed can be made of texts that all collide. */
const SEED = (Math.random() * 2 ** 32) | 0;

function hashOf(texts: Texts, index: number): number {
  const { bytes } = texts;
  let hash = SEED;
  for (let at = texts.start(index), end = texts.end(index); at < end; at++)
    hash = Math.imul(hash ^ (bytes[at] as number), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
  return hash ^ (hash >>> 16);
}

/** Distinct texts, numbered from 0 as they come. It makes no string of any. */
export class TextSet {
  readonly texts = new Texts();
  /** Pairs of a hash and a text's number plus one, open-addressed and at most half full. */
  private slots = new Int32Array(16);

  static of(texts: Iterable<string>): TextSet {
    const set = new TextSet();
    for (const text of texts) set.addText(text);
    return set;
  }

  get size(): number {
    return this.texts.length;
  }

  /** The number of the text at `index` of `from`, or -1. */
  find(from: Texts, index: number): number {
    return this.size === 0 ? -1 : (this.slots[this.slotOf(from, index, hashOf(from, index)) + 1] as number) - 1;
  }

  /** The same, but a text that is not here yet is added. */
  add(from: Texts, index: number): number {
    const hash = hashOf(from, index);
    const slot = this.slotOf(from, index, hash);
    const held = this.slots[slot + 1] as number;
    if (held > 0) return held - 1;
    this.texts.pushFrom(from, index);
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.size;
    if (this.size * 4 > this.slots.length) this.grow();
    return this.size - 1;
  }

  findText(text: string): number {
    return this.find(Texts.parse(`${text}\n`, 1), 0);
  }

  addText(text: string): number {
    return this.add(Texts.parse(`${text}\n`, 1), 0);
  }

  private slotOf(from: Texts, index: number, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      const held = slots[slot + 1] as number;
      if (held === 0 || (slots[slot] === hash && this.texts.compare(held - 1, from, index) === 0)) return slot;
    }
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(old.length * 4);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] as number) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from] as number;
      slots[slot + 1] = old[from + 1] as number;
    }
    this.slots = slots;
  }
}
