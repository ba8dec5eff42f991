import { setTimeout as sleep } from 'node:timers/promises';
import type { Batch, IncomingMessage, Position, Subscription } from '../../shared/platform/bus/kafka/subscription';

export async function until(isMet: () => unknown, timeoutMs = 25_000): Promise<void> {
  const deadline = Date.now() + timeoutMs;
  while (!(await isMet())) {
    if (Date.now() > deadline) throw new Error(`Never came true: ${isMet}`);
    await sleep(25);
  }
}

/** The caller's side of a subscription to one topic: positions and effects that change together. */
export class Inbox {
  positions = new Map<number, bigint>();
  messages: (IncomingMessage & { partition: number })[] = [];
  private topicId?: string;
  private readonly reached = new Map<number, Position>();
  lags = new Map<number, bigint | undefined>();

  constructor(readonly topic: string) {}

  values(): string[] {
    return this.messages.map(({ value }) => String(value));
  }

  store({ partition, messages, from, to }: Batch): boolean {
    if (from.offset !== this.positions.get(partition)) return false;
    for (const message of messages) this.messages.push({ ...message, partition });
    this.positions.set(partition, to.offset);
    this.reached.set(partition, to);
    return true;
  }

  position(partition: number): Position {
    const [offset = 0n, reached] = [this.positions.get(partition), this.reached.get(partition)];
    return { offset, topicId: this.topicId, last: reached?.offset === offset ? reached.last : undefined };
  }

  subscription(overrides: Partial<Subscription> = {}): Subscription {
    return {
      group: this.topic,
      topics: [this.topic],
      sessionTimeoutMs: 3000,
      position: async (_topic, partition) => this.position(partition),
      align: async (_topic, describe, doubt) => {
        if (doubt) this.reached.delete(doubt.partition);
        const { id, partitions } = await describe();
        this.topicId = id;
        for (const [partition, { oldest }] of partitions.entries())
          if (!this.positions.has(partition)) this.positions.set(partition, BigInt(oldest));
      },
      handle: async (batch) => this.store(batch),
      onLag: (_topic, partition, lag) => this.lags.set(partition, lag),
      ...overrides,
    };
  }
}
