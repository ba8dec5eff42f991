import type { Side } from '../../contracts/primitives';
import type { DifferingDay } from '../../shared/book/stored/differing-day';
import type { HeldDigests } from '../../shared/book/stored/held-digests';
import { marketsIn } from '../../shared/book/stored/market-day';
import type { Upkeep } from '../../shared/platform/service/entry';
import { Altered } from '../../shared/platform/store/chain';
import type { Store } from '../../shared/platform/store/store';
import type { Duty } from './core/context/duty';
import type { Db } from './core/context/reconciler';
import { auditChainName, verifyRecord } from './core/record/verify-reconciler';
import type { ReconcilerTables } from './core/schema/tables';
import { bookDays } from './core/storage/book-days';
import { resendAll } from './core/upkeep/resend';
import { DUTIES } from './duties';

export interface ReconcilerUpkeep extends Upkeep {
  /** Compares a book's day with the reconciler's copy, because whoever alters a day can also recompute its digest. */
  verifyAsSent(day: DifferingDay): Promise<void>;
  /** After a restore, queues all that the books may lack. */
  resend(): Promise<void>;
  heldFrom(side: Side): HeldDigests;
}

export const verifyReconciler = (reader: Db, duties: readonly Duty[] = DUTIES) => verifyRecord(reader, duties);

const digestsOf = (rows: { digest: string }[]) => new Set(rows.map(({ digest }) => digest));

export const reconcilerUpkeep = (duties: readonly Duty[], store: Store<ReconcilerTables>): ReconcilerUpkeep => ({
  verify: async () => ({ heads: await store.snapshot((reader) => verifyReconciler(reader, duties)) }),
  async hashAt(chain, seq) {
    const fund = chain.slice(chain.indexOf('/') + 1);
    if (chain !== auditChainName(fund)) return undefined;
    const entry = store.db.selectFrom('audit').select('hash').where('fund', '=', fund).where('seq', '=', seq);
    return (await entry.executeTakeFirst())?.hash;
  },
  async verifyAsSent({ book, fund, date, version, digest }) {
    const copies = await store.db
      .selectFrom('book_days')
      .select(['digest', 'version'])
      .where((eb) => eb.and({ fund, side: book, date }))
      .execute();
    if (copies.some((copy) => copy.digest === digest) || !copies.some((copy) => copy.version === version)) return;
    throw new Altered(`${book}-book: ${fund} ${date}, version ${version}, is not the day that the reconciler was sent`);
  },
  resend: () => store.transaction((tx) => resendAll(tx, Date.now, duties)),
  heldFrom: (side) => ({
    markets: async () => digestsOf(await marketsIn(store).select('digest').execute()),
    days: async (fund) => digestsOf(await bookDays(store, fund, side).select('digest').execute()),
  }),
});
