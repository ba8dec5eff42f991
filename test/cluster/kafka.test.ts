import { setTimeout as sleep } from 'node:timers/promises';
import { CompressionTypes, Kafka, logLevel, Partitioners } from 'kafkajs';
import pino from 'pino';
import { KafkaBus } from '../../shared/platform/bus/kafka/bus';
import { MAX_UNPACKED_BYTES } from '../../shared/platform/bus/kafka/codecs';
import { MAX_MESSAGE_BYTES } from '../../shared/platform/bus/kafka/producer';
import { produceWithJava } from '../stack/java-producer';
import { startKafka } from '../stack/kafka';
import { Inbox, until } from './kafka-rig';

jest.setTimeout(60_000);

let kafka, plain, admin, bus;
let cleanUps = [];
let topicCount = 0;

function open(settings = {}, sending = {}) {
  const defaults = { brokers: kafka.brokers, clientId: 'test', partitions: 1, replicationFactor: 1 };
  const opened = new KafkaBus({ ...defaults, ...settings }, pino({ level: 'silent' }), sending);
  cleanUps.push(() => opened.close());
  return opened;
}

async function newInbox(partitions = 1) {
  const topic = `topic-${++topicCount}`;
  await open({ partitions }).ensureTopics([topic]);
  // A new partition is listed before it is served. A send in between is retried, and repeats on the other partitions.
  const served = () => admin.fetchTopicOffsets(topic).catch(() => []);
  await until(async () => (await served()).length === partitions);
  return new Inbox(topic);
}

/** A producer that is not ours, as an upstream system's. */
async function upstream(options = {}) {
  const retry = { retries: 10, initialRetryTime: 100 };
  const producer = plain.producer({ createPartitioner: Partitioners.DefaultPartitioner, retry, ...options });
  await producer.connect();
  cleanUps.push(() => producer.disconnect());
  return producer;
}

const numbers = (from, to) => Array.from({ length: to - from }, (_, index) => String(from + index));
const keyed = ({ topic }, values) =>
  values.map((value) => ({ topic, key: `F${Number.parseInt(value, 10) % 7}`, value: Buffer.from(value) }));
const sorted = (values) => values.toSorted((a, b) => a - b);
const groupOffset = async ({ topic }) =>
  (await admin.fetchOffsets({ groupId: topic, topics: [topic] }))[0].partitions[0].offset;

beforeAll(async () => {
  kafka = await startKafka({ secure: true, properties: ['log.cleaner.backoff.ms=200'] });
  plain = new Kafka({ brokers: kafka.brokers, logLevel: logLevel.NOTHING });
  admin = plain.admin();
  await admin.connect();
}, 900_000);
beforeEach(() => {
  bus = open();
});
afterEach(async () => {
  await Promise.all(cleanUps.map((cleanUp) => cleanUp()));
  cleanUps = [];
});
afterAll(async () => {
  await admin?.disconnect();
  await kafka?.stop();
});

describe('topics and sending', () => {
  test('instances that race all get their topics', async () => {
    const topics = ['race-a', 'race-b'];
    await Promise.all(numbers(0, 6).map(() => open({ partitions: 3 }).ensureTopics(topics)));
    const made = await admin.fetchTopicMetadata({ topics });
    expect(made.topics.map(({ partitions }) => partitions.length)).toEqual([3, 3]);
    await expect(open({ replicationFactor: 3 }).ensureTopics(['wide'])).rejects.toThrow(/wide.*replication/i);
  });

  test('megabytes go in order, and an oversized message stops the send before it begins', async () => {
    const inbox = await newInbox();
    const tooLarge = keyed(inbox, ['0', '1'.padEnd(MAX_MESSAGE_BYTES)]);
    await expect(bus.send(tooLarge)).rejects.toThrow(/Message 2 .* limit/);
    const values = [...numbers(0, 4000).map((n) => n.padEnd(998)), '1'.padEnd(MAX_MESSAGE_BYTES - 2)];
    await Promise.all([bus.send(keyed(inbox, values)), bus.send(keyed(inbox, ['2']))]);
    bus.consume(inbox.subscription());
    await until(() => inbox.messages.length >= 4002);
    expect(inbox.values()).toEqual([...values, '2']);
  });

  test('null keys, null values and headers arrive as sent', async () => {
    const inbox = await newInbox();
    await bus.send([{ topic: inbox.topic, key: null, value: null, headers: { constructor: '基金' } }]);
    bus.consume(inbox.subscription());
    await until(() => inbox.messages.length);
    const [{ key, value, headers }] = inbox.messages;
    expect([key, value, [...headers].join()]).toEqual([null, null, 'constructor,基金']);
  });

  test.each(['gzip', 'snappy', 'lz4', 'zstd'])(
    '%s from Java is read, and keys go where Java puts them',
    async (codec) => {
      const inbox = await newInbox(5);
      const lines = numbers(0, 3000).map((n) => ({
        key: `基金${n % 23}`,
        value: `${n} 买入 ${'证券'.repeat(n % 90)}`,
      }));
      await produceWithJava({ brokers: kafka.brokers, topic: inbox.topic, codec, lines });
      await bus.send(lines.slice(0, 23).map(({ key }) => ({ topic: inbox.topic, key, value: Buffer.from('ours') })));
      bus.consume(inbox.subscription());
      await until(() => inbox.messages.length >= 3023);
      expect(inbox.values().sort()).toEqual([...lines.map(({ value }) => value), ...Array(23).fill('ours')].sort());
      expect(new Set(inbox.messages.map(({ key, partition }) => `${key} ${partition}`)).size).toBe(23);
    },
  );
});

describe('TLS and SASL', () => {
  const secured = (mechanism, { ca, password } = kafka.secure) =>
    open({
      brokers: kafka.secure.brokers,
      tls: { ca },
      sasl: { mechanism, username: kafka.secure.username, password },
    });

  test.each(['plain', 'scram-sha-256', 'scram-sha-512'])('%s carries messages both ways', async (mechanism) => {
    const inbox = await newInbox();
    const secure = secured(mechanism);
    await secure.send(keyed(inbox, ['1']));
    secure.consume(inbox.subscription());
    await until(() => inbox.messages.length);
    expect(inbox.values()).toEqual(['1']);
  });

  test('an unknown certificate is refused', async () => {
    await expect(secured('plain', { password: kafka.secure.password }).ping(9000)).rejects.toThrow(/certificate/);
  });

  test('a crash that no retry cures shows as a fault', async () => {
    const consumer = secured('plain', { ca: kafka.secure.ca, password: 'wrong' }).consume(
      new Inbox('x').subscription(),
    );
    await until(() => consumer.fault());
    expect(consumer.fault()).toMatch(/crashed.*authentication failed/i);
  });
});

describe('positions', () => {
  test('a slow, restored database wins over the offsets of the group', async () => {
    const inbox = await newInbox();
    await bus.send(keyed(inbox, numbers(0, 10)));
    const first = bus.consume(inbox.subscription());
    await until(async () => inbox.messages.length && (await groupOffset(inbox)) === '10');
    await first.stop();
    await bus.send(keyed(inbox, numbers(10, 15)));
    const restored = new Inbox(inbox.topic);
    restored.positions.set(0, 4n);
    bus.consume(restored.subscription({ position: () => sleep(500).then(() => restored.position(0)) }));
    await until(() => restored.positions.get(0) === 15n);
    expect(restored.values()).toEqual(numbers(4, 15));
  });

  test('a database restored under a running consumer misses nothing', async () => {
    const inbox = await newInbox();
    await bus.send(keyed(inbox, numbers(0, 10)));
    bus.consume(inbox.subscription());
    await until(() => inbox.positions.get(0) === 10n);
    inbox.messages.length = 3;
    inbox.positions.set(0, 3n);
    await bus.send(keyed(inbox, ['10']));
    await until(() => inbox.positions.get(0) === 11n);
    expect(inbox.values()).toEqual(numbers(0, 11));
  });

  test('overlapping aborted transactions stay hidden, and markers leave no lag', async () => {
    const inbox = await newInbox();
    const begin = async (id) => (await upstream({ transactionalId: id, maxInFlightRequests: 1 })).transaction();
    const put = (transaction, value) => transaction.send({ topic: inbox.topic, messages: [{ value }] });
    const [outer, inner, kept] = await Promise.all(['outer', 'inner', 'kept'].map(begin));
    await put(outer, 'aborted outer');
    await put(kept, 'kept');
    await put(inner, 'aborted inner');
    await inner.abort();
    await kept.commit();
    bus.consume(inbox.subscription());
    await until(() => inbox.lags.get(0) === 0n);
    expect(inbox.values()).toEqual([]);
    await outer.abort();
    await until(() => inbox.positions.get(0) === 6n);
    const last = await begin('last');
    await put(last, 'aborted last');
    await last.abort();
    await until(async () => (await groupOffset(inbox)) === '8' && inbox.lags.get(0) === 0n);
    expect([inbox.values(), inbox.positions.get(0), inbox.lags.get(0)]).toEqual([['kept'], 8n, 0n]);
  });

  test('the gaps and empty batches that compaction leaves are passed', async () => {
    const inbox = new Inbox('compacted');
    const config = {
      'cleanup.policy': 'compact',
      'segment.ms': '1',
      'min.cleanable.dirty.ratio': '0',
      'max.message.bytes': '2000000',
    };
    const configEntries = Object.entries(config).map(([name, value]) => ({ name, value }));
    await admin.createTopics({ topics: [{ topic: inbox.topic, configEntries }], waitForLeaders: false });
    await bus.ensureTopics([inbox.topic]);
    // The broker keeps an idempotent producer's last batch even when it has no record left.
    const messages = (values) => values.map((value) => ({ key: 'same', value }));
    await (await upstream({ idempotent: true })).send({ topic: inbox.topic, messages: messages(numbers(0, 3)) });
    // The next batch is too large to share a fetch with the empty one.
    const later = await upstream();
    await later.send({ topic: inbox.topic, messages: [{ key: 'large', value: '3'.padEnd(1_100_000) }] });
    for (const value of numbers(4, 6)) {
      await sleep(10);
      await later.send({ topic: inbox.topic, messages: messages([value]) });
    }
    await until(async () => {
      const reread = new Inbox(inbox.topic);
      const consumer = bus.consume(reread.subscription());
      await until(() => reread.positions.get(0) === 6n);
      await consumer.stop();
      inbox.messages = reread.messages;
      return reread.messages.length <= 3;
    });
    expect(inbox.values().map(Number)).toEqual([3, 4, 5]);
  });
});

describe('trouble', () => {
  test('a failing handler gets its batch again, and other partitions go on', async () => {
    const inbox = await newInbox(3);
    await bus.send(keyed(inbox, numbers(0, 70)));
    let [stuck, attempts, isDown] = [undefined, 0, true];
    const handle = async (batch) => {
      stuck ??= batch.partition;
      if (batch.partition !== stuck || !isDown) return inbox.store(batch);
      attempts++;
      throw new Error('database down');
    };
    const consumer = bus.consume(inbox.subscription({ handle }));
    await until(() => attempts >= 3 && inbox.messages.length > 0);
    expect(inbox.messages.length).toBeGreaterThan(0);
    expect(inbox.lags.get(stuck)).toBeGreaterThan(0n);
    isDown = false;
    await until(() => inbox.messages.length >= 70);
    expect([sorted(inbox.values()), consumer.fault()]).toEqual([numbers(0, 70), undefined]);
  });

  test('a batch that outlasts the session keeps its place in the group', async () => {
    const inbox = await newInbox();
    await bus.send(keyed(inbox, ['1']));
    const members = async () => (await admin.describeGroups([inbox.topic])).groups[0].members.map((m) => m.memberId);
    const seen = [];
    const handle = async (batch) => {
      seen.push(await members(), await sleep(3500).then(members));
      return inbox.store(batch);
    };
    bus.consume(inbox.subscription({ handle, sessionTimeoutMs: 2000 }));
    await until(() => inbox.messages.length);
    expect(seen).toEqual([[expect.any(String)], seen[0]]);
  });

  test('instances join and leave mid-stream without a gap', async () => {
    const inbox = await newInbox(4);
    const handlers = new Set();
    const join = (name) =>
      open().consume(
        inbox.subscription({
          handle: async (batch) => {
            await sleep(20);
            handlers.add(name);
            return inbox.store(batch);
          },
        }),
      );
    let sent = 0;
    const streamUntil = (isMet) =>
      until(async () => {
        sent += 20;
        await bus.send(keyed(inbox, numbers(sent - 20, sent)));
        return isMet();
      });
    const first = join('first');
    await streamUntil(() => handlers.has('first'));
    join('second');
    await streamUntil(() => handlers.has('second'));
    let hasLeft = false;
    first.stop().then(() => (hasLeft = true));
    await streamUntil(() => hasLeft);
    await until(() => inbox.messages.length >= sent);
    expect(sorted(inbox.values())).toEqual(numbers(0, sent));
  });

  test('a batch too large to unpack holds only its partition, and is named', async () => {
    const inbox = await newInbox(2);
    const producer = await upstream();
    const put = (partition, value) =>
      producer.send({ topic: inbox.topic, compression: CompressionTypes.GZIP, messages: [{ partition, value }] });
    await put(0, 'before');
    await put(0, Buffer.alloc(MAX_UNPACKED_BYTES));
    await put(0, 'after');
    const consumer = bus.consume(inbox.subscription());
    await until(() => consumer.fault());
    await put(1, 'beside');
    await until(() => inbox.messages.length >= 2);
    expect(consumer.fault()).toMatch(/partition 0 is held: the batch at offset 1 cannot be unpacked \(gzip/);
    inbox.positions.set(0, 2n);
    await until(() => inbox.messages.length >= 3);
    expect([inbox.values(), consumer.fault()]).toEqual([['before', 'beside', 'after'], undefined]);
  });

  test('an idle connection sets no timers', async () => {
    await bus.ping();
    const timers = jest.spyOn(globalThis, 'setTimeout');
    await sleep(500);
    const count = timers.mock.calls.length;
    timers.mockRestore();
    expect(count).toBeLessThan(10);
  });

  test('while the broker is down calls fail soon, and afterwards all goes on', async () => {
    const inbox = await newInbox(2);
    const impatient = open({}, { timeoutMs: 1500 });
    const consumer = bus.consume(inbox.subscription());
    const leaving = bus.consume(new Inbox(inbox.topic).subscription({ group: 'leaving' }));
    await bus.send(keyed(inbox, numbers(0, 20)));
    await until(() => inbox.messages.length >= 20);
    await bus.ping();
    await kafka.kill();
    const killedAt = Date.now();
    await Promise.all([
      expect(bus.ping()).rejects.toThrow(),
      ...numbers(0, 4).map(() => expect(impatient.send(keyed(inbox, ['-1']))).rejects.toThrow(/Could not send/)),
      leaving.stop(),
    ]);
    expect(Date.now() - killedAt).toBeLessThan(4000);
    expect(consumer.fault()).toBeUndefined();
    await kafka.start();
    await bus.send(keyed(inbox, numbers(20, 40)));
    await bus.ping();
    // A request that only some partitions took is sent again whole.
    await until(() => new Set(inbox.values()).size >= 40);
    expect([sorted([...new Set(inbox.values())]), consumer.fault()]).toEqual([numbers(0, 40), undefined]);
  });
});
