import { setTimeout } from 'node:timers/promises';
import { messageOf } from '../../shared/base/input-error';
import { inProcess, type Peer } from '../../shared/platform/bus/in-process';
import { clearLoss, lossRows } from '../../shared/platform/bus/losses';
import { relay } from '../../shared/platform/bus/outbox';
import type { Environment } from '../../shared/platform/runtime/environment';
import { type Job, watching } from '../../shared/platform/runtime/job';
import type { Background } from '../../shared/platform/service/service';
import { ALL_FUNDS } from '../../shared/platform/store/fund-locks';
import type { Entry } from './entries';
import type { Settings } from './environment';

export interface Wiring {
  /** Relays, as jobs like any other. */
  jobs: Record<string, Job>;
  ping(): Promise<void>;
  faults(): string[];
  stop(): Promise<void>;
}

/**
 * Joins a service to the others in this process and to Kafka. A topic that one of them consumes is handed over in
 * process. Any other goes to Kafka, or nowhere if there is none.
 */
export async function wire(
  entry: Entry,
  background: Background,
  peers: readonly Peer[],
  env: Environment,
  { kafka, prefix }: Settings,
): Promise<Wiring> {
  const { store, produces } = background;
  const local = produces.filter((topic) => !kafka || peers.some(({ consumes }) => consumes.includes(topic)));
  const jobs = { relay: watching('outbox', () => relay(store, local, inProcess(peers))) };
  await endAbandonedLosses(entry, background, env, kafka && prefix);
  if (!kafka) return { jobs, ping: async () => {}, faults: () => [], stop: async () => {} };

  const { KafkaBus } = await import('../../shared/platform/bus/kafka/bus.js');
  const { consumeInto } = await import('../../shared/platform/bus/consume.js');
  const { overKafka, topicName } = await import('../../shared/platform/bus/over-kafka.js');
  const bus = new KafkaBus(kafka, env.log);
  const sent = produces.filter((topic) => !local.includes(topic));
  const topics = [...background.consumes.keys()].filter(
    (topic) => topic.endsWith('.events') || !peers.some((peer) => peer.produces.includes(topic)),
  );
  const { asksOn, ...remedies } = await entry.recovery(env);
  // Only ask for a resend over Kafka. Messages from a service in this process cannot have been lost there.
  const recovery = { ...remedies, asksOn: new Map([...asksOn].filter(([, on]) => sent.includes(on))) };
  let consumer: { fault(): string | undefined } | undefined;
  let stopping = false;

  // A broker that is down at start is no reason to exit: the routes work, and /readyz names it.
  const join = async () => {
    const names = [...topics, ...sent].map((topic) => topicName(prefix, topic));
    while (!stopping && !consumer) {
      try {
        await bus.ensureTopics(names, 5000);
        // An account may lack the right to read a topic's settings.
        for (const weakness of await bus.weakSettings(names).catch(() => [])) env.log.warn(weakness);
        const { sessionTimeoutMs } = kafka;
        if (!stopping) consumer = consumeInto(bus, background, env, { prefix, topics, recovery, sessionTimeoutMs });
      } catch (error) {
        env.log.warn({ reason: messageOf(error) }, 'Kafka (TWINBOOK_KAFKA_BROKERS) cannot be used yet');
        await setTimeout(500);
      }
    }
  };
  const joining = join();
  const toKafka = async () => consumer !== undefined && relay(store, sent, overKafka(bus, prefix));

  return {
    jobs: { ...jobs, 'to Kafka': watching('outbox', toKafka) },
    ping: () => (consumer ? bus.ping() : Promise.reject(new Error('the topics are not set up'))),
    faults: () => [consumer?.fault() ?? []].flat(),
    async stop() {
      stopping = true;
      await joining;
      await bus.close();
    },
  };
}

/** Clears the accepted losses of topics that are no longer read. On any other topic its consumer does, once it has caught up. */
async function endAbandonedLosses(
  entry: Entry,
  background: Background,
  env: Environment,
  prefix: string | undefined,
): Promise<void> {
  const read = prefix === undefined ? [] : [...background.consumes.keys()].map((topic) => `${prefix}.${topic}`);
  const accepted = await lossRows(background.store).where('loss_accepted_at', 'is not', null).execute();
  for (const topic of new Set(accepted.map((row) => row.topic).filter((name) => !read.includes(name)))) {
    const recovery = await entry.recovery(env);
    await background.store.transaction(async (tx) => {
      await clearLoss(tx, topic);
      await tx.lock([ALL_FUNDS]);
      await recovery.onLoss(tx);
    });
  }
}
