import { sql } from 'kysely';
import { InputError } from '../../base/input-error';
import { appliedVersion, migrate, type Schema } from './migrate';
import type { Reader, Row, Store, Tx } from './store';

/** Rows can be whole packed days, so only so many are held at once. */
const PAGE_ROWS = 200;

/** Copies one moment of a store into an empty one, of either kind, and brings the copy up to date. */
export async function copyStore<DB>(from: Store<DB>, to: Store<DB>, schema: Schema): Promise<number> {
  const version = await appliedVersion(from, schema);
  await migrate(to, { ...schema, migrations: schema.migrations.slice(0, version) });
  const copied = await from.snapshot((source) =>
    to.transaction(async (tx) => {
      let count = 0;
      for (const table of await tablesOf(tx, to.dialect)) {
        for await (const rows of (from.dialect === 'postgres' ? postgresPages : sqlitePages)(source, table)) {
          await tx.insert(table as keyof DB & string, rows);
          count += rows.length;
        }
      }
      if (to.dialect === 'postgres') await advanceSerials(tx);
      return count;
    }),
  );
  await migrate(to, schema);
  return copied;
}

export async function requireEmpty<DB>(store: Store<DB>, what: string): Promise<void> {
  for (const table of await tablesOf(store, store.dialect)) {
    const { rows } = await sql`select 1 from ${sql.table(table)} limit 1`.execute(store.db);
    if (rows.length > 0)
      throw new InputError('store-not-empty', `${what} is not empty; nothing is ever overwritten, so use a new one`);
  }
}

async function tablesOf<DB>({ db }: Reader<DB>, dialect: Store<DB>['dialect']): Promise<string[]> {
  const names =
    dialect === 'sqlite'
      ? sql<{ name: string }>`select name from sqlite_master where type = 'table' and name not like 'sqlite%'`
      : sql<{ name: string }>`select tablename as name from pg_tables where schemaname = current_schema()`;
  return (await names.execute(db)).rows.map(({ name }) => name).filter((name) => name !== 'migrations');
}

async function* postgresPages<DB>({ db }: Reader<DB>, table: string): AsyncGenerator<Row[]> {
  await sql`declare pages cursor for select * from ${sql.table(table)}`.execute(db);
  const next = async () => (await sql<Row>`fetch ${sql.lit(PAGE_ROWS)} from pages`.execute(db)).rows;
  for (let rows = await next(); rows.length > 0; rows = await next()) yield rows;
  await sql`close pages`.execute(db);
}

async function* sqlitePages<DB>({ db }: Reader<DB>, table: string): AsyncGenerator<Row[]> {
  const keyed = await sql<{ name: string }>`select name from pragma_table_info(${table})
    where pk > 0 and (select wr from pragma_table_list(${table})) order by pk`.execute(db);
  const names = keyed.rows.length > 0 ? keyed.rows.map(({ name }) => name) : ['rowid'];
  const key = sql.join(names.map((name) => sql.ref(name)));
  for (let after = sql`true`; ; ) {
    const { rows } = await sql<Row>`select json_array(${key}) as "#", * from ${sql.table(table)} where ${after}
      order by ${key} limit ${sql.lit(PAGE_ROWS)}`.execute(db);
    const last = rows.at(-1)?.['#'];
    if (last === undefined) return;
    after = sql`(${key}) > (${sql.join(JSON.parse(String(last)))})`;
    yield rows.map(({ '#': _, ...row }) => row);
  }
}

/** Rows that come with their ids leave PostgreSQL's counters at 1. */
async function advanceSerials<DB>({ db }: Tx<DB>): Promise<void> {
  const { rows } = await sql<{ name: string }>`select table_name as name from information_schema.columns
    where table_schema = current_schema() and column_name = 'id' and column_default like 'nextval%'`.execute(db);
  for (const { name } of rows) {
    await sql`select setval(pg_get_serial_sequence(${name}, 'id'), max(id)) from ${sql.table(name)}`.execute(db);
  }
}
