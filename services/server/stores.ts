import { join } from 'node:path';
import type { ServiceName } from '../../shared/platform/runtime/environment';
import type { CommonTables } from '../../shared/platform/store/common-tables';
import type { SqliteOptions } from '../../shared/platform/store/sqlite';
import type { Store } from '../../shared/platform/store/store';

export const sqliteFile = (folder: string, service: ServiceName): string => join(folder, `${service}.sqlite`);

/** Each driver is loaded only when it is used, so that the cluster never needs SQLite's native code. */
export async function openEmbedded(
  folder: string,
  service: ServiceName,
  options?: SqliteOptions,
): Promise<Store<CommonTables>> {
  return (await import('../../shared/platform/store/sqlite.js')).openSqlite(sqliteFile(folder, service), options);
}

export async function openDatabase(
  url: string,
  onError: (error: Error) => void = () => {},
): Promise<Store<CommonTables>> {
  return (await import('../../shared/platform/store/postgres.js')).openPostgres(url, onError);
}
