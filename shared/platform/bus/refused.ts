import type { Static, TSchema } from '@sinclair/typebox';
import { Counter } from 'prom-client';
import type { Refusal } from '../../../contracts/events/events';
import type { DeadLetter, Topic } from '../../../contracts/topics/messages';
import { chunks } from '../../base/collections';
import { sha256 } from '../../base/digest';
import { InputError } from '../../base/input-error';
import { conform } from '../../base/schema';
import type { Environment, ServiceName } from '../runtime/environment';
import { metric } from '../runtime/metrics';
import type { CommonTables } from '../store/common-tables';
import { refusalColumn } from '../store/common-tables';
import type { Tx } from '../store/store';
import type { Message } from './endpoint';
import { enqueue } from './outbox';

const DEAD_LETTER_BYTES = 256 * 1024;

export interface Refused {
  refusal: Refusal;
  origin: string;
  body: Buffer;
}

/** Keeps what a service could not take, so that it can be looked at and sent again. */
export class RefusedLog {
  private readonly counter: Counter<'service' | 'code'>;

  constructor(
    private readonly service: ServiceName,
    private readonly env: Environment,
  ) {
    const help = 'Events and messages refused.';
    this.counter = metric(env.metrics, Counter, {
      name: 'twinbook_refused_total',
      help,
      labelNames: ['service', 'code'],
    });
  }

  /** The same bytes from the same place are kept once. With `deadLetter`, each new one also goes to that topic. */
  async keep(tx: Tx<CommonTables>, topic: Topic, items: readonly Refused[], deadLetter: boolean): Promise<void> {
    const { service } = this;
    const nowMs = this.env.now();
    for (const chunk of chunks(items, 500)) {
      const byDigest = new Map(
        chunk.map((item) => [sha256(`${item.origin}\n${item.refusal.line}\n${sha256(item.body)}`), item]),
      );
      const rows = [...byDigest].map(([digest, { refusal, origin, body }]) => ({
        digest,
        topic,
        fund: refusal.fund ?? '',
        event_id: refusal.eventId ?? null,
        origin,
        refusal: refusalColumn.write(refusal),
        body,
        received_at: nowMs,
        status: 'open' as const,
      }));
      const added = await tx.db
        .insertInto('refused')
        .values(rows)
        .onConflict((conflict) => conflict.column('digest').doNothing())
        .returning(['id', 'digest'])
        .execute();
      const letters = added.flatMap(({ id, digest }): DeadLetter[] => {
        const item = byDigest.get(digest);
        if (!item) return [];
        const value = item.body.subarray(0, DEAD_LETTER_BYTES).toString('base64');
        const truncated = item.body.length > DEAD_LETTER_BYTES;
        return [{ service, refusedId: id, origin: item.origin, ...item.refusal, value, truncated }];
      });
      if (deadLetter) {
        await enqueue(
          tx,
          letters.map((value) => ({ topic: 'dead-letters', key: value.fund ?? '', value })),
          nowMs,
        );
      }
      tx.afterCommit(() => {
        for (const { code } of letters) this.counter.inc({ service, code });
      });
    }
  }

  /** Decodes messages between services. A malformed one is kept as refused, and does not hold up the rest. */
  async decode<T>(tx: Tx<CommonTables>, topic: Topic, messages: readonly Message[], read: (value: unknown) => T) {
    const decoded: T[] = [];
    const refused: Refused[] = [];
    for (const { value, origin } of messages) {
      const body = value ?? Buffer.alloc(0);
      try {
        decoded.push(read(JSON.parse(body.toString())));
      } catch (error) {
        if (!(error instanceof InputError || error instanceof SyntaxError)) throw error;
        const reason = error instanceof InputError ? error.message : 'the message is not JSON';
        refused.push({ origin, body, refusal: { code: 'message-invalid', reason } });
      }
    }
    await this.keep(tx, topic, refused, true);
    return decoded;
  }
}

export const asMessage = <S extends TSchema>(schema: S, value: unknown): Static<S> =>
  conform(schema, value, 'message-invalid');
