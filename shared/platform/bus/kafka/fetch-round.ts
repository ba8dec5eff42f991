import type { Cluster } from 'kafkajs';
import { UnpackError } from './codecs';
import type { Cursor } from './cursor';
import { edgeOffset, FETCH_SIZES, type Fetched, type FetchStart, fetchFrom, type TopicPartition } from './fetch';
import { offsetAfter } from './records';
import { isRetriable, rootCause } from './retry';
import type { Position } from './subscription';

type Read = FetchStart & { cursor: Cursor; from: Position };

const isAt = (a: TopicPartition, b: Partial<TopicPartition>) => a.topic === b.topic && a.partition === b.partition;

/** One fetch from one broker, and the handling of what it brings. A partition's failure delays only that partition. */
export class FetchRound {
  constructor(
    private readonly cluster: Cluster,
    private readonly leader: number,
  ) {}

  async run(cursors: Cursor[]): Promise<void> {
    const together: Read[] = [];
    let stepped = false;
    for (const cursor of cursors) {
      await attempt(cursor, async () => {
        const { topic, partition } = cursor;
        const from = await cursor.locate();
        const read = { topic, partition, cursor, from, offset: from.offset };
        if (read.offset >= cursor.singleStepUntil) return void together.push(read);
        stepped = true;
        await this.read([read], true);
      });
    }
    if (together.length > 0) await this.read(together, false, stepped);
  }

  private async read(reads: Read[], singleStep: boolean, hurried = false): Promise<void> {
    const size = singleStep ? FETCH_SIZES.oneBatch : { ...FETCH_SIZES.full, ...(hurried && { maxWaitTime: 0 }) };
    let answers: Fetched[];
    try {
      answers = await fetchFrom(this.cluster, this.leader, reads, size);
    } catch (error) {
      return this.recover(error, reads, singleStep);
    }
    const isBlank = answers.every(({ messages }) => messages.length === 0);
    for (const { cursor, offset, from } of reads) {
      const fetched = answers.find((answer) => isAt(answer, cursor));
      if (!fetched || !cursor.owned) continue;
      let nextOffset = offsetAfter(fetched) ?? offset;
      // Compaction can leave a batch without records, which kafkajs hides. Only a fetch of one batch proves that.
      if (isBlank && offset < BigInt(fetched.lastStableOffset)) {
        if (singleStep) nextOffset = offset + 1n;
        else cursor.singleStepUntil = offset + 1n;
      }
      await attempt(cursor, () => cursor.deliver(this.leader, fetched, from, nextOffset));
    }
  }

  private async recover(error: unknown, reads: Read[], singleStep: boolean): Promise<void> {
    const cause = rootCause(error);
    const isUnreadable = cause instanceof UnpackError || cause.name === 'RangeError';
    const outOfRange = cause.name === 'KafkaJSOffsetOutOfRange' ? (cause as Partial<TopicPartition>) : undefined;
    if (isRetriable(cause)) await this.cluster.refreshMetadata().catch(() => {});
    for (const { cursor, offset, from } of reads) {
      if (outOfRange && !isAt(cursor, outOfRange)) continue;
      await attempt(cursor, async () => {
        if (outOfRange) return cursor.recoverRange(from);
        if (isUnreadable && !singleStep) {
          // The error names no partition, and the fetch may only have been too large as a whole.
          cursor.singleStepUntil = await edgeOffset(this.cluster, cursor, 'end');
          return;
        }
        if (!isRetriable(cause)) {
          const what = isUnreadable ? 'cannot be unpacked' : 'cannot be fetched';
          cursor.trouble = `${cursor.name} is held: the batch at offset ${offset} ${what} (${cause.message})`;
        }
        cursor.backOff(cause);
      });
    }
  }
}

async function attempt(cursor: Cursor, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    cursor.backOff(error);
  }
}
