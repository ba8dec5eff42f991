import { statSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Kafka, logLevel, Partitioners } from 'kafkajs';
import { until } from './kafka-rig';

/** What an operator, retention or a crash can do to the topics of a real broker. */
export function topicFaults(broker) {
  const kafka = new Kafka({ brokers: broker.brokers, logLevel: logLevel.NOTHING, retry: { initialRetryTime: 50 } });
  // A new client each time, as kafkajs fails on every call once a topic that it has used is gone.
  const using = async (client, work) => {
    await client.connect();
    return work(client).finally(() => client.disconnect());
  };
  const withAdmin = (work) => using(kafka.admin(), work);
  const offsets = (topic) => withAdmin((admin) => admin.fetchTopicOffsets(topic));
  const segment = (topic) => join(dirname(broker.logFile), 'data', `${topic}-0`, `${'0'.repeat(20)}.log`);
  const faults = {
    withAdmin,
    async create(topic, numPartitions = 1, config = {}) {
      const configEntries = Object.entries<string>(config).map(([name, value]) => ({ name, value }));
      const topics = [{ topic, numPartitions, configEntries }];
      await until(() => withAdmin((admin) => admin.createTopics({ topics, waitForLeaders: false })));
      await until(async () => (await offsets(topic).catch(() => [])).length === numPartitions);
    },
    remove: (topic) => withAdmin((admin) => admin.deleteTopics({ topics: [topic] })),
    async recreate(topic, partitions = 1) {
      await faults.remove(topic);
      await faults.create(topic, partitions);
    },
    /** A message is its value, or a kafkajs message. */
    put: (topic, messages) =>
      using(kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner }), (producer) =>
        producer.send({ topic, messages: messages.map((each) => (typeof each === 'string' ? { value: each } : each)) }),
      ),
    commit: (topic, values) =>
      using(
        kafka.producer({
          transactionalId: topic,
          maxInFlightRequests: 1,
          createPartitioner: Partitioners.DefaultPartitioner,
          retry: { retries: 20 },
        }),
        async (producer) => {
          const transaction = await producer.transaction();
          await transaction.send({ topic, messages: values.map((value) => ({ value })) });
          await transaction.commit();
        },
      ),
    /** Drops what is before an offset, or else all that is there, as retention does. */
    ageOut: (topic, before = undefined) =>
      withAdmin(async (admin) => {
        const ends = await admin.fetchTopicOffsets(topic);
        const partitions = ends.map(({ partition, offset }) => ({ partition, offset: String(before ?? offset) }));
        await admin.deleteTopicRecords({ topic, partitions });
      }),
    /**
     * Returns a function to call while the broker is down. It cuts partition 0 back to what it holds now, which is the
     * log that a replica elected out of sync would have.
     */
    truncation(topic) {
      const { size } = statSync(segment(topic));
      return () => truncateSync(segment(topic), size);
    },
  };
  return faults;
}
