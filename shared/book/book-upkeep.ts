import type { Side } from '../../contracts/primitives';
import type { Upkeep } from '../platform/service/entry';
import type { Store } from '../platform/store/store';
import { resendAll } from './outgoing/resend';
import type { BookTables } from './storage/tables';
import type { HeldDigests } from './stored/held-digests';
import { type VerifiedBook, verifyBook } from './verify/verify-book';
import { eventChainName } from './verify/verify-events';

export interface BookUpkeep extends Upkeep {
  verify(): Promise<VerifiedBook>;
  /** After a restore, queues what the reconciler lacks. */
  resend(held: HeldDigests): Promise<void>;
}

export const bookUpkeep = (side: Side, store: Store<BookTables>): BookUpkeep => ({
  verify: () => store.snapshot((reader) => verifyBook(reader, side)),
  async hashAt(chain, seq) {
    const fund = chain.slice(chain.indexOf('/') + 1);
    if (chain !== eventChainName(side, fund)) return undefined;
    const block = store.db.selectFrom('event_blocks').select('hash').where('fund', '=', fund).where('seq', '=', seq);
    return (await block.executeTakeFirst())?.hash;
  },
  resend: (held) => store.transaction((tx) => resendAll(tx, { side, now: Date.now }, held)),
});
