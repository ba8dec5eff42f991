import { SERVICES } from '../../../shared/platform/runtime/environment';
import { copyStore, requireEmpty } from '../../../shared/platform/store/copy';
import { reconcilerEntry } from '../../reconciler/reconciler';
import { ENTRIES } from '../../server/entries';
import { BOOKS, type StoreFlags, type Stores, withStores } from './all-stores';

/** A back-up is a data folder, so it can be verified, served or restored as it is. */
export async function backup({ out, ...source }: StoreFlags & { out: string }): Promise<void> {
  const rows = await withStores(source, 'read', (from) =>
    withStores({ data: out }, 'write', (to) => copyAll(from, to)),
  );
  console.log(`Copied ${rows} rows to ${out}. Check the copy with: twinbook verify --data DIR`);
}

export async function restore({ from, newTopics, ...target }: StoreFlags & { from: string; newTopics?: boolean }) {
  const rows = await withStores({ data: from }, 'read', (source) =>
    withStores(target, 'write', async (to) => {
      const copied = await copyAll(source, to);
      await resynchronise(to, newTopics === true);
      return copied;
    }),
  );
  console.log(
    `Restored ${rows} rows from ${from}. Start the services, then send again any events that came by REST since.`,
  );
}

/**
 * Copies the reconciler first, so that no book's copy is older than it. A newer book only sends it more days,
 * but an older one would withdraw days that the reconciler already has.
 */
async function copyAll(from: Stores, to: Stores): Promise<number> {
  for (const service of SERVICES) await requireEmpty(to[service], `the ${service}'s store`);
  let rows = 0;
  for (const service of SERVICES.toReversed())
    rows += await copyStore(from[service], to[service], await ENTRIES[service]());
  return rows;
}

/** The stores were copied at slightly different moments, so each resends the messages that another may have missed. */
async function resynchronise(stores: Stores, newTopics: boolean): Promise<void> {
  const reconciler = await reconcilerEntry.upkeep(stores.reconciler);
  await reconciler.resend();
  for (const book of BOOKS) await (await book.upkeep(stores[book.service])).resend(reconciler.heldFrom(book.side));
  for (const store of newTopics ? Object.values(stores) : []) {
    await store.transaction(async ({ db }) => {
      // An offset that records lost messages is kept, because new topics do not bring those messages back.
      await db.deleteFrom('offsets').where('lost_from', 'is', null).execute();
      await db.deleteFrom('fragments').execute();
    });
  }
}
