import { randomUUID } from 'node:crypto';
import { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { LiveUpdate } from '../../../contracts/api/live';
import { fits } from '../../base/schema';
import { type Live, LocalLive } from './live';

const CACHE_SECONDS = 600;
const CACHE_ENTRY_CHARACTERS = 1_000_000;
const RESYNC_MS = 5000;

/** Shares updates and hot reads between instances. While Redis is away, each instance serves from its database. */
export class RedisLive implements Live {
  readonly redis: Redis;
  private readonly subscriber: Redis;
  private readonly local = new LocalLive();
  private readonly instance = randomUUID();
  private readonly resyncTimer: NodeJS.Timeout;
  private unsent = false;

  constructor(
    url: string,
    readonly prefix: string,
    log: Logger,
  ) {
    // Commands fail at once while Redis is down, where by default they would queue and hold requests up.
    const options = { enableOfflineQueue: false, maxRetriesPerRequest: 0, commandTimeout: 500, autoResubscribe: false };
    const connect = () => new Redis(url, { ...options, retryStrategy: (attempt) => Math.min(attempt * 100, 2000) });
    this.redis = connect();
    this.subscriber = connect().on('error', () => {});
    let down = false;
    this.redis
      .on('error', (error) => {
        if (!down) log.warn({ reason: error.message }, 'Redis is down; answers come from the database');
        down = true;
      })
      .on('ready', () => {
        down = false;
      });

    const resync = () => this.local.publish({ kind: 'resync' });
    this.subscriber
      .on('ready', () =>
        this.subscriber.subscribe(`${prefix}:live`).then(resync, () => this.subscriber.disconnect(true)),
      )
      .on('message', (_channel, text) => this.receive(text));
    this.resyncTimer = setInterval(() => {
      if (this.subscriber.status !== 'ready') resync();
      else if (this.unsent) this.publish({ kind: 'resync' });
    }, RESYNC_MS).unref();
  }

  publish(update: LiveUpdate): void {
    this.local.publish(update);
    if (update.kind === 'resync') this.unsent = false;
    this.redis.publish(`${this.prefix}:live`, JSON.stringify({ from: this.instance, update })).catch(() => {
      this.unsent = true;
    });
  }

  subscribe(listener: (update: LiveUpdate) => void): () => void {
    return this.local.subscribe(listener);
  }

  async cached(key: string, load: () => Promise<string>): Promise<string> {
    const name = `${this.prefix}:cache:${key}`;
    const hit = await this.redis.get(name).catch(() => null);
    if (hit !== null) return hit;
    const value = await load();
    if (value.length <= CACHE_ENTRY_CHARACTERS) this.redis.set(name, value, 'EX', CACHE_SECONDS).catch(() => {});
    return value;
  }

  close(): void {
    clearInterval(this.resyncTimer);
    this.redis.disconnect();
    this.subscriber.disconnect();
  }

  private receive(text: string): void {
    try {
      const { from, update } = JSON.parse(text);
      if (from !== this.instance && fits(LiveUpdate, update)) this.local.publish(update);
    } catch {
      // Something else wrote to the channel.
    }
  }
}
