import { setTimeout as sleep } from 'node:timers/promises';
import { fragmentsOf } from '../../shared/platform/bus/fragments';
import { startKafka } from '../stack/kafka';
import { until } from './kafka-rig';
import { startReader } from './reader-rig';
import { topicFaults } from './topic-faults';

// Each test has a topic and a store of its own, and mostly waits, so they run at once.
jest.setTimeout(120_000);

const broker = startKafka({ properties: ['log.cleaner.backoff.ms=200'] });
const readers = [];
let serial = 0;
afterAll(async () => {
  await Promise.all(readers.map((reader) => reader.close()));
  await (await broker).stop();
});

const named = (name, count) => Array.from({ length: count }, (_, index) => `${name}${index}`);

async function setUp({ partitions = 1, kind = 'manager.events', config = {} } = {}) {
  const topics = topicFaults(await broker);
  const reader = await startReader(await broker, `t${++serial}`, kind);
  readers.push(reader);
  await topics.create(reader.topic, partitions, config);
  return { topics, reader, topic: reader.topic };
}

/** A reader that has read `old0` to `old9`, spread over the partitions, and has stopped. */
async function afterTen(options = {}) {
  const { topics, reader, topic } = await setUp(options);
  await topics.put(topic, spread(named('old', 10), options.partitions));
  await reader.readUntil(named('old', 10));
  reader.seen.length = reader.asked.length = 0;
  return { topics, reader, topic };
}

const spread = (values, partitions = 1) => values.map((value, index) => ({ value, partition: index % partitions }));

describe('a topic made anew', () => {
  test.concurrent.each([
    ['stopped', 4, 1, 1],
    ['stopped', 10, 1, 1],
    ['stopped', 25, 1, 1],
    ['stopped', 25, 3, 1],
    ['running', 4, 1, 1],
    ['running', 10, 1, 1],
    ['running', 25, 3, 2],
    ['running', 25, 1, 3],
  ])('while %s, with %i messages, from %i partitions to %i, is read whole', async (state, count, before, after) => {
    const { topics, reader, topic } = await afterTen({ partitions: before });
    if (state === 'running') await reader.start();
    await topics.recreate(topic, after);
    await topics.put(topic, spread(named('new', count), after));
    await reader.readUntil(named('new', count));
    expect(reader.seen.toSorted()).toEqual(named('new', count).sort());
    expect([await reader.losses(), reader.asked, reader.causes()]).toEqual([[], ['manager.events'], ['recreated']]);
  });

  test.concurrent('whose beginning has aged out is a loss, though the stored offset fits it', async () => {
    const { topics, reader, topic } = await afterTen();
    await topics.recreate(topic);
    await topics.put(topic, named('new', 20));
    await topics.ageOut(topic, 10);
    await reader.readUntil(named('new', 20).slice(10));
    expect(await reader.losses()).toEqual([expect.stringContaining('partition 0, offsets 0 to 9.')]);
  });

  test.concurrent('is a fault for as long as it is missing', async () => {
    const { topics, reader, topic } = await afterTen();
    await reader.start();
    await topics.remove(topic);
    await until(() => /has been deleted/.test(reader.fault()));
    await topics.create(topic);
    await until(() => !reader.fault());
  });

  test.concurrent('does not bring back a refusal that was dealt with, at whatever offset', async () => {
    const { topics, reader, topic } = await afterTen({ kind: 'manager.instructions' });
    await reader.refuse({ dismissed: 'dismissed', accepted: 'accepted', open: 'open' });
    await topics.recreate(topic);
    await topics.put(topic, ['first', 'dismissed\n', 'accepted', 'open', ...named('new', 10)]);
    await reader.readUntil(['new9']);
    // This one is sent on purpose, after the topic has been read again.
    await topics.put(topic, ['dismissed']);
    await reader.readUntil(['dismissed']);
    expect(reader.seen).toEqual(['first', 'open', ...named('new', 10), 'dismissed']);
  });

  test.concurrent('gives a large message whole, whichever of its fragments were stored from the old one', async () => {
    const { topics, reader, topic } = await setUp();
    const large = 'abc'.repeat(400_000);
    const parts = fragmentsOf({ topic, key: 'F1', value: null }, Buffer.from(large));
    await topics.put(topic, [parts[1], 'old']);
    await reader.readUntil(['old']);
    await topics.recreate(topic);
    for (const part of [...parts, 'new']) await topics.put(topic, [part]);
    await reader.readUntil(['new']);
    expect(reader.seen.map((value) => value === large || value)).toEqual(['old', true, 'new']);
  });
});

describe('messages that have left a topic', () => {
  test.concurrent('are no loss if they were read, and a marker as the last record causes no second reading', async () => {
    const { topics, reader, topic } = await afterTen();
    await topics.ageOut(topic);
    await topics.commit(topic, ['committed']);
    await reader.start();
    await until(async () => (await reader.rows())[0].next_offset === 12);
    await reader.stop();
    await topics.put(topic, ['later']);
    await reader.readUntil(['later']);
    expect([reader.seen, await reader.losses(), reader.asked]).toEqual([['committed', 'later'], [], []]);
  });

  test.concurrent('are a loss at a first start, which ends only when what was sent again has been read', async () => {
    const { topics, reader, topic } = await setUp();
    await topics.put(topic, named('old', 10));
    await topics.ageOut(topic, 6);
    await reader.readUntil(['old9']);
    expect(await reader.losses()).toEqual([expect.stringContaining('partition 0, offsets 0 to 5.')]);
    await topics.put(topic, named('old', 6));
    await reader.accept();
    reader.isFailing = true;
    await reader.start();
    await sleep(4000);
    expect(await reader.losses()).toHaveLength(1);
    reader.isFailing = false;
    await until(async () => (await reader.losses()).length === 0);
    expect(reader.seen.toSorted()).toEqual(named('old', 10));
  });

  test.concurrent.each([
    ['manager.events', [expect.stringContaining('partition 0, offsets 0 to')]],
    ['settings', []],
  ])('by compaction are noticed on %s', async (kind, losses) => {
    const config = { 'cleanup.policy': 'compact', 'segment.ms': '1', 'min.cleanable.dirty.ratio': '0' };
    const { topics, reader, topic } = await setUp({ kind, config });
    let sent = 0;
    // A fresh reader shows what the cleaner has left.
    await until(async () => {
      for (const value of named(`${++sent}-`, 3)) await topics.put(topic, [{ key: 'same', value }]);
      await reader.forget();
      await reader.readUntil([`${sent}-2`]);
      return !reader.seen.includes('1-0');
    }, 90_000);
    await reader.start();
    // Once for the first start, and once for the loss.
    await until(() => reader.asked.length >= 2);
    expect([new Set(reader.asked), await reader.losses()]).toEqual([new Set([kind]), losses]);
    expect(await reader.bus.weakSettings([topic])).toContain(`${topic} has cleanup.policy=compact; set it to delete`);
  });
});

describe('an offset stored without a fingerprint', () => {
  test.concurrent('is not trusted: the topic is read again once, and what aged out after it was read is no loss', async () => {
    const { topics, reader, topic } = await setUp();
    await topics.put(topic, named('new', 15));
    await topics.ageOut(topic, 3);
    await reader.storeBareOffset(10);
    await reader.readUntil(['new14']);
    await topics.put(topic, ['later']);
    await reader.readUntil(['later']);
    expect([reader.seen, await reader.losses()]).toEqual([[...named('new', 15).slice(3), 'later'], []]);
  });

  test.concurrent.each([
    [2, 'offsets 2 to 5.'],
    [99, 'offsets 0 to 5.'],
  ])('at %i, outside offsets 6 to 9, is a loss', async (offset, lost) => {
    const { topics, reader, topic } = await setUp();
    await topics.put(topic, named('new', 10));
    await topics.ageOut(topic, 6);
    await reader.storeBareOffset(offset);
    await reader.readUntil(['new9']);
    expect(await reader.losses()).toEqual([expect.stringContaining(lost)]);
  });
});

test('a log that is cut back is read again, however far it is refilled, and whether its reader runs or not', async () => {
  await Promise.all(readers.map((reader) => reader.stop()));
  const cases = await Promise.all(
    [{ refill: 2 }, { refill: 5 }, { refill: 9 }, { refill: 9, runs: true }, { refill: 9, agedTo: 7 }].map(
      async (given) => {
        const { topics, reader, topic } = await setUp();
        await topics.put(topic, named('kept', 5));
        const cut = topics.truncation(topic);
        await topics.put(topic, named('cut', 5));
        await reader.readUntil(['cut4']);
        if (given.runs) await reader.start();
        reader.seen.length = 0;
        return { ...given, topics, reader, topic, cut };
      },
    ),
  );
  await (await broker).kill();
  for (const { cut } of cases) cut();
  await (await broker).start();
  await Promise.all(
    cases.map(async ({ topics, reader, topic, refill, agedTo = 0 }) => {
      await until(() => topics.put(topic, named('new', refill)).catch(() => false));
      if (agedTo) await topics.ageOut(topic, agedTo);
      await reader.readUntil([`new${refill - 1}`]);
      expect(reader.seen).toEqual([...named('kept', 5), ...named('new', refill)].slice(agedTo));
      expect(reader.causes()).toEqual(['truncated']);
      expect(await reader.losses()).toEqual(agedTo ? [expect.stringContaining('offsets 0 to 6.')] : []);
    }),
  );
});
