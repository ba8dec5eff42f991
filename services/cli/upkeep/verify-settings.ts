import { sameContent } from '../../../shared/base/digest';
import type { ServiceName } from '../../../shared/platform/runtime/environment';
import { settingValueColumn } from '../../../shared/platform/settings/settings';
import { Altered } from '../../../shared/platform/store/chain';
import type { Stores } from './all-stores';

/** No hash chain covers a book's settings, so they are compared with the reconciler's, which its audit chain covers. */
export async function verifySettingsOf(stores: Stores, book: ServiceName): Promise<void> {
  const settingsIn = ({ db }: Stores['reconciler']) => db.selectFrom('settings').selectAll().execute();
  const originals = new Map((await settingsIn(stores.reconciler)).map((row) => [`${row.kind} ${row.key}`, row]));
  for (const { kind, key, stamp, value } of await settingsIn(stores[book])) {
    const original = originals.get(`${kind} ${key}`);
    // A different stamp means that a change has not reached the book yet.
    if (
      original?.stamp !== stamp ||
      sameContent(settingValueColumn.read(original.value), settingValueColumn.read(value))
    )
      continue;
    throw new Altered(`${book}: its copy of the setting ${kind} ${key} is not the reconciler's`);
  }
}
