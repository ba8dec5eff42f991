export interface IncomingMessage {
  offset: bigint;
  key: Buffer | null;
  value: Buffer | null;
  /** Of a repeated name, the last value. */
  headers: ReadonlyMap<string, Buffer>;
}

export interface Batch {
  topic: string;
  partition: number;
  /** Empty when only transaction markers, aborted or compacted messages were passed. */
  messages: IncomingMessage[];
  nextOffset: bigint;
}

export interface Subscription {
  group: string;
  topics: string[];
  /** The next offset wanted, or undefined for the oldest that the broker has. Asked before every batch. */
  position(topic: string, partition: number): Promise<bigint | undefined>;
  /**
   * Stores the effect and `nextOffset` in one transaction, for an empty batch too, and drops offsets it already has:
   * around a rebalance, two instances can hold the same batch. If it throws, the batch comes again.
   */
  handle(batch: Batch): Promise<void>;
  /** Offsets that can be read and are not yet handled. Undefined once the partition is no longer this instance's. */
  onLag?(topic: string, partition: number, lag: bigint | undefined): void;
  /** How long a silent instance keeps its partitions. 30 s unless given. */
  sessionTimeoutMs?: number;
}
