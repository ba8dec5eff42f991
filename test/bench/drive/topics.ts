import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Kafka, logLevel, Partitioners } from 'kafkajs';
import { type Fund, inBatches, SIDES } from '../data';
import { sum } from '../results/statistics';
import { usageOf } from './usage';

const PARTITIONS = 4;
const LINES_A_SEND = 2000;

export const eventTopics = (prefix: string): string[] => SIDES.map((side) => `${prefix}.${side}.events`);

const kafkaAt = (brokers: string[]) => new Kafka({ brokers, logLevel: logLevel.NOTHING });

export async function createTopics(brokers: string[], prefix: string): Promise<void> {
  const admin = kafkaAt(brokers).admin();
  try {
    const topics = eventTopics(prefix).map((topic) => ({ topic, numPartitions: PARTITIONS }));
    await admin.createTopics({ topics, waitForLeaders: false });
  } finally {
    await admin.disconnect();
  }
}

export async function untilJoined(brokers: string[], groupIds: string[]): Promise<void> {
  const admin = kafkaAt(brokers).admin();
  try {
    for (const deadline = Date.now() + 60_000; Date.now() < deadline; await sleep(100)) {
      const { groups } = await admin.describeGroups(groupIds).catch(() => ({ groups: [] }));
      if (groups.filter(({ state }) => state === 'Stable').length === groupIds.length) return;
    }
    throw new Error(`The groups ${groupIds.join(', ')} did not form`);
  } finally {
    await admin.disconnect();
  }
}

/**
 * Writes both feeds in one transaction, and times the consumers `pids` from its commit until `done`. They see nothing
 * before the commit, so the producer's work is in no one's time.
 */
export async function timeFromCommit(
  brokers: string[],
  prefix: string,
  fund: Fund,
  pids: number[],
  done: () => Promise<unknown>,
) {
  const producer = kafkaAt(brokers).producer({
    transactionalId: prefix,
    transactionTimeout: 600_000,
    idempotent: true,
    maxInFlightRequests: 1,
    createPartitioner: Partitioners.DefaultPartitioner,
  });
  await producer.connect();
  try {
    const transaction = await producer.transaction();
    for (const side of SIDES) {
      for (const { bytes } of inBatches(readFileSync(fund.files[side]), LINES_A_SEND)) {
        const lines = bytes.toString().trimEnd().split('\n');
        const messages = lines.map((value) => ({ key: fund.fund, value }));
        await transaction.send({ topic: `${prefix}.${side}.events`, messages });
      }
    }
    const cpuSeconds = () => sum(pids.map((pid) => usageOf(pid).cpuSeconds));
    const [before, began] = [cpuSeconds(), performance.now()];
    await Promise.all([done(), transaction.commit()]);
    return { seconds: (performance.now() - began) / 1000, cpuSeconds: cpuSeconds() - before };
  } finally {
    await producer.disconnect();
  }
}
