import type { Cluster } from 'kafkajs';
import type { FetchedPartition } from './records';

export interface TopicPartition {
  topic: string;
  partition: number;
}

export interface FetchStart extends TopicPartition {
  offset: bigint;
}

export type Fetched = FetchedPartition & TopicPartition;

const READ_COMMITTED = 1;
const MIB = 1024 * 1024;

export const FETCH_SIZES = {
  full: { maxWaitTime: 400, maxBytes: 4 * MIB, partitionBytes: 2 * MIB },
  /** A broker returns the first batch whole, however small the limit. */
  oneBatch: { maxWaitTime: 0, maxBytes: 1, partitionBytes: 1 },
};

export function leaderOf(cluster: Cluster, { topic, partition }: TopicPartition): number | undefined {
  const leader = cluster.findTopicPartitionMetadata(topic).find(({ partitionId }) => partitionId === partition)?.leader;
  return leader !== undefined && leader >= 0 ? leader : undefined;
}

export async function fetchFrom(
  cluster: Cluster,
  leader: number,
  wanted: FetchStart[],
  { partitionBytes, ...size }: typeof FETCH_SIZES.full,
): Promise<Fetched[]> {
  const topics = [...new Set(wanted.map(({ topic }) => topic))].map((topic) => ({
    topic,
    partitions: wanted
      .filter((place) => place.topic === topic)
      .map(({ partition, offset }) => ({ partition, fetchOffset: String(offset), maxBytes: partitionBytes })),
  }));
  const broker = await cluster.findBroker({ nodeId: String(leader) });
  const answer: { responses: { topicName: string; partitions: FetchedPartition[] }[] } = await broker.fetch({
    ...size,
    minBytes: 1,
    isolationLevel: READ_COMMITTED,
    topics,
  });
  return answer.responses.flatMap(({ topicName, partitions }) =>
    partitions.map((fetched) => ({ ...fetched, topic: topicName })),
  );
}

export async function edgeOffset(cluster: Cluster, place: TopicPartition, edge: 'oldest' | 'end'): Promise<bigint> {
  const query = { topic: place.topic, partitions: [{ partition: place.partition }], fromBeginning: edge === 'oldest' };
  const offset = (await cluster.fetchTopicsOffset([query]))[0]?.partitions[0]?.offset;
  if (offset === undefined) throw new Error(`Kafka gave no offsets for ${place.topic} partition ${place.partition}`);
  return BigInt(offset);
}
