import { type Admin, ConfigResourceTypes } from 'kafkajs';
import { DEFAULT_RETENTION_DAYS, defaultMinInSync, type KafkaSettings } from './settings';

const DAY_MS = 86_400_000;
const NO_LIMIT = -1;

/** Every setting that decides whether a message can be lost, so that none is left to the broker's defaults. */
function configOf(topic: string, settings: KafkaSettings) {
  const { retentionDays = DEFAULT_RETENTION_DAYS, minInSync = defaultMinInSync(settings.replicationFactor) } = settings;
  return {
    'cleanup.policy': 'delete',
    'min.insync.replicas': minInSync,
    'retention.bytes': NO_LIMIT,
    'retention.ms': topic.endsWith('.settings') ? NO_LIMIT : retentionDays * DAY_MS,
    'unclean.leader.election.enable': 'false',
  };
}

/** Creates what is missing and leaves the rest as it is. Throws a retriable error until every partition has a leader. */
export async function createMissingTopics(admin: Admin, names: string[], settings: KafkaSettings): Promise<void> {
  // Listing first lets an account without the right to create topics use those made for it.
  const existing = new Set(await admin.listTopics());
  const missing = [...new Set(names)].filter((name) => !existing.has(name));
  const shape = { numPartitions: settings.partitions, replicationFactor: settings.replicationFactor };
  // One by one, since kafkajs forgives "already exists" only when it is the answer for every topic.
  for (const topic of missing) {
    const configEntries = Object.entries(configOf(topic, settings)).map(([name, value]) => ({
      name,
      value: `${value}`,
    }));
    await admin.createTopics({ topics: [{ topic, ...shape, configEntries }], waitForLeaders: false });
  }
  const { topics } = await admin.fetchTopicMetadata({ topics: names });
  const leaderless = topics.find(({ partitions }) => partitions.some(({ leader }) => leader < 0));
  if (leaderless) throw Object.assign(new Error(`${leaderless.name} has no leader`), { retriable: true });
}

const asLimit = (value: number) => (value < 0 ? Number.POSITIVE_INFINITY : value);

/** A warning for each setting of an existing topic that is less safe than Twinbook would have made it. */
export async function weakSettings(admin: Admin, names: string[], settings: KafkaSettings): Promise<string[]> {
  const asked = names.map((name) => ({ type: ConfigResourceTypes.TOPIC, name }));
  const { resources } = await admin.describeConfigs({ includeSynonyms: false, resources: asked });
  return resources.flatMap(({ resourceName: topic, configEntries }) =>
    Object.entries(configOf(topic, settings)).flatMap(([name, wanted]) => {
      const value = configEntries.find(({ configName }) => configName === name)?.configValue ?? wanted;
      const isWeak = typeof wanted === 'string' ? value !== wanted : asLimit(Number(value)) < asLimit(wanted);
      return isWeak ? `${topic} has ${name}=${value}; set it to ${wanted}` : [];
    }),
  );
}
