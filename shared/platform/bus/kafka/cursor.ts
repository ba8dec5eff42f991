import { isDeepStrictEqual } from 'node:util';
import type { Cluster } from 'kafkajs';
import type { Logger } from 'pino';
import type { Fetched, TopicPartition } from './fetch';
import { committedMessages, missingOffsets } from './records';
import { backOffMs } from './retry';
import type { Doubt, Position, Subscription } from './subscription';
import { describeLog, doubtAbout, doubtOutOfRange, fingerprintOf, topicIdAt } from './topic-log';

/** The stored position is read again this often, so that an idle consumer notices a restore of its database. */
const POSITION_MAX_AGE_MS = 5000;
/**
 * The log is checked this often, because one that was cut back and refilled to the same offset gives no batch and no
 * error.
 */
const CHECK_MAX_AGE_MS = 30_000;
const REALIGN_PAUSE_MS = 200;

/** How far one partition has been read. It caches the position, and the subscription's stored one always wins. */
export class Cursor implements TopicPartition {
  /** Up to this offset the partition is fetched alone, one batch at a time. */
  singleStepUntil = -1n;
  /** Why the partition is held, if waiting will not cure it. */
  trouble?: string;
  owned = true;
  busy = false;
  /** The latest call of `handle`. */
  handling?: Promise<boolean>;
  position?: Position;
  private end?: bigint;
  private askedAt = 0;
  private checkedAt = 0;
  private failures = 0;
  private retryAt = 0;

  constructor(
    readonly topic: string,
    readonly partition: number,
    private readonly cluster: Cluster,
    private readonly subscription: Subscription,
    private readonly logger: Logger,
  ) {}

  get name(): string {
    return `${this.topic} partition ${this.partition}`;
  }

  isDue(): boolean {
    return this.owned && !this.busy && Date.now() >= this.retryAt;
  }

  /** Where to fetch from. */
  async locate(): Promise<Position> {
    return this.position && Date.now() - this.askedAt <= POSITION_MAX_AGE_MS ? this.position : this.ask();
  }

  /** Passes a fetched batch to the subscription, unless the position has moved or the log has been replaced since. */
  async deliver(leader: number, fetched: Fetched, from: Position, nextOffset: bigint): Promise<void> {
    this.end = BigInt(fetched.lastStableOffset);
    this.trouble = undefined;
    this.reportLag();
    const hasNews = nextOffset > from.offset;
    if (hasNews || Date.now() - this.checkedAt > CHECK_MAX_AGE_MS) {
      // The check comes after the fetch, so that it catches a log that changed before the fetch.
      if (!isDeepStrictEqual(await this.ask(), from) || !(await this.isSameLog(leader, from)) || !this.owned) return;
    }
    if (hasNews) {
      const { topic, partition } = this;
      const record = fetched.messages.at(-1);
      const to = { ...from, offset: nextOffset, last: record ? fingerprintOf(record) : from.last };
      const messages = committedMessages(fetched, from.offset);
      const missing = missingOffsets(fetched, from.offset, nextOffset);
      const oldest = Number(fetched.lastStartOffset);
      this.handling = this.subscription.handle({ topic, partition, messages, from, to, oldest, missing });
      this.position = (await this.handling) ? to : undefined;
      this.reportLag();
    }
    this.failures = 0;
  }

  /** Realigns after the broker has answered that the offset is out of range. */
  async recoverRange(from: Position): Promise<void> {
    await this.realign(from, await doubtOutOfRange(this.cluster, this, from.offset));
  }

  backOff(error: unknown): void {
    const retryInMs = backOffMs(this.failures++);
    this.retryAt = Date.now() + retryInMs;
    this.askedAt = this.checkedAt = 0;
    this.logger.warn({ err: error, retryInMs }, this.trouble ?? `Could not go on with ${this.name}`);
  }

  release(): void {
    this.owned = false;
    this.position = this.trouble = undefined;
    this.checkedAt = 0;
    this.subscription.onLag?.(this.topic, this.partition, undefined);
  }

  private async isSameLog(leader: number, from: Position): Promise<boolean> {
    const cause = from.last && (await doubtAbout(this.cluster, leader, this, from.last));
    if (cause || (await topicIdAt(this.cluster, this)) !== from.topicId) {
      await this.realign(from, cause);
      return false;
    }
    this.checkedAt = Date.now();
    return true;
  }

  private async realign(position: Position, cause?: Doubt['cause']): Promise<void> {
    const { cluster, topic, partition } = this;
    await this.subscription.align(topic, () => describeLog(cluster, topic), cause && { partition, position, cause });
    this.position = undefined;
    this.singleStepUntil = -1n;
    this.retryAt = Date.now() + REALIGN_PAUSE_MS;
  }

  private async ask(): Promise<Position> {
    this.position = await this.subscription.position(this.topic, this.partition);
    this.askedAt = Date.now();
    return this.position;
  }

  private reportLag(): void {
    if (!this.owned || this.end === undefined || !this.position) return;
    const { offset } = this.position;
    this.subscription.onLag?.(this.topic, this.partition, this.end > offset ? this.end - offset : 0n);
  }
}
