import type { Batch, IncomingMessage } from './subscription';

/** A record as kafkajs decodes it. */
export interface FetchedRecord {
  offset: string;
  timestamp: string;
  key: Buffer | null;
  value: Buffer | null;
  headers: Record<string, unknown>;
  isControlRecord: boolean;
  batchContext: {
    firstOffset: string;
    lastOffsetDelta: number;
    producerId: string;
    inTransaction: boolean;
    partitionLeaderEpoch: number;
  };
}

export interface FetchedPartition {
  partition: number;
  lastStableOffset: string;
  /** The oldest offset, as kafkajs misnames it. */
  lastStartOffset: string;
  abortedTransactions: { producerId: string; firstOffset: string }[];
  messages: FetchedRecord[];
}

/**
 * The committed messages from an offset on. The filter of kafkajs is not used: it takes the aborted transactions
 * to be listed in the order they began, and lets aborted messages through when two producers overlap.
 */
export function committedMessages(fetched: FetchedPartition, from: bigint): IncomingMessage[] {
  const latestFirst = fetched.abortedTransactions
    .map(({ producerId, firstOffset }) => ({ producerId, firstOffset: BigInt(firstOffset) }))
    .sort((a, b) => Number(b.firstOffset - a.firstOffset));
  const aborting = new Set<string>();
  const messages: IncomingMessage[] = [];
  for (const record of fetched.messages) {
    const { key, value, headers, isControlRecord, batchContext } = record;
    const offset = BigInt(record.offset);
    for (let next = latestFirst.at(-1); next && next.firstOffset <= offset; next = latestFirst.at(-1)) {
      aborting.add(next.producerId);
      latestFirst.pop();
    }
    if (isControlRecord) {
      if (isAbortMarker(key)) aborting.delete(batchContext.producerId);
    } else if (offset >= from && !(batchContext.inTransaction && aborting.has(batchContext.producerId))) {
      messages.push({ offset, key, value, headers: headerMap(headers) });
    }
  }
  return messages;
}

/** A control record's key is a version and then a type, in which 0 is abort. */
const isAbortMarker = (key: Buffer | null) => key?.readInt16BE(2) === 0;

/** The offset after the last record's batch, whose own tail may have been compacted away. */
export function offsetAfter({ messages }: FetchedPartition): bigint | undefined {
  const batch = messages.at(-1)?.batchContext;
  return batch && BigInt(batch.firstOffset) + BigInt(batch.lastOffsetDelta) + 1n;
}

/**
 * The span of offsets that have no record. Only compaction causes this, since markers and aborted messages are records
 * too.
 */
export function missingOffsets({ messages }: FetchedPartition, from: bigint, until: bigint): Batch['missing'] {
  let missing: Batch['missing'];
  let expected = Number(from);
  const pass = (offset: number) => {
    if (offset > expected) missing = { from: missing?.from ?? expected, until: offset };
    expected = Math.max(expected, offset + 1);
  };
  for (const { offset } of messages) pass(Number(offset));
  pass(Number(until));
  return missing;
}

/** Most messages have no headers, and making a map for each would be most of the cost of reading them. */
const NO_HEADERS: IncomingMessage['headers'] = new Map();

function headerMap(headers: Record<string, unknown>): IncomingMessage['headers'] {
  let map: Map<string, Buffer> | undefined;
  for (const name in headers) {
    const last = [headers[name]].flat().at(-1);
    if (Buffer.isBuffer(last)) map = (map ?? new Map()).set(name, last);
  }
  return map ?? NO_HEADERS;
}
