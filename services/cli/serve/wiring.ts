import { setTimeout } from 'node:timers/promises';
import { inProcess, type Peer } from '../../../shared/bus/in-process';
import { relay } from '../../../shared/bus/outbox';
import { messageOf } from '../../../shared/input/input-error';
import { type Core, type Environment, type Job, watching } from '../../../shared/service/service';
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
  core: Core,
  peers: readonly Peer[],
  env: Environment,
  { kafka, prefix }: Settings,
): Promise<Wiring> {
  const { store, produces } = core;
  const local = produces.filter((topic) => !kafka || peers.some(({ consumes }) => consumes.includes(topic)));
  const jobs = { relay: watching('outbox', () => relay(store, local, inProcess(peers))) };
  if (!kafka) return { jobs, ping: async () => {}, faults: () => [], stop: async () => {} };

  const { KafkaBus } = await import('../../../shared/bus/kafka/bus.js');
  const { consumeInto, overKafka, topicName } = await import('../../../shared/bus/over-kafka.js');
  const bus = new KafkaBus(kafka, env.log);
  const sent = produces.filter((topic) => !local.includes(topic));
  const topics = [...core.consumes.keys()].filter(
    (topic) => topic.endsWith('.events') || !peers.some((peer) => peer.produces.includes(topic)),
  );
  let consumer: { fault(): string | undefined } | undefined;
  let stopping = false;

  // A broker that is down at start is no reason to exit: the routes work, and /readyz names it.
  const join = async () => {
    const names = [...topics, ...sent].map((topic) => topicName(prefix, topic));
    while (!stopping && !consumer) {
      try {
        await bus.ensureTopics(names, 5000);
        if (!stopping)
          consumer = consumeInto(bus, core, env, { prefix, topics, sessionTimeoutMs: kafka.sessionTimeoutMs });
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
