import { setTimeout as sleep } from 'node:timers/promises';
import type { Kafka, Consumer as KafkaConsumer, TopicPartitionOffset } from 'kafkajs';
import type { Logger } from 'pino';
import { LogWatch } from './log-watch';
import { createMember, joinGroup } from './membership';
import { Reader } from './reader';
import { backOffMs, isRetriable, type KafkaError, rootCause, within } from './retry';
import type { Subscription } from './subscription';

const TICK_MS = 250;
const FAREWELL_MS = 2000;
/**
 * kafkajs gives the same error for a broker that is starting and for a forbidden group. After this many, it is taken to
 * be the latter.
 */
const COORDINATOR_MISSES = 20;
/** A topic that has just been made is unknown to some brokers for a moment. */
const TOPIC_MISSING_MS = 3000;

/** Stays in a consumer group until stopped, and joins again on new connections whenever kafkajs gives up. */
export class Consumer {
  private readonly stopping = new AbortController();
  private readonly running: Promise<void>;
  private reader?: Reader;
  private watch?: LogWatch;
  private failures = 0;
  private misses = 0;
  private topicMissingSince?: number;
  private crashed?: string;

  constructor(
    private readonly kafka: Kafka,
    private readonly subscription: Subscription,
    private readonly logger: Logger,
  ) {
    this.running = this.run();
  }

  /** What has stopped it and needs a person, if anything. A broker or a database that is down does not count. */
  fault(): string | undefined {
    if (Date.now() - (this.topicMissingSince ?? Date.now()) > TOPIC_MISSING_MS) {
      const topics = this.subscription.topics.join(', ');
      return `One of the topics ${topics} has been deleted, and none is read. Make it again, or restart the service`;
    }
    return this.crashed ?? this.watch?.trouble ?? this.reader?.trouble();
  }

  /** Waits for the batch in hand, then leaves the group. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await this.running;
  }

  private async run(): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      try {
        await this.session();
      } catch (error) {
        const cause = rootCause(error);
        this.noteTopics(cause);
        this.misses = cause.name === 'KafkaJSGroupCoordinatorNotFound' ? this.misses + 1 : 0;
        if (this.misses > 0 ? this.misses <= COORDINATOR_MISSES : isRetriable(cause)) {
          this.logger.warn({ err: cause }, 'Lost the consumer group; joining again');
        } else {
          this.crashed = `The consumer of group ${this.subscription.group} crashed: ${cause.message}`;
          this.logger.error({ err: cause }, this.crashed);
        }
        await sleep(backOffMs(this.failures++), undefined, { signal }).catch(() => {});
      }
    }
  }

  private async session(): Promise<void> {
    const { signal } = this.stopping;
    const { member, cluster } = createMember(this.kafka, this.subscription);
    const watch = new LogWatch(cluster, this.subscription, this.logger, (cause) => this.noteTopics(cause));
    const reader = new Reader(cluster, this.subscription, this.logger, () => watch.isReady);
    [this.reader, this.watch] = [reader, watch];
    let crash: unknown;
    let isOver = false;
    let hasJoined = false;
    member.on(member.events.CRASH, ({ payload }) => (crash = payload.error));
    member.on(member.events.REBALANCING, () => reader.assign([]));
    member.on(member.events.GROUP_JOIN, ({ payload }) => {
      if (isOver) return;
      hasJoined = true;
      this.failures = this.misses = 0;
      this.crashed = undefined;
      const assigned = Object.entries(payload.memberAssignment);
      this.logger.info({ partitions: payload.memberAssignment }, 'Joined the consumer group');
      reader.assign(assigned.flatMap(([topic, partitions]) => partitions.map((partition) => ({ topic, partition }))));
    });
    const joining = joinGroup(member, this.subscription.topics).catch((error) => (crash = error));
    const commit = groupCommitter(member);
    while (!signal.aborted && !crash) {
      if (hasJoined) watch.tick();
      reader.startRounds();
      reader.refreshIfLeaderless().catch(() => {});
      void commit(reader.offsets());
      await sleep(TICK_MS, undefined, { signal }).catch(() => {});
    }
    isOver = true;
    const committed = commit(reader.offsets());
    await reader.drain();
    const left = Promise.all([joining, committed, reader.idle(), watch.idle()]).then(() => member.disconnect());
    await within(FAREWELL_MS, left).catch(() => {});
    if (crash) throw crash;
  }

  private noteTopics(cause?: KafkaError): void {
    if (!cause) this.topicMissingSince = undefined;
    else if (cause.type === 'UNKNOWN_TOPIC_OR_PARTITION') this.topicMissingSince ??= Date.now();
  }
}

/** Group offsets are only for lag tools. We never read them, so a failed commit just waits for the next. */
function groupCommitter(member: KafkaConsumer): (offsets: TopicPartitionOffset[]) => Promise<void> {
  let committed = '[]';
  let latest: TopicPartitionOffset[] = [];
  let underWay: Promise<void> | undefined;
  const catchUp = async () => {
    while (JSON.stringify(latest) !== committed) {
      const offsets = latest;
      if (offsets.length > 0) await member.commitOffsets(offsets);
      committed = JSON.stringify(offsets);
    }
  };
  return (offsets) => {
    latest = offsets;
    underWay ??= catchUp()
      .catch(() => {})
      .finally(() => (underWay = undefined));
    return underWay;
  };
}
