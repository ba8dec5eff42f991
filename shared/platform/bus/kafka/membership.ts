import { type Cluster, type Kafka, type Consumer as KafkaConsumer, PartitionAssigners } from 'kafkajs';
import type { Subscription } from './subscription';

/**
 * A kafkajs consumer that only holds our place in the group. Its topics stay paused, so it sends heartbeats whatever
 * `handle` does, and never seeks, resets or resolves an offset. We fetch through its connections, `cluster`.
 */
export function createMember(kafka: Kafka, subscription: Subscription): { member: KafkaConsumer; cluster: Cluster } {
  const sessionTimeout = subscription.sessionTimeoutMs ?? 30_000;
  let cluster: Cluster | undefined;
  const member = kafka.consumer({
    groupId: subscription.group,
    sessionTimeout,
    rebalanceTimeout: sessionTimeout,
    heartbeatInterval: Math.min(sessionTimeout / 6, 1000),
    maxWaitTimeInMs: 200,
    allowAutoTopicCreation: false,
    retry: { retries: 3, restartOnFailure: async () => false },
    partitionAssigners: [
      (context) => {
        cluster = context.cluster;
        return PartitionAssigners.roundRobin(context);
      },
    ],
  });
  if (!cluster) throw new Error('kafkajs did not hand its cluster to the partition assigner');
  return { member, cluster };
}

export async function joinGroup(member: KafkaConsumer, topics: string[]): Promise<void> {
  await member.connect();
  await member.subscribe({ topics, fromBeginning: true });
  const joined = member.run({ autoCommit: false, eachBatchAutoResolve: false, eachBatch: async () => {} });
  // kafkajs allows a pause only after `run`, and it must come before the first fetch.
  member.pause(topics.map((topic) => ({ topic })));
  await joined;
}
