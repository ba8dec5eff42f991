import type { Topic } from '../../../contracts/topics/messages';
import { ResendRequest } from '../../../contracts/topics/resend-request';
import { fits } from '../../base/schema';
import type { Environment } from '../runtime/environment';
import type { CommonTables } from '../store/common-tables';
import { ALL_FUNDS } from '../store/fund-locks';
import type { Tx } from '../store/store';
import type { Endpoint, Message } from './endpoint';
import { enqueue } from './outbox';

/** What a service does about messages that Kafka has lost. */
export interface Recovery {
  /** For each topic that another service writes to, the topic on which that service can be asked to do so again. */
  asksOn: ReadonlyMap<Topic, Topic>;
  /** What the service already holds of a topic, which need not be sent again. */
  held?(tx: Tx<CommonTables>, topic: Topic): Promise<ResendRequest['held']>;
  /** Sends again what the service has sent on a topic. The lock on all funds is held. */
  resend(tx: Tx<CommonTables>, topic: Topic, held: ResendRequest['held'], wasCut: boolean): Promise<void>;
  /** Called when a loss that needs a person begins, grows or ends. The lock on all funds is held. */
  onLoss(tx: Tx<CommonTables>): Promise<void>;
}

const MARK = Buffer.from('"resend.requested"');

function requestIn({ value }: Message): ResendRequest | undefined {
  if (!value?.includes(MARK)) return undefined;
  try {
    const parsed: unknown = JSON.parse(value.toString());
    return fits(ResendRequest, parsed) ? parsed : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Asks other services to send their messages again, and answers such requests. Requests travel on `settings` and the
 * `days` topics.
 */
export class Resending {
  constructor(
    private readonly service: Endpoint,
    private readonly recovery: Recovery,
    private readonly env: Environment,
  ) {}

  async ask(tx: Tx<CommonTables>, topic: Topic, askBack: boolean): Promise<void> {
    const on = this.recovery.asksOn.get(topic);
    if (!on) return;
    const held = (await this.recovery.held?.(tx, topic)) ?? [];
    const value: ResendRequest = { type: 'resend.requested', topic, held, askBack };
    await enqueue(tx, [{ topic: on, key: '', value }], this.env.now());
  }

  /** Answers the requests among some messages, and returns the others. */
  async answer(tx: Tx<CommonTables>, messages: Message[]): Promise<Message[]> {
    const requests = messages.map(requestIn);
    for (const topic of this.service.produces) {
      const asked = requests.filter((request) => request?.topic === topic);
      const latest = asked.at(-1);
      if (!latest) continue;
      await tx.lock([ALL_FUNDS]);
      const wasCut = asked.some((request) => request?.askBack);
      await this.recovery.resend(tx, topic, latest.held, wasCut);
      tx.afterCommit(() => this.env.log.info({ topic }, 'sending again what another service may lack'));
      if (!wasCut) continue;
      for (const [wanted, on] of this.recovery.asksOn) if (on === topic) await this.ask(tx, wanted, false);
    }
    return messages.filter((_, index) => !requests[index]);
  }
}
