import { createHash } from 'node:crypto';
import type { Cluster } from 'kafkajs';
import { UnpackError } from './codecs';
import { edgeOffset, FETCH_SIZES, fetchFrom, leaderOf, type TopicPartition } from './fetch';
import type { FetchedRecord } from './records';
import { rootCause } from './retry';
import type { Doubt, Fingerprint, TopicLog } from './subscription';
import { topicId } from './topic-id';

const notYet = (message: string) => Object.assign(new Error(message), { retriable: true });

/** A topic's id as a partition's leader knows it. */
export async function topicIdAt(cluster: Cluster, place: TopicPartition): Promise<string> {
  const leader = leaderOf(cluster, place);
  if (leader === undefined) throw notYet(`${place.topic} partition ${place.partition} has no leader`);
  return topicId(await cluster.findBroker({ nodeId: String(leader) }), place.topic);
}

/** What a topic holds now, on every partition, whichever instance reads it. */
export async function describeLog(cluster: Cluster, topic: string): Promise<TopicLog> {
  const idNow = () => topicIdAt(cluster, { topic, partition: 0 });
  await cluster.refreshMetadata();
  const id = await idNow();
  const asked = cluster.findTopicPartitionMetadata(topic).map((_, partition) => ({ partition }));
  const edges = async (fromBeginning: boolean) => {
    const found = (await cluster.fetchTopicsOffset([{ topic, partitions: asked, fromBeginning }]))[0]?.partitions ?? [];
    if (found.length < asked.length) throw notYet(`a partition of ${topic} has no leader`);
    return found.toSorted((a, b) => a.partition - b.partition).map(({ offset }) => Number(offset));
  };
  const [oldest, ends] = [await edges(true), await edges(false)];
  if ((await idNow()) !== id) throw notYet(`${topic} was made anew just now`);
  return { id, partitions: oldest.map((first, partition) => ({ oldest: first, end: ends[partition] ?? first })) };
}

/**
 * Identifies a record. The leader's epoch is included, to tell it from an exact copy written after the log was cut
 * back.
 */
export function fingerprintOf({ offset, timestamp, key, value, batchContext }: FetchedRecord): Fingerprint {
  const hash = createHash('sha256').update(`${batchContext.partitionLeaderEpoch} ${timestamp} ${key?.length} `);
  for (const part of [key, value]) if (part) hash.update(part);
  return { offset: BigInt(offset), digest: hash.digest('hex') };
}

/**
 * Fetches the last record that was read, and says why the log may have changed since. A record that has aged out raises
 * no doubt.
 */
export async function doubtAbout(
  cluster: Cluster,
  leader: number,
  place: TopicPartition,
  { offset, digest }: Fingerprint,
): Promise<Doubt['cause'] | undefined> {
  const { topic, partition } = place;
  try {
    const [fetched] = await fetchFrom(cluster, leader, [{ topic, partition, offset }], FETCH_SIZES.oneBatch);
    if (!fetched) throw notYet('the broker is throttling fetches');
    const record = fetched.messages.find((each) => each.offset === String(offset));
    if (record) return fingerprintOf(record).digest === digest ? undefined : 'truncated';
    // Compaction has taken it, or else the log now ends before it.
    return offset < BigInt(fetched.lastStableOffset) ? 'unverified' : 'truncated';
  } catch (error) {
    const cause = rootCause(error);
    if (cause instanceof UnpackError) return 'truncated';
    if (cause.name === 'KafkaJSOffsetOutOfRange') return doubtOutOfRange(cluster, place, offset);
    throw error;
  }
}

/** An offset that the broker refuses has either aged out or is beyond the end. */
export const doubtOutOfRange = async (cluster: Cluster, place: TopicPartition, offset: bigint) =>
  offset < (await edgeOffset(cluster, place, 'oldest')) ? undefined : ('truncated' as const);
