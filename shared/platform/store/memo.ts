import { LruMap } from 'toad-cache';

const ENTRIES = 8;

/** The few large values that a store's readers last worked out. A key must name its content, so that none goes stale. */
export class Memo {
  private readonly held = new LruMap<unknown>(ENTRIES);

  async of<T>(key: string, make: () => Promise<T>): Promise<T> {
    const value = (this.held.get(key) as T | undefined) ?? (await make());
    this.held.set(key, value);
    return value;
  }

  clear(): void {
    this.held.clear();
  }
}
