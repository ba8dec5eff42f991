import type { FetchMessageObject, ImapFlow } from 'imapflow';
import { dateIn, momentIn, wallClock } from '../../../../../shared/base/zone';
import type { InboxMailbox } from '../../context/inbox-settings';
import type { Reconciler } from '../../context/reconciler';
import type { InboxTx } from '../storage/files';
import { markOf, setMark } from '../storage/receive';
import { reasonOf, withMailbox } from './connection';
import { releaseAllowed } from './held';
import { type FetchedMessage, openMessage, takeMessage } from './take-message';

const ZONE = 'Asia/Shanghai';
/** A look ends after about this long, so that a service that is stopping does not wait for a backlog. */
const LOOK_MS = 5000;
/** A message that the server will not give out is listed after this many tries, so that it holds up no other. */
const TRIES = 3;

/** Reads what is new in a mailbox. Its progress is in the store, so any instance can go on where another stopped. */
export class MailReader {
  private readonly source: string;
  private hasReleased = false;
  private stuck = { uid: 0, tries: 0 };

  constructor(
    private readonly reconciler: Reconciler,
    private readonly mailbox: InboxMailbox,
  ) {
    this.source = `mail ${mailbox.user} ${mailbox.folder}`;
  }

  /** Returns whether there is more to read. */
  async look(): Promise<boolean> {
    const { store, now } = this.reconciler;
    const { mailbox, source } = this;
    if (!this.hasReleased) await this.write((tx) => releaseAllowed(tx, mailbox.senders));
    this.hasReleased = true;
    const since = await this.since();
    return withMailbox(mailbox, async (client, uidValidity) => {
      // UIDs mean nothing under another UIDVALIDITY, and an earlier first day has mail that was passed over.
      const scope = `${mailbox.host} ${uidValidity} ${since} `;
      const mark = await markOf(store, source, 'progress');
      const last = mark?.startsWith(scope) ? Number(mark.slice(scope.length)) : 0;
      const listed = await this.listAfter(client, last);
      const sinceMs = momentIn(ZONE, since, '00:00');
      const untilMs = performance.now() + LOOK_MS;
      for (const entry of listed) {
        const arrivedMs = new Date(entry.internalDate ?? Number.NaN).getTime();
        const isOld = arrivedMs < sinceMs;
        if (isOld && entry !== listed.at(-1)) continue;
        const at = wallClock(arrivedMs || now(), ZONE);
        const opened = !isOld && (await openMessage(mailbox, { at, ...(await this.fetch(client, entry)) }));
        await this.write(async (tx) => {
          if (opened) await takeMessage(tx, opened, now());
          await setMark(tx, source, 'progress', scope + entry.uid);
        });
        if (performance.now() > untilMs) return true;
      }
      return false;
    });
  }

  private write(work: (tx: InboxTx) => Promise<void>): Promise<void> {
    const { store, live } = this.reconciler;
    return store.transaction(async (tx) => {
      await tx.lock(['inbox-marks:mail']);
      await work(tx);
      tx.afterCommit(() => live.publish({ kind: 'inbox' }));
    });
  }

  /** The first day to read. It is noted before the first connection, so that mail which comes in an outage is read. */
  private async since(): Promise<string> {
    const { store, now, log } = this.reconciler;
    const noted = await markOf(store, this.source, 'since');
    const since = this.mailbox.since ?? noted ?? dateIn(ZONE, now());
    if (since === noted) return since;
    await this.write((tx) => setMark(tx, this.source, 'since', since));
    log.info({ mailbox: this.mailbox.user, since }, 'the mailbox is read from this day on');
    return since;
  }

  /** It asks for dates and does not search by them, as servers differ in how they search. */
  private async listAfter(client: ImapFlow, last: number): Promise<FetchMessageObject[]> {
    if (!client.mailbox || client.mailbox.exists === 0) return [];
    const wanted = { uid: true, internalDate: true, size: true };
    const listed = await client.fetchAll(`${last + 1}:*`, wanted, { uid: true }).catch((error) => {
      throw new Error(`its messages cannot be listed: ${reasonOf(error, this.mailbox)}`);
    });
    // A range that ends in `*` always has the newest message.
    return listed.filter(({ uid }) => uid > last).sort((a, b) => a.uid - b.uid);
  }

  private async fetch(client: ImapFlow, { uid, size = 0 }: FetchMessageObject): Promise<Omit<FetchedMessage, 'at'>> {
    const { mostMb } = this.mailbox;
    const isTooLarge = size > mostMb * 1024 * 1024;
    let headers: Buffer = Buffer.alloc(0);
    try {
      const part = async (name: 'headers' | 'source') => {
        const fetched = await client.fetchOne(String(uid), { [name]: true }, { uid: true });
        const bytes = fetched ? fetched[name] : undefined;
        if (!bytes?.length) throw new Error('the server sent nothing');
        return bytes;
      };
      headers = await part('headers');
      return { size, headers, source: isTooLarge ? { code: 'mail-too-large', mostMb } : await part('source') };
    } catch (error) {
      const detail = reasonOf(error, this.mailbox);
      this.stuck = { uid, tries: this.stuck.uid === uid ? this.stuck.tries + 1 : 1 };
      if (this.stuck.tries < TRIES) throw new Error(`message ${uid} cannot be fetched: ${detail}`);
      return { size, headers, source: { code: 'mail-unreadable', detail } };
    }
  }
}
