import type { Admin, Kafka } from 'kafkajs';
import type { Logger } from 'pino';
import { createClient } from './client';
import { Consumer } from './consumer';
import { type OutgoingMessage, Producer, type ProducerOptions } from './producer';
import { ReconnectingClient } from './reconnecting-client';
import type { KafkaSettings } from './settings';
import type { Subscription } from './subscription';
import { createMissingTopics, weakSettings } from './topics';

/** A service's connection to Kafka, for topics, sending and consuming. It connects on first use. */
export class KafkaBus {
  private readonly kafka: Kafka;
  private readonly admin: ReconnectingClient<Admin>;
  private readonly producer: Producer;
  private readonly consumers: Consumer[] = [];

  constructor(
    private readonly settings: KafkaSettings,
    private readonly logger: Logger,
    sending: ProducerOptions = {},
  ) {
    this.kafka = createClient(settings, logger);
    this.admin = new ReconnectingClient(() => this.kafka.admin({ retry: { retries: 1 } }));
    this.producer = new Producer(this.kafka, sending);
  }

  /** Safe when many instances call it at once. */
  async ensureTopics(names: string[], timeoutMs = 30_000): Promise<void> {
    try {
      await this.admin.until(Date.now() + timeoutMs, (admin) => createMissingTopics(admin, names, this.settings));
    } catch (cause) {
      throw new Error(`Could not set up the topics ${names.join(', ')}: ${(cause as Error).message}`, { cause });
    }
  }

  weakSettings(names: string[], timeoutMs = 5000): Promise<string[]> {
    return this.admin.once(timeoutMs, (admin) => weakSettings(admin, names, this.settings));
  }

  /** Throws, with the cause, unless a broker answers. */
  async ping(timeoutMs = 2000): Promise<void> {
    await this.admin.once(timeoutMs, (admin) => admin.describeCluster());
  }

  send(messages: readonly OutgoingMessage[]): Promise<void> {
    return this.producer.send(messages);
  }

  /** Returns at once, and joins the group in the background. */
  consume(subscription: Subscription): Consumer {
    const consumer = new Consumer(this.kafka, subscription, this.logger.child({ group: subscription.group }));
    this.consumers.push(consumer);
    return consumer;
  }

  /** Stops the consumers first, since a batch that is being handled may still send. */
  async close(): Promise<void> {
    await Promise.all(this.consumers.map((consumer) => consumer.stop()));
    await Promise.all([this.producer.close(), this.admin.close()]);
  }
}
