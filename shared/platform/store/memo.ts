import { LruMap } from 'toad-cache';

const ENTRIES = 8;

/**
 * Caches a few large values that were computed from a store. A key must identify its content, so that none goes stale.
 */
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
