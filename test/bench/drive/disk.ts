import { existsSync, readdirSync, statfsSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { sum } from '../results/statistics';

/** The type numbers of tmpfs and ramfs, on which a sync costs nothing. */
const IN_MEMORY = [0x01021994, 0x858458f6];

export function temporaryFolderOnDisk(): string {
  const folder = [tmpdir(), '/var/tmp'].find((path) => existsSync(path) && !IN_MEMORY.includes(statfsSync(path).type));
  if (!folder) throw new Error('The temporary folders are in memory. Set TMPDIR to one on a disk.');
  return folder;
}

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => ({ name, stat: statSync(join(folder, name)) }))
    .filter(({ stat }) => stat.isFile());

export const bytesIn = (folder: string): number => sum(filesIn(folder).map(({ stat }) => stat.size));

const TABLE_SIZES = `
  select coalesce(tbl_name, name), sum(pgsize) from dbstat left join sqlite_schema using (name)
  where aggregate = true group by 1`;

export type Sizes = Map<string, { bytes: number; tables: Map<string, number> }>;

/** The stores in the data folder of a stopped service. A table's size includes its indexes. */
export function storesIn(folder: string): Sizes {
  const stores: Sizes = new Map();
  for (const { name, stat } of filesIn(folder)) {
    const store = /^(.*)\.(sqlite3?|db)$/.exec(name)?.[1];
    if (!store) continue;
    const database = new Database(join(folder, name));
    const tables = new Map(database.prepare<[], [string, number]>(TABLE_SIZES).raw().all());
    database.close();
    stores.set(store, { bytes: stat.size, tables });
  }
  if (stores.size === 0) throw new Error(`There is no store in ${folder}`);
  return stores;
}
