import type { Side } from '../../../contracts/primitives';
import { sameContent } from '../../../shared/base/digest';
import type { Unlike } from '../../../shared/book/verify/verify-book';
import { Altered } from '../../../shared/platform/store/chain';
import { serviceStore } from '../../../shared/platform/store/retype';
import type { ReconcilerTables } from '../../reconciler/core/schema/tables';
import type { Stores } from './all-stores';

/** No hash chain covers a book's settings, so they are compared with the reconciler's, which its audit chain covers. */
export async function verifySettingsOf(stores: Stores, side: Side): Promise<void> {
  const settingsIn = ({ db }: Stores['reconciler']) => db.selectFrom('settings').selectAll().execute();
  const originals = new Map((await settingsIn(stores.reconciler)).map((row) => [`${row.kind} ${row.key}`, row]));
  for (const { kind, key, stamp, value } of await settingsIn(stores[`${side}-book`])) {
    const original = originals.get(`${kind} ${key}`);
    // A different stamp means that a change has not reached the book yet.
    if (original?.stamp !== stamp || sameContent(JSON.parse(original.value), JSON.parse(value))) continue;
    throw new Altered(`${side}-book: its copy of the setting ${kind} ${key} is not the reconciler's`);
  }
}

/** Compares a book's day with the reconciler's copy, because whoever alters a day can also recompute its digest. */
export async function verifyAsSent(stores: Stores, { book, fund, date, version, digest }: Unlike): Promise<void> {
  const copies = await serviceStore<ReconcilerTables>(stores.reconciler)
    .db.selectFrom('book_days')
    .select(['digest', 'version'])
    .where((eb) => eb.and({ fund, side: book, date }))
    .execute();
  if (copies.some((copy) => copy.digest === digest) || !copies.some((copy) => copy.version === version)) return;
  throw new Altered(`${book}-book: ${fund} ${date}, version ${version}, is not the day that the reconciler was sent`);
}
