import type { Cluster } from 'kafkajs';
import type { Logger } from 'pino';
import { isRetriable, rootCause } from './retry';
import type { Subscription } from './subscription';
import { describeLog } from './topic-log';

const EVERY_MS = 3000;
const RETRY_MS = 500;

/** Checks a subscription's stored positions against its topics, before anything is read and then every few seconds. */
export class LogWatch {
  /** Whether every topic has been looked at once, so that a loss on one partition is known before another is read. */
  isReady = false;
  /** What the broker refuses, if waiting will not cure it. */
  trouble?: string;
  private dueAt = 0;
  private underWay?: Promise<void>;

  constructor(
    private readonly cluster: Cluster,
    private readonly subscription: Subscription,
    private readonly logger: Logger,
    /** Called after each check, with its error if it failed. */
    private readonly onCheck: (cause?: Error) => void,
  ) {}

  tick(): void {
    if (Date.now() >= this.dueAt) this.underWay ??= this.check().finally(() => (this.underWay = undefined));
  }

  async idle(): Promise<void> {
    await this.underWay;
  }

  private async check(): Promise<void> {
    try {
      for (const topic of this.subscription.topics) {
        await this.subscription.align(topic, () => describeLog(this.cluster, topic));
      }
      this.isReady = true;
      this.trouble = undefined;
      this.dueAt = Date.now() + EVERY_MS;
      this.onCheck();
    } catch (error) {
      this.dueAt = Date.now() + (this.isReady ? EVERY_MS : RETRY_MS);
      const cause = rootCause(error);
      const failure = `Could not check the stored offsets against the topics: ${cause.message}`;
      this.trouble = cause.name === 'KafkaJSProtocolError' && !isRetriable(cause) ? failure : undefined;
      this.logger.warn({ err: cause }, failure);
      this.onCheck(cause);
    }
  }
}
