export interface IncomingMessage {
  offset: bigint;
  key: Buffer | null;
  value: Buffer | null;
  /** Of a repeated name, the last value. */
  headers: ReadonlyMap<string, Buffer>;
}

/** Enough of a record to know it again. */
export interface Fingerprint {
  offset: bigint;
  digest: string;
}

/** An offset, and what shows that it is an offset of this log and not of an earlier one by the same name. */
export interface Position {
  /** The next one wanted. */
  offset: bigint;
  topicId: string | undefined;
  /** The last record passed, which may be a transaction marker. */
  last: Fingerprint | undefined;
}

export interface Batch {
  topic: string;
  partition: number;
  /** Empty when only transaction markers, aborted or compacted messages were passed. */
  messages: IncomingMessage[];
  from: Position;
  to: Position;
  /** The oldest offset that the partition had. */
  oldest: number;
  /** The span of the offsets passed that had no record, because compaction has taken it. */
  missing?: { from: number; until: number };
}

export interface TopicLog {
  id: string;
  partitions: { oldest: number; end: number }[];
}

/**
 * A stored position that the log does not confirm: the log was cut back, or the last record is no longer there to
 * compare.
 */
export interface Doubt {
  partition: number;
  position: Position;
  cause: 'truncated' | 'unverified';
}

export interface Subscription {
  group: string;
  topics: string[];
  /** Asked before every batch. */
  position(topic: string, partition: number): Promise<Position>;
  /**
   * Stores the effect and `to` in one transaction, for an empty batch too. It returns false and does nothing unless the
   * position is still `from`: around a rebalance, two instances can hold one batch. If it throws, the batch comes again.
   */
  handle(batch: Batch): Promise<boolean>;
  /**
   * Brings a topic's positions into line with its log. Nothing is read from a position that has another topic's id, or
   * that the log lacks or does not bear out. Called before reading begins, every few seconds, and on any such doubt.
   */
  align(topic: string, describe: () => Promise<TopicLog>, doubt?: Doubt): Promise<void>;
  /** Offsets that can be read and are not yet handled. Undefined once the partition is no longer this instance's. */
  onLag?(topic: string, partition: number, lag: bigint | undefined): void;
  /** How long a silent instance keeps its partitions. 30 s unless given. */
  sessionTimeoutMs?: number;
}
