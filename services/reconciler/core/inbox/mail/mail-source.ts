import type { InboxMailbox } from '../../context/inbox-settings';
import type { Reconciler } from '../../context/reconciler';
import type { InboxSource } from '../source';
import type { MailReader } from './reader';

/** Short enough that the alert is renewed before it ends by itself. */
const LONGEST_PAUSE_MS = 4 * 60_000;

/** A mailbox, which is left as it is. The pause doubles with each failure, as providers lock out those who insist. */
export function mailSource(reconciler: Reconciler, mailbox: InboxMailbox): InboxSource {
  let reader: MailReader | undefined;
  let failed: { times: number; error: unknown } | undefined;

  async function look(): Promise<boolean> {
    try {
      // The mail libraries are loaded only by a service that has a mailbox.
      reader ??= new (await import('./reader.js')).MailReader(reconciler, mailbox);
      const more = await reader.look();
      failed = undefined;
      return more;
    } catch (error) {
      failed = { times: (failed?.times ?? 0) + 1, error };
      throw error;
    }
  }

  return {
    name: `the mailbox ${mailbox.user}`,
    get everyMs() {
      return Math.min(mailbox.everyMs * 2 ** (failed?.times ?? 0), LONGEST_PAUSE_MS);
    },
    async look() {
      const more = await reconciler.store.exclusively('inbox-mail', look);
      // That another instance has its turn does not show that this one's trouble is over.
      if (more === undefined && failed) throw failed.error;
      return more ?? false;
    },
  };
}
