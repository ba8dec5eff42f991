import { isDeepStrictEqual } from 'node:util';
import { Gauge } from 'prom-client';
import type { Topic } from '../../../contracts/topics/messages';
import { must } from '../../base/collections';
import type { Environment } from '../runtime/environment';
import { metric } from '../runtime/metrics';
import type { Endpoint, Message } from './endpoint';
import { assemble } from './fragments';
import type { KafkaBus } from './kafka/bus';
import type { Batch, IncomingMessage } from './kafka/subscription';
import { canBeResent, hasLoss } from './losses';
import { afterBatch, lockOffsets, offsetRows, positionOf, saveOffset } from './offsets';
import { ORIGIN_HEADER, topicName } from './over-kafka';
import { type Recovery, Resending } from './resending';
import { settledAmong } from './settled';
import { TopicKeeper } from './topic-keeper';

export interface ConsumerOptions {
  prefix: string;
  topics: readonly Topic[];
  recovery: Recovery;
  sessionTimeoutMs?: number;
}

/** Feeds a service from Kafka. Its database holds the offsets, and commits each with the effect of its messages. */
export function consumeInto(bus: KafkaBus, service: Endpoint, env: Environment, options: ConsumerOptions) {
  const { prefix, recovery, sessionTimeoutMs } = options;
  const { store, name } = service;
  const resending = new Resending(service, recovery, env);
  const keepers = new Map(
    options.topics.map((topic) => {
      const full = topicName(prefix, topic);
      return [full, new TopicKeeper(topic, full, { store, env, recovery, resending })];
    }),
  );
  const help = 'Messages that can be read and are not yet handled.';
  const lag = metric(env.metrics, Gauge, {
    name: 'twinbook_consumer_lag',
    help,
    labelNames: ['service', 'topic', 'partition'],
  });

  const handle = (batch: Batch) =>
    store.transaction(async (tx) => {
      const { topic, partition } = batch;
      const keeper = must(keepers.get(topic), topic);
      // Around a rebalance two instances can hold the same batch. The second waits for this lock, then finds the offset
      // moved.
      const [row] = await lockOffsets(tx, topic, partition);
      if (!row || !isDeepStrictEqual(positionOf(row), batch.from)) return false;
      await saveOffset(tx, afterBatch(row, batch));
      if (batch.missing) await keeper.reportLoss(tx);
      if (batch.missing && !hasLoss(row) && !canBeResent(topic)) await resending.ask(tx, keeper.topic, false);

      const whole = await assemble(tx, topic, batch.messages, env.now());
      const settled = await settledAmong(tx, keeper.topic, row, whole);
      const place = `${topic}/${partition}/`;
      for (const { offset } of settled)
        env.log.info({ origin: place + offset }, 'a message that was refused and dealt with is not taken again');
      const fresh = whole
        .filter((message) => !settled.has(message))
        .map((message): Message => ({ value: message.value, origin: originOf(place, message) }));
      const messages = canBeResent(topic) ? await resending.answer(tx, fresh) : fresh;
      if (messages.length > 0) await must(service.consumes.get(keeper.topic), topic)(tx, messages);
      return true;
    });

  return bus.consume({
    group: `${prefix}.${name}`,
    topics: [...keepers.keys()],
    sessionTimeoutMs,
    handle,
    position: async (topic, part) =>
      positionOf(await offsetRows(store, topic).where('part', '=', part).executeTakeFirst()),
    align: (topic, describe, doubt) => must(keepers.get(topic), topic).align(describe, doubt),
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
