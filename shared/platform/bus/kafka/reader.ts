import type { Cluster, TopicPartitionOffset } from 'kafkajs';
import type { Logger } from 'pino';
import { Cursor } from './cursor';
import { leaderOf, type TopicPartition } from './fetch';
import { FetchRound } from './fetch-round';
import type { Subscription } from './subscription';

/** Reads the partitions that this instance owns, with one round under way for each broker. */
export class Reader {
  /**
   * A cursor is kept when its partition is reassigned, so that one regained during a batch is not handled twice at
   * once.
   */
  private readonly cursors = new Map<string, Cursor>();
  private readonly rounds = new Map<number, Promise<void>>();

  constructor(
    private readonly cluster: Cluster,
    private readonly subscription: Subscription,
    private readonly logger: Logger,
    private readonly mayRead: () => boolean,
  ) {}

  assign(places: TopicPartition[]): void {
    const kept = new Set(places.map((place) => this.cursorAt(place)));
    for (const cursor of this.cursors.values()) {
      if (kept.has(cursor)) cursor.owned = true;
      else if (cursor.owned) cursor.release();
    }
    this.startRounds();
  }

  /** Runs after every round, and has to be called now and then for partitions that wait to try again. */
  startRounds(): void {
    if (!this.mayRead()) return;
    const due = this.owned().filter((cursor) => cursor.isDue());
    const leaders = due.map((cursor) => leaderOf(this.cluster, cursor));
    for (const leader of new Set(leaders)) {
      if (leader === undefined || this.rounds.has(leader)) continue;
      const cursors = due.filter((_, index) => leaders[index] === leader);
      this.rounds.set(leader, this.runRound(leader, cursors));
    }
  }

  async refreshIfLeaderless(): Promise<void> {
    const isLeaderless = this.owned().some((cursor) => leaderOf(this.cluster, cursor) === undefined);
    if (isLeaderless) await this.cluster.refreshMetadata();
  }

  offsets(): TopicPartitionOffset[] {
    return this.owned().flatMap(({ topic, partition, position }) =>
      position ? [{ topic, partition, offset: String(position.offset) }] : [],
    );
  }

  trouble(): string | undefined {
    return this.owned().find((cursor) => cursor.trouble)?.trouble;
  }

  /** Gives up every partition and waits for the batches in hand. */
  async drain(): Promise<void> {
    this.assign([]);
    await Promise.allSettled([...this.cursors.values()].map((cursor) => cursor.handling));
  }

  /** Waits for fetches too, which is long when a broker hangs. */
  async idle(): Promise<void> {
    await Promise.all(this.rounds.values());
  }

  private async runRound(leader: number, cursors: Cursor[]): Promise<void> {
    for (const cursor of cursors) cursor.busy = true;
    await new FetchRound(this.cluster, leader).run(cursors).catch((error) => {
      for (const cursor of cursors) cursor.backOff(error);
    });
    for (const cursor of cursors) cursor.busy = false;
    this.rounds.delete(leader);
    this.startRounds();
  }

  private owned(): Cursor[] {
    return [...this.cursors.values()].filter((cursor) => cursor.owned);
  }

  private cursorAt({ topic, partition }: TopicPartition): Cursor {
    const key = `${topic}/${partition}`;
    const cursor = this.cursors.get(key) ?? new Cursor(topic, partition, this.cluster, this.subscription, this.logger);
    this.cursors.set(key, cursor);
    return cursor;
  }
}
