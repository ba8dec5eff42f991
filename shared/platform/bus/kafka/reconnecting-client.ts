import { setTimeout as sleep } from 'node:timers/promises';
import { backOffMs, isRetriable, rootCause, within } from './retry';

interface Connectable {
  connect(): Promise<void>;
  disconnect(): Promise<void>;
}

/** A kafkajs client that connects on first use and is replaced after a failure, so no stale state outlives one. */
export class ReconnectingClient<Client extends Connectable> {
  private current?: { client: Client; connected: Promise<void> };
  private closed = false;

  constructor(private readonly create: () => Client) {}

  async once<T>(timeoutMs: number, work: (client: Client) => Promise<T>): Promise<T> {
    if (this.closed) throw new Error('The Kafka client is closed');
    if (!this.current) {
      const client = this.create();
      this.current = { client, connected: client.connect() };
    }
    const used = this.current;
    const working = used.connected.then(() => {
      if (this.current !== used) throw Object.assign(new Error('The connection was given up'), { retriable: true });
      return work(used.client);
    });
    try {
      return await within(timeoutMs, working);
    } catch (error) {
      if (this.current === used) this.current = undefined;
      // Disconnect only after the work has ended, or its retries would connect again.
      void Promise.allSettled([working]).then(() => used.client.disconnect().catch(() => {}));
      throw rootCause(error);
    }
  }

  /** Tries again until the deadline, unless the failure is final. */
  async until<T>(deadline: number, work: (client: Client) => Promise<T>): Promise<T> {
    for (let failures = 0; ; failures++) {
      try {
        return await this.once(deadline - Date.now(), work);
      } catch (error) {
        const pauseMs = Math.min(backOffMs(failures), 1000);
        if (!isRetriable(error) || Date.now() + pauseMs >= deadline) throw error;
        await sleep(pauseMs);
      }
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    const used = this.current;
    this.current = undefined;
    if (!used) return;
    const disconnected = Promise.allSettled([used.connected]).then(() => used.client.disconnect());
    await within(2000, disconnected).catch(() => {});
  }
}
