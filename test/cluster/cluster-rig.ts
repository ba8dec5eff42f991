import { Kafka, logLevel, Partitioners } from 'kafkajs';
import { Client } from 'pg';
import pino from 'pino';
import { SIDES } from '../../contracts/primitives';
import { generateDemo } from '../../services/cli/demo/generate';
import { KafkaBus } from '../../shared/platform/bus/kafka/bus';
import { runBooks } from '../core/run-books';
import { bodiesIn } from '../service/event-blocks';
import { clientOf, eventually, overHttp } from '../service/harness';
import { type ClusterOptions, startCluster } from '../stack/cluster';
import type { Stack } from '../stack/stack';
import { Inbox } from './kafka-rig';

/** Generous, as it is only ever used up by a failure. */
const PATIENCE_MS = 120_000;
export const soon = (check) => eventually(check, PATIENCE_MS);

let serial = 0;

/** Made-up funds, faults included, under names not used before. Their deadlines are long past. */
export function newFunds(options = {}) {
  const demo = generateDemo({ seed: ++serial, funds: 3, days: 4, holdings: 8, start: '2025-03-04', ...options });
  return [...demo].map(({ terms, ...feeds }, index) => {
    const fund = `T${serial}-${index}`;
    const [manager, custodian] = SIDES.map((side) => feeds[side].map((event) => ({ ...event, fund })));
    return { terms: { ...terms, fund }, manager, custodian };
  });
}

export const asMessages = (events) => events.map((event) => ({ key: event.fund, value: JSON.stringify(event) }));

export const probe = async ({ url }, path) => {
  const answer = await fetch(url + path);
  return { code: answer.status, ...(await answer.json()) };
};

/** A cluster, with what its neighbours have: an API client, a producer, and readers of its topics. */
export async function startRig(stack: Stack, options: ClusterOptions) {
  const cluster = await startCluster(stack, options);
  const { brokers } = stack.kafka;
  const bus = new KafkaBus(
    { brokers, clientId: 'test', partitions: 4, replicationFactor: 1 },
    pino({ level: 'silent' }),
  );
  const topic = (name) => `${cluster.prefix}.${name}`;
  const api = clientOf(overHttp(cluster.urlFor), cluster.adminToken);
  const inboxes = new Map<string, Inbox>();
  const rig = {
    ...cluster,
    api,
    topic,
    bus,
    kafka: new Kafka({ brokers, logLevel: logLevel.NOTHING }),
    at: ({ url }) =>
      clientOf(
        overHttp(() => url),
        cluster.adminToken,
      ),
    produce: (name, messages) =>
      bus.send(
        messages.map(({ key, value }) => ({
          topic: topic(name),
          key,
          value: value === null ? null : Buffer.from(value),
        })),
      ),
    async setTerms(funds) {
      for (const { terms } of funds) await api.put(`/v1/funds/${terms.fund}/terms`, terms);
    },
    /** Puts a part of each feed on its topic: by default all of it, from 0 to 1. */
    async feed(funds, from = 0, to = 1) {
      const part = (events) => events.slice(Math.floor(events.length * from), Math.floor(events.length * to));
      for (const side of SIDES)
        await rig.produce(`${side}.events`, asMessages(funds.flatMap((fund) => part(fund[side]))));
    },
    /** The messages that have been read from a topic so far. */
    read(name) {
      if (!inboxes.has(name)) {
        inboxes.set(name, new Inbox(topic(name)));
        bus.consume(inboxes.get(name).subscription({ sessionTimeoutMs: 10_000 }));
      }
      return inboxes.get(name).messages;
    },
    published: (name, fund) =>
      rig
        .read(name)
        .filter(({ key }) => String(key) === fund)
        .map(({ value }) => JSON.parse(value)),
    async connect(service) {
      const client = new Client(cluster.databases[service]).on('error', () => {});
      await client.connect();
      return client;
    },
    async query(service, text, values = []) {
      const client = await rig.connect(service);
      return (await client.query(text, values).finally(() => client.end())).rows;
    },
    async stop() {
      await bus.close();
      await cluster.stop();
    },
  };
  return rig;
}

export const transactionalProducer = ({ kafka }, transactionalId) =>
  kafka.producer({ transactionalId, maxInFlightRequests: 1, createPartitioner: Partitioners.DefaultPartitioner });

export async function expectReports(api, fund) {
  const reports = JSON.parse(JSON.stringify((await runBooks(fund)).reports));
  expect(reports.length).toBeGreaterThan(0);
  for (const report of reports) {
    await soon(async () => expect(await api.get(`/v1/funds/${report.fund}/days/${report.date}`)).toMatchObject(report));
  }
  return reports;
}

/** The reports are replay's, each event is booked once, each day is closed once, and each NAV is published once. */
export async function expectExactlyOnce(rig, funds) {
  for (const fund of funds) {
    const name = fund.terms.fund;
    const dates = (await expectReports(rig.api, fund)).map(({ date }) => date);
    for (const side of SIDES) {
      const column = async (text) => (await rig.query(`${side}-book`, text, [name])).flatMap(Object.values);
      const ids = fund[side].map(({ id }) => id);
      const blocks = await rig.query(`${side}-book`, 'select * from event_blocks where fund = $1', [name]);
      expect(
        bodiesIn(blocks)
          .map((body) => JSON.parse(body).id)
          .sort(),
      ).toEqual(ids.sort());
      expect((await column('select date from days where fund = $1 order by date')).slice(1)).toEqual(dates);
      expect(await column('select origin from refused where fund = $1')).toEqual([]);
    }
    const audit = "select subject from audit where fund = $1 and kind in ('nav.published', 'nav.restated') order by 1";
    expect((await rig.query('reconciler', audit, [name])).flatMap(Object.values)).toEqual(dates);
    // Sending is at least once, so a repeat is allowed, if it is the same to the byte.
    const distinct = () => [...new Set(rig.published('navs', name).map((nav) => JSON.stringify(nav)))];
    await soon(() =>
      expect(
        distinct()
          .map((text) => JSON.parse(text).date)
          .sort(),
      ).toEqual(dates),
    );
  }
}
