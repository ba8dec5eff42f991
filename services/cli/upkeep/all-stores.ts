import { existsSync } from 'node:fs';
import { sql } from 'kysely';
import { InputError, messageOf } from '../../../shared/base/input-error';
import { SERVICES, type ServiceName } from '../../../shared/platform/runtime/environment';
import type { CommonTables } from '../../../shared/platform/store/common-tables';
import type { Store } from '../../../shared/platform/store/store';
import { custodianBook } from '../../custodian-book/custodian-book';
import { managerBook } from '../../manager-book/manager-book';
import { DATABASE_SCHEMES, VariableReader } from '../../server/environment';
import { openDatabase, openEmbedded, sqliteFile } from '../../server/stores';

export interface StoreFlags {
  data?: string;
  cluster?: boolean;
}

export type Stores = Record<ServiceName, Store<CommonTables>>;

export const BOOKS = [managerBook, custodianBook];

/** Opens the three stores of a data folder or a cluster for the length of `use`. To read, the services may be running. */
export async function withStores<T>(
  { data, cluster }: StoreFlags,
  mode: 'read' | 'write',
  use: (stores: Stores) => Promise<T>,
): Promise<T> {
  if ((data === undefined) === !cluster) throw new InputError('usage', 'give either --data DIR or --cluster');
  const unlock =
    data !== undefined && mode === 'write'
      ? (await import('../../../shared/platform/store/folder-lock.js')).lockFolder(data)
      : undefined;
  const opened: Partial<Stores> = {};
  try {
    for (const service of SERVICES) {
      if (data === undefined) opened[service] = await connect(service);
      else if (mode === 'write' || existsSync(sqliteFile(data, service)))
        opened[service] = await openEmbedded(data, service, { readonly: mode === 'read' });
      else throw new InputError('data-unusable', `${data} is not a Twinbook data folder: it has no ${service}.sqlite`);
    }
    return await use(opened as Stores);
  } finally {
    await Promise.all(Object.values(opened).map((store) => store.close()));
    unlock?.();
  }
}

async function connect(service: ServiceName): Promise<Store<CommonTables>> {
  const read = new VariableReader(process.env);
  const name = `${service.replace('-book', '').toUpperCase()}_DATABASE_URL`;
  const store = await openDatabase(read.url(name, ...DATABASE_SCHEMES) ?? read.required(name, 'for --cluster'));
  try {
    await sql`select 1`.execute(store.db);
    return store;
  } catch (error) {
    await store.close();
    throw read.fault(name, `names a database that cannot be used: ${messageOf(error)}`);
  }
}
