import { SIDES } from '../../contracts/primitives';
import { TUE, termsWith } from '../core/small-fund';
import { loadSmallFund } from '../service/harness';
import { instruction, staffOf } from '../service/instructed-fund';
import { SERVICES } from '../stack/cluster';
import { produceWithJava } from '../stack/java-producer';
import { startStack } from '../stack/stack';
import { untilServing } from '../stack/twinbook';
import { asMessages, expectExactlyOnce, newFunds, probe, soon, startRig, transactionalProducer } from './cluster-rig';

jest.setTimeout(400_000);

let stack;
let rig;
beforeAll(async () => {
  stack = await startStack();
  rig = await startRig(stack, { instances: 2, variables: { TWINBOOK_KAFKA_SESSION_TIMEOUT_MS: '6000' } });
});
afterAll(async () => {
  await rig?.stop();
  await stack?.stop();
});

const running = (...services) => services.flatMap((name) => rig.instances[name]).filter((each) => each.isAlive());

/** Funds whose terms and first events have been taken. */
async function underWay(options = {}) {
  const funds = newFunds(options);
  await rig.setTerms(funds);
  await rig.feed(funds, 0, 0.4);
  for (const { terms } of funds) await soon(() => rig.api.get(`/v1/funds/${terms.fund}/days/2025-03-04`));
  return funds;
}

/** Sends the rest of the feeds, and strikes while a transaction of the service is stopped at a write to `table`. */
async function midWrite(funds, service, table, strike) {
  const holder = await rig.connect(service);
  try {
    await holder.query(`begin; lock table ${table} in share mode`);
    await rig.feed(funds, 0.4, 1);
    const waiting = `select 1 from pg_locks where not granted and relation = '${table}'::regclass`;
    await soon(async () => expect(await rig.query(service, waiting)).not.toEqual([]));
    await strike();
  } finally {
    await holder.end();
  }
}

async function expectDown(dependency, status) {
  const expected = { code: status === 'degraded' ? 200 : 503, status, down: [dependency] };
  for (const instance of running(...SERVICES)) {
    await soon(async () => expect(await probe(instance, '/readyz')).toEqual(expected));
    expect(await probe(instance, '/healthz')).toMatchObject({ code: 200 });
  }
}

const allServing = () => Promise.all(running(...SERVICES).map((instance) => untilServing(instance)));

test.each([
  ['manager-book', 'has inserted a batch of events', 'funds'],
  ['custodian-book', 'has closed a day and not yet queued it', 'outbox'],
  ['reconciler', 'has published a NAV and not yet queued it', 'outbox'],
])('kill -9 of every %s while one %s', async (service, _moment, table) => {
  const funds = await underWay();
  const victims = running(service);
  await midWrite(funds, service, table, () => Promise.all(victims.map((victim) => victim.kill())));
  await Promise.all(victims.map((victim) => victim.start()));
  await expectExactlyOnce(rig, funds);
});

test('instructions at two instances and on the topic at once never share cash, and a bad one is a dead letter', async () => {
  await loadSmallFund(rig.api, [], [], { terms: termsWith({ fund: 'PAY' }) });
  const { base, sender, authorise, statuses } = await staffOf(rig.api, 'PAY');
  await authorise();
  await soon(async () =>
    expect((await rig.api.get(`/v1/funds/PAY`)).books.custodian).toMatchObject({ closedThrough: TUE, waiting: {} }),
  );
  // The 900,000 in the bank covers one of them.
  const payment = (id) => instruction(id, '600000.00', { payDate: '2199-01-07', document: `Invoice ${id}` });
  const message = { type: 'instruction.sent', fund: 'PAY', sender: 'sender', ...payment('K1') };
  const post = (id) => (instance, index) =>
    rig
      .at(instance)
      .as(sender.token)
      .post(`${base}/instructions`, payment(id(index)));
  await Promise.all([
    ...[(index) => `A${index}`, (index) => `B${index}`, () => 'SAME'].flatMap((id) =>
      running('reconciler').map(post(id)),
    ),
    rig.produce('manager.instructions', asMessages([{ ...message, id: 'BAD', amount: 5 }, message, message])),
  ]);
  await soon(async () =>
    expect(Object.values(await statuses()).sort()).toEqual(['accepted', ...Array(5).fill('kept')]),
  );
  await soon(() => {
    expect(rig.published('dead-letters', 'PAY')[0]).toMatchObject({ eventId: 'BAD', field: 'amount' });
    expect(rig.published('instruction-status', 'PAY').find(({ id }) => id === 'K1')).toMatchObject({ revision: 1 });
  });
});

test('an instance of each service joins mid-stream, and another leaves', async () => {
  const funds = await underWay({ funds: 6 });
  const leavers = SERVICES.map((service) => running(service)[0]);
  let sent = 0.4;
  const whileFeeding = async (change, limit) => {
    let done = false;
    const changed = change.finally(() => (done = true));
    for (; !done && sent < limit; sent += 0.01) {
      await rig.feed(funds, sent, sent + 0.01);
      await new Promise((resolve) => setTimeout(resolve, 200));
    }
    await changed;
  };
  await whileFeeding(Promise.all(SERVICES.map((service) => rig.add(service))), 0.7);
  await whileFeeding(Promise.all(leavers.map((leaver) => leaver.terminate())), 0.9);
  await rig.feed(funds, sent, 1);
  await expectExactlyOnce(rig, funds);
});

test('Kafka is killed while closed days are on their way out', async () => {
  const funds = await underWay();
  await midWrite(funds, 'manager-book', 'outbox', () => stack.kafka.kill());
  await expectDown('kafka', 'not-ready');
  await soon(async () => {
    const metrics = await rig.at(running('manager-book')[0]).get('/metrics');
    expect(metrics).toContain('twinbook_dependency_up{dependency="kafka"} 0');
    expect(Number(/^twinbook_outbox_age_seconds\S* (.+)$/m.exec(metrics)[1])).toBeGreaterThan(0);
  });
  await stack.kafka.start();
  await allServing();
  await expectExactlyOnce(rig, funds);
});

test('PostgreSQL is killed in the middle of a batch', async () => {
  const funds = await underWay();
  await midWrite(funds, 'custodian-book', 'funds', () => stack.postgres.kill());
  await expectDown('postgresql', 'not-ready');
  await stack.postgres.start();
  expect(running(...SERVICES)).toHaveLength(6);
  await allServing();
  await expectExactlyOnce(rig, funds);
});

test('every answer is right while Redis is down, and when it comes back empty', async () => {
  const funds = await underWay();
  await midWrite(funds, 'reconciler', 'reports', () => stack.redis.kill());
  await expectDown('redis', 'degraded');
  await expectExactlyOnce(rig, funds);
  await stack.redis.start();
  await allServing();
  await expectExactlyOnce(rig, funds);
});

test('every topic is delivered again from its start, and the feeds are sent twice', async () => {
  const funds = await underWay();
  await rig.feed(funds);
  await expectExactlyOnce(rig, funds);
  const effects = () =>
    Promise.all([
      ...SIDES.map((side) => rig.query(`${side}-book`, 'select fund, seq, hash from funds order by fund')),
      rig.query('reconciler', 'select fund, date, version, digest from reports order by 1, 2, 3'),
    ]);
  const before = await effects();
  for (const service of SERVICES) {
    const read = await rig.query(service, 'select * from offsets');
    expect(read).not.toEqual([]);
    await rig.query(service, 'delete from offsets');
    const passed = 'select 1 from offsets where topic = $1 and part = $2 and next_offset >= $3';
    for (const { topic, part, next_offset } of read) {
      await soon(async () => expect(await rig.query(service, passed, [topic, part, next_offset])).toHaveLength(1));
    }
  }
  await expectExactlyOnce(rig, funds);
  expect(await effects()).toEqual(before);
});

test("an aborted transaction's trades are never booked, and a committed one's are", async () => {
  const funds = newFunds({ funds: 1 });
  const [{ manager, custodian }] = funds;
  await rig.setTerms(funds);
  const producer = transactionalProducer(rig, 'upstream');
  await producer.connect();
  const ghosts = manager
    .filter(({ type }) => type === 'trade.executed')
    .map((trade) => ({ ...trade, id: `x${trade.id}` }));
  for (const [events, end] of [
    [ghosts, 'abort'],
    [manager, 'commit'],
  ]) {
    const transaction = await soon(() => producer.transaction());
    await transaction.send({ topic: rig.topic('manager.events'), messages: asMessages(events) });
    await transaction[end]();
  }
  await producer.disconnect();
  await rig.produce('custodian.events', asMessages(custodian));
  await expectExactlyOnce(rig, funds);
});

test("gzip, Snappy, LZ4 and ZSTD from Kafka's own Java producer", async () => {
  const funds = newFunds({ funds: 2 });
  await rig.setTerms(funds);
  for (const [index, codec] of (['gzip', 'snappy', 'lz4', 'zstd'] as const).entries()) {
    const side = SIDES[index % 2];
    const lines = asMessages(funds[index >> 1][side]);
    await produceWithJava({ brokers: stack.kafka.brokers, topic: rig.topic(`${side}.events`), codec, lines });
  }
  await expectExactlyOnce(rig, funds);
});

test('a day of 100,000 trades reaches the reconciler in fragments', async () => {
  const funds = newFunds({ funds: 1, days: 1, orders: 100_000, holdings: 500, faults: 3 });
  expect(funds[0].manager.filter(({ type }) => type === 'trade.executed').length).toBeGreaterThanOrEqual(100_000);
  await rig.setTerms(funds);
  await rig.feed(funds);
  await expectExactlyOnce(rig, funds);
  const sizes = 'select max(length(activity)) as bytes from book_days where fund = $1';
  expect((await rig.query('reconciler', sizes, [funds[0].terms.fund]))[0].bytes).toBeGreaterThan(1_048_588);
});
