import { EventEmitter } from 'node:events';
import type { LiveUpdate } from '../../../contracts/api/live';

/** Live updates, and a cache for frequent reads. No answer depends on either, so a failure is never thrown. */
export interface Live {
  publish(update: LiveUpdate): void;
  /** Returns a function that unsubscribes. */
  subscribe(listener: (update: LiveUpdate) => void): () => void;
  /** `key` must name content that never changes, such as by its digest. Then no entry can be stale. */
  cached(key: string, load: () => Promise<string>): Promise<string>;
}

const CACHE_CHARACTERS = 16_000_000;

export class LocalLive implements Live {
  private readonly emitter = new EventEmitter().setMaxListeners(0);
  private readonly cache = new Map<string, string>();
  private cachedCharacters = 0;

  publish(update: LiveUpdate): void {
    this.emitter.emit('update', update);
  }

  subscribe(listener: (update: LiveUpdate) => void): () => void {
    this.emitter.on('update', listener);
    return () => this.emitter.off('update', listener);
  }

  async cached(key: string, load: () => Promise<string>): Promise<string> {
    const value = this.cache.get(key) ?? (await load());
    // A map keeps insertion order, so inserting again makes its first entry the least recently used.
    if (!this.cache.delete(key)) this.cachedCharacters += value.length;
    this.cache.set(key, value);
    for (const [oldest, text] of this.cache) {
      if (this.cachedCharacters <= CACHE_CHARACTERS) break;
      this.cache.delete(oldest);
      this.cachedCharacters -= text.length;
    }
    return value;
  }
}
