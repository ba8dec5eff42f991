import type { Topic } from '../../../contracts/topics/messages';
import type { Environment } from '../runtime/environment';
import type { CommonTables } from '../store/common-tables';
import { ALL_FUNDS } from '../store/fund-locks';
import type { Store, Tx } from '../store/store';
import type { Doubt, TopicLog } from './kafka/subscription';
import { canBeResent, clearLoss, hasLoss, lossesIn, placesLost } from './losses';
import { lockOffsets, type OffsetRow, offsetRows, saveOffset } from './offsets';
import { type Move, type RereadCause, realign } from './realign';
import type { Recovery, Resending } from './resending';

const UNREAD = 'What it held unread before that is gone, and systems upstream must send theirs again';
const REREAD_NEWS: Record<RereadCause, ['info' | 'warn', string]> = {
  'first-start': ['info', 'has not been read before, and is read from its start'],
  unverified: ['info', 'cannot be checked against the stored offset, and is read again from its start'],
  recreated: ['warn', `was made anew, and is read from its start. ${UNREAD}`],
  truncated: ['warn', `was cut back, and is read again from its start. ${UNREAD}`],
};

const idsOf = (rows: readonly OffsetRow[]) => [...new Set(rows.map(({ topic_id }) => topic_id))].sort().join();
const isAccepted = (rows: readonly OffsetRow[]) =>
  rows.some(hasLoss) && rows.filter(hasLoss).every((row) => row.loss_accepted_at !== null);

interface Dependencies {
  store: Store<CommonTables>;
  env: Environment;
  recovery: Recovery;
  resending: Resending;
}

/**
 * Keeps a service's stored offsets in line with one topic's log. It reports a loss of messages, and clears it when it
 * is made good.
 */
export class TopicKeeper {
  /** The topic as it was when its loss was first seen to be accepted. */
  private atAcceptance?: { log: TopicLog; acceptance: string };

  constructor(
    readonly topic: Topic,
    private readonly name: string,
    private readonly dependencies: Dependencies,
  ) {}

  async align(describe: () => Promise<TopicLog>, doubt?: Doubt): Promise<void> {
    const { name } = this;
    const { store, env } = this.dependencies;
    const seen = await offsetRows(store, name).execute();
    const log = await describe();
    const acceptance = seen.map((row) => row.loss_accepted_at).join();
    if (!isAccepted(seen)) this.atAcceptance = undefined;
    else if (this.atAcceptance?.acceptance !== acceptance || this.atAcceptance.log.id !== log.id)
      this.atAcceptance = { log, acceptance };
    if (realign(name, seen, log, env.now(), doubt).length === 0 && !this.canEndLoss(seen)) return;

    await store.transaction(async (tx) => {
      await tx.lock([`offsets:${name}`]);
      const rows = await lockOffsets(tx, name);
      // Another instance has seen a new topic meanwhile, so `log` may describe the old one.
      if (idsOf(rows) !== idsOf(seen)) return;
      const moves = realign(name, rows, log, env.now(), doubt);
      if (moves.length > 0) await this.move(tx, moves);
      else if (this.canEndLoss(rows)) await this.endLoss(tx, rows);
    });
  }

  /** Call it once a row has been saved with a loss. */
  async reportLoss(tx: Tx<CommonTables>): Promise<void> {
    if (canBeResent(this.name)) return;
    await this.notifyService(tx);
    const loss = (await lossesIn(tx)).find(({ topic }) => topic === this.name);
    tx.afterCommit(() => this.dependencies.env.log.error({ topic: this.name }, loss?.text));
  }

  private async move(tx: Tx<CommonTables>, moves: Move[]): Promise<void> {
    const { name, topic } = this;
    const { env, resending } = this.dependencies;
    for (const { row } of moves) await saveOffset(tx, row);
    const lost = moves.some((move) => move.lost);
    if (lost) await this.reportLoss(tx);
    const reread = moves.filter((move) => move.cause);
    const cause = reread[0]?.cause;
    const wasCut = cause === 'recreated' || cause === 'truncated';
    // A first start also asks for a resend, since the topic may have been recreated before it. After a loss on a topic
    // that can be resent, `endLoss` asks instead.
    if (lost ? !canBeResent(name) : wasCut || cause === 'first-start') await resending.ask(tx, topic, wasCut);
    if (!cause) return;
    const [level, news] = REREAD_NEWS[cause];
    const partitions = reread.map(({ row }) => row.part);
    tx.afterCommit(() => env.log[level]({ topic: name, partitions, cause }, `${name} ${news}`));
  }

  /**
   * An accepted loss ends only when all that was sent before the acceptance has been read, or a day could close without
   * it.
   */
  private canEndLoss(rows: readonly OffsetRow[]): boolean {
    if (canBeResent(this.name)) return rows.some(hasLoss);
    const ends = this.atAcceptance?.log.partitions;
    return ends !== undefined && isAccepted(rows) && rows.every((row) => row.next_offset >= (ends[row.part]?.end ?? 0));
  }

  private async endLoss(tx: Tx<CommonTables>, rows: readonly OffsetRow[]): Promise<void> {
    const { name } = this;
    await clearLoss(tx, name);
    await (canBeResent(name) ? this.dependencies.resending.ask(tx, this.topic, true) : this.notifyService(tx));
    const end = canBeResent(name) ? 'The service that wrote them is asked to send them again' : 'The loss is accepted';
    const news = `${name} lost messages unread: ${placesLost(rows.filter(hasLoss))}. ${end}`;
    tx.afterCommit(() => this.dependencies.env.log.warn({ topic: name }, news));
  }

  private async notifyService(tx: Tx<CommonTables>): Promise<void> {
    await tx.lock([ALL_FUNDS]);
    await this.dependencies.recovery.onLoss(tx);
  }
}
