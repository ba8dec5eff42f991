import { sql } from 'kysely';
import { Gauge } from 'prom-client';
import type { Topic } from '../../contracts/messages';
import { must } from '../collections/collections';
import { metric } from '../service/metrics';
import type { Core, Environment, Message } from '../service/service';
import { assemble, fragmentsOf } from './fragments';
import type { KafkaBus } from './kafka/bus';
import type { OutgoingMessage } from './kafka/producer';
import type { Batch, IncomingMessage } from './kafka/subscription';
import type { Outgoing, Transport } from './outbox';

const ORIGIN_HEADER = 'twinbook-origin';
/** Systems downstream read these, so their messages are always whole. */
const NEVER_SPLIT: Topic[] = ['breaks', 'navs', 'dead-letters', 'instruction-status'];

export const topicName = (prefix: string, topic: Topic): string => `${prefix}.${topic}`;

export const overKafka =
  (bus: KafkaBus, prefix: string): Transport =>
  (outgoing) =>
    bus.send(outgoing.flatMap((message) => forKafka(message, prefix)));

function forKafka({ topic, key, body, origin }: Outgoing, prefix: string): OutgoingMessage[] {
  const whole: OutgoingMessage = {
    topic: topicName(prefix, topic),
    key,
    value: body,
    headers: origin ? { [ORIGIN_HEADER]: origin } : {},
  };
  return NEVER_SPLIT.includes(topic) ? [whole] : fragmentsOf(whole, body);
}

export interface ConsumerOptions {
  prefix: string;
  topics: readonly Topic[];
  sessionTimeoutMs?: number;
}

/** Feeds a service from Kafka. Its database holds the offsets, and commits each with the effect of its messages. */
export function consumeInto(bus: KafkaBus, service: Core, env: Environment, options: ConsumerOptions) {
  const { prefix, sessionTimeoutMs } = options;
  const { store, name } = service;
  const handlers = new Map(
    options.topics.map((topic) => [topicName(prefix, topic), must(service.consumes.get(topic), topic)]),
  );
  const help = 'Messages that can be read and are not yet handled.';
  const lag = metric(env.metrics, Gauge, {
    name: 'twinbook_consumer_lag',
    help,
    labelNames: ['service', 'topic', 'partition'],
  });

  const handle = ({ topic, partition: part, messages, nextOffset }: Batch) =>
    store.transaction(async (tx) => {
      // Around a rebalance two instances can hold one batch. The second waits here, and then finds it done.
      const { next_offset } = await tx.db
        .insertInto('offsets')
        .values({ topic, part, next_offset: 0 })
        .onConflict((conflict) =>
          conflict.columns(['topic', 'part']).doUpdateSet({ next_offset: sql.ref('offsets.next_offset') }),
        )
        .returning('next_offset')
        .executeTakeFirstOrThrow();
      const from = BigInt(next_offset);
      if (nextOffset <= from) return;
      const fresh = messages.filter(({ offset }) => offset >= from);
      const place = `${topic}/${part}/`;
      const whole = (await assemble(tx, topic, fresh, env.now())).map(
        (message): Message => ({ value: message.value, origin: originOf(place, message) }),
      );
      if (whole.length > 0) await must(handlers.get(topic), topic)(tx, whole);
      await tx.db
        .updateTable('offsets')
        .set({ next_offset: Number(nextOffset) })
        .where('topic', '=', topic)
        .where('part', '=', part)
        .execute();
    });

  return bus.consume({
    group: `${prefix}.${name}`,
    topics: [...handlers.keys()],
    sessionTimeoutMs,
    handle,
    position: async (topic, part) => {
      const stored = store.db.selectFrom('offsets').select('next_offset').where('topic', '=', topic);
      const row = await stored.where('part', '=', part).executeTakeFirst();
      return row && BigInt(row.next_offset);
    },
    onLag: (topic, partition, behind) => {
      const labels = { service: name, topic, partition };
      if (behind === undefined) lag.remove(labels);
      else lag.set(labels, Number(behind));
    },
  });
}

function originOf(place: string, { offset, headers }: IncomingMessage): string {
  const sender = headers.get(ORIGIN_HEADER)?.subarray(0, 1000).toString().replace(/\p{C}/gu, '');
  return sender ? `${place}${offset} (${sender})` : place + offset;
}
