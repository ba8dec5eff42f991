import { sql } from 'kysely';
import { Gauge } from 'prom-client';
import type { Topic } from '../../contracts/messages';
import { must } from '../collections/collections';
import { sha256 } from '../input/digest';
import { metric } from '../service/metrics';
import type { Core, Environment, Message } from '../service/service';
import type { CommonTables } from '../service/tables';
import type { Tx } from '../store/store';
import type { KafkaBus } from './kafka/bus';
import type { OutgoingMessage } from './kafka/producer';
import type { Batch, IncomingMessage } from './kafka/subscription';
import type { Outgoing, Transport } from './outbox';

/** Well under a broker's default limit of 1 MB. A longer message travels in fragments. */
const FRAGMENT_BYTES = 512 * 1024;
const FRAGMENT_HEADER = 'twinbook-fragment';
const ORIGIN_HEADER = 'twinbook-origin';
const FRAGMENT_KEPT_MS = 30 * 86_400_000;
/** Systems downstream read these, so their messages are always whole. */
const NEVER_SPLIT: Topic[] = ['breaks', 'navs', 'dead-letters', 'instruction-status'];

export const topicName = (prefix: string, topic: Topic): string => `${prefix}.${topic}`;

export const overKafka =
  (bus: KafkaBus, prefix: string): Transport =>
  (outgoing) =>
    bus.send(outgoing.flatMap((message) => fragmentsOf(message, prefix)));

function fragmentsOf({ topic, key, body, origin }: Outgoing, prefix: string): OutgoingMessage[] {
  const whole: OutgoingMessage = {
    topic: topicName(prefix, topic),
    key,
    value: body,
    headers: origin ? { [ORIGIN_HEADER]: origin } : {},
  };
  if (body.length <= FRAGMENT_BYTES || NEVER_SPLIT.includes(topic)) return [whole];
  const count = Math.ceil(body.length / FRAGMENT_BYTES);
  const digest = sha256(body);
  return Array.from({ length: count }, (_, index) => ({
    ...whole,
    value: body.subarray(index * FRAGMENT_BYTES, (index + 1) * FRAGMENT_BYTES),
    headers: { ...whole.headers, [FRAGMENT_HEADER]: `${digest} ${index} ${count}` },
  }));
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
  const stored = async (db: typeof store.db, topic: string, part: number) =>
    (
      await db
        .selectFrom('offsets')
        .select('next_offset')
        .where('topic', '=', topic)
        .where('part', '=', part)
        .executeTakeFirst()
    )?.next_offset;

  const handle = ({ topic, partition: part, messages, nextOffset }: Batch) =>
    store.transaction(async (tx) => {
      // Around a rebalance two instances can hold one batch. The second waits here, and then finds it done.
      await tx.db
        .insertInto('offsets')
        .values({ topic, part, next_offset: 0 })
        .onConflict((conflict) =>
          conflict.columns(['topic', 'part']).doUpdateSet({ next_offset: sql.ref('offsets.next_offset') }),
        )
        .execute();
      const from = BigInt((await stored(tx.db, topic, part)) ?? 0);
      if (nextOffset <= from) return;
      const whole: Message[] = [];
      for (const message of messages) {
        const value = message.offset < from ? undefined : await assemble(tx, topic, message, env.now());
        const sender = message.headers.get(ORIGIN_HEADER)?.subarray(0, 1000).toString().replace(/\p{C}/gu, '');
        if (value !== undefined)
          whole.push({ value, origin: `${topic}/${part}/${message.offset}${sender ? ` (${sender})` : ''}` });
      }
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
      const offset = await stored(store.db, topic, part);
      return offset === undefined ? undefined : BigInt(offset);
    },
    onLag: (topic, partition, behind) => {
      const labels = { service: name, topic, partition };
      if (behind === undefined) lag.remove(labels);
      else lag.set(labels, Number(behind));
    },
  });
}

/** The whole message, or undefined while fragments of it are still to come. */
async function assemble({ db }: Tx<CommonTables>, topic: string, { value, headers }: IncomingMessage, nowMs: number) {
  const [, message, position, count] =
    /^([0-9a-f]{64}) (\d{1,5}) (\d{1,5})$/.exec(headers.get(FRAGMENT_HEADER)?.toString() ?? '') ?? [];
  if (!message || !value) return value;
  await db
    .insertInto('fragments')
    .values({ topic, message, position: Number(position), body: value, received_at: nowMs })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  const held = db.selectFrom('fragments').where('topic', '=', topic).where('message', '=', message);
  if ((await held.select('position').execute()).length < Number(count)) return undefined;
  const parts = await held.select('body').orderBy('position').execute();
  // A repeat of only some fragments leaves them here for good, so old ones go too.
  await db
    .deleteFrom('fragments')
    .where('topic', '=', topic)
    .where((eb) => eb('message', '=', message).or('received_at', '<', nowMs - FRAGMENT_KEPT_MS))
    .execute();
  return Buffer.concat(parts.map(({ body }) => body));
}
