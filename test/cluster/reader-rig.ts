import { join } from 'node:path';
import pino from 'pino';
import { Registry } from 'prom-client';
import { consumeInto } from '../../shared/platform/bus/consume';
import { KafkaBus } from '../../shared/platform/bus/kafka/bus';
import { lossesIn } from '../../shared/platform/bus/losses';
import { COMMON_TABLES_1, COMMON_TABLES_2 } from '../../shared/platform/store/common-tables';
import { migrate } from '../../shared/platform/store/migrate';
import { openSqlite } from '../../shared/platform/store/sqlite';
import { makeScratch } from '../stack/scratch';
import { until } from './kafka-rig';

/** The services' own way of reading one topic, into a real store, with a handler that only notes what it is given. */
export async function startReader({ brokers }, prefix, kind) {
  const scratch = makeScratch('reader');
  const store = openSqlite(join(scratch.path, 'store.sqlite'));
  await migrate(store, { service: 'reader', migrations: [COMMON_TABLES_1, COMMON_TABLES_2] });
  const logged = [];
  const log = pino({ level: 'warn' }, { write: (line) => logged.push(JSON.parse(line)) });
  const bus = new KafkaBus({ brokers, clientId: 'test', partitions: 1, replicationFactor: 1 }, log);
  const topic = `${prefix}.${kind}`;
  const write = (work) => store.transaction(({ db }) => work(db).execute());
  const handler = async (tx, messages) => {
    if (reader.isFailing) throw new Error('the handler fails');
    tx.afterCommit(() => reader.seen.push(...messages.map(({ value }) => String(value))));
  };
  const service = { name: 'reader', store, consumes: new Map([[kind, handler]]), produces: [] };
  const recovery = {
    asksOn: new Map([[kind, 'manager.days']]),
    held: async (tx, wanted) => tx.afterCommit(() => reader.asked.push(wanted)),
    onLoss: async () => {},
  };
  let consumer;
  const reader = {
    topic,
    bus,
    seen: [],
    /** The topics whose writer was asked to send again. */
    asked: [],
    isFailing: false,
    causes: () => logged.flatMap(({ cause }) => cause ?? []),
    fault: () => consumer.fault(),
    rows: () => store.db.selectFrom('offsets').selectAll().execute(),
    losses: async () => (await lossesIn(store)).map(({ text }) => text),
    /** Resolves once it is reading. */
    async start() {
      if (consumer) return;
      const metrics = new Registry();
      const options = { prefix, topics: [kind], recovery, sessionTimeoutMs: 6000 };
      consumer = consumeInto(bus, service, { now: Date.now, log, metrics }, options);
      await until(async () => (await metrics.metrics()).includes('partition='), 60_000);
    },
    async stop() {
      await consumer?.stop();
      consumer = undefined;
    },
    /** Reads until it has seen these, and stops. */
    async readUntil(values) {
      await reader.start();
      await until(() => values.every((value) => reader.seen.includes(value)), 60_000);
      await reader.stop();
    },
    async forget() {
      await write((db) => db.deleteFrom('offsets'));
      reader.seen.length = reader.asked.length = 0;
    },
    accept: () => write((db) => db.updateTable('offsets').set({ loss_accepted_at: Date.now() })),
    storeBareOffset: (next_offset) => write((db) => db.insertInto('offsets').values({ topic, part: 0, next_offset })),
    refuse(statuses) {
      const same = { topic: kind, fund: '', origin: '', refusal: '{}', received_at: 0 };
      const rowOf = ([text, status]) => ({ ...same, digest: text, body: Buffer.from(text), status });
      return write((db) => db.insertInto('refused').values(Object.entries(statuses).map(rowOf)));
    },
    async close() {
      await bus.close();
      await store.close();
      scratch.remove();
    },
  };
  return reader;
}
