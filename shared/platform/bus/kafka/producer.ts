import { type Kafka, type Producer as KafkaProducer, Partitioners, type TopicMessages } from 'kafkajs';
import { ReconnectingClient } from './reconnecting-client';

export interface OutgoingMessage {
  topic: string;
  key: string | Buffer | null;
  value: Buffer | null;
  headers?: Record<string, string | Buffer>;
}

export interface ProducerOptions {
  /** How long `send` goes on without progress before it fails. 15 s unless given. */
  timeoutMs?: number;
}

/** The limit on key, value and headers together. By default a broker takes 1,048,588 bytes a batch. */
export const MAX_MESSAGE_BYTES = 1_000_000;
/** kafkajs takes quadratic time to group a request. The count also bounds the bytes of record framing. */
const MAX_MESSAGES_A_REQUEST = 1000;
const HEADER_FRAMING_BYTES = 6;

export class Producer {
  private readonly client: ReconnectingClient<KafkaProducer>;
  private readonly timeoutMs: number;
  private queue: Promise<unknown> = Promise.resolve();
  private progressAt = 0;

  constructor(kafka: Kafka, options: ProducerOptions = {}) {
    this.timeoutMs = options.timeoutMs ?? 15_000;
    this.client = new ReconnectingClient(() =>
      kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner, allowAutoTopicCreation: false }),
    );
  }

  /**
   * Resolves once every in-sync replica has every message. After a failure some may have been written,
   * and a retry may write one twice. One request is under way at a time, which keeps each key's order.
   */
  async send(messages: readonly OutgoingMessage[]): Promise<void> {
    const requests = splitIntoRequests(messages);
    const calledAt = Date.now();
    const sent = this.queue.then(async () => {
      for (const request of requests) await this.sendRequest(request, calledAt);
    });
    this.queue = sent.catch(() => {});
    return sent;
  }

  /** Waits for what is being sent. */
  async close(): Promise<void> {
    await this.queue;
    await this.client.close();
  }

  private async sendRequest(request: OutgoingMessage[], calledAt: number): Promise<void> {
    const topicMessages: TopicMessages[] = [...new Set(request.map(({ topic }) => topic))].map((topic) => ({
      topic,
      messages: request.filter((message) => message.topic === topic),
    }));
    const deadline = Math.max(calledAt, this.progressAt) + this.timeoutMs;
    try {
      await this.client.until(deadline, (producer) => producer.sendBatch({ acks: -1, topicMessages }));
    } catch (cause) {
      const topics = topicMessages.map(({ topic }) => topic).join(', ');
      throw new Error(`Could not send to ${topics}: ${(cause as Error).message}`, { cause });
    }
    this.progressAt = Date.now();
  }
}

function splitIntoRequests(messages: readonly OutgoingMessage[]): OutgoingMessage[][] {
  const requests: OutgoingMessage[][] = [];
  let room = 0;
  for (const [index, message] of messages.entries()) {
    const bytes = messageBytes(message);
    if (bytes > MAX_MESSAGE_BYTES) {
      throw new Error(
        `Message ${index + 1} for ${message.topic} has ${bytes} bytes; the limit is ${MAX_MESSAGE_BYTES}`,
      );
    }
    const last = requests.at(-1);
    if (last && bytes <= room && last.length < MAX_MESSAGES_A_REQUEST) {
      last.push(message);
      room -= bytes;
    } else {
      requests.push([message]);
      room = MAX_MESSAGE_BYTES - bytes;
    }
  }
  return requests;
}

export function messageBytes({ key, value, headers = {} }: OutgoingMessage): number {
  let bytes = Buffer.byteLength(key ?? '') + (value?.length ?? 0);
  for (const [name, text] of Object.entries(headers)) {
    bytes += Buffer.byteLength(name) + Buffer.byteLength(text) + HEADER_FRAMING_BYTES;
  }
  return bytes;
}
