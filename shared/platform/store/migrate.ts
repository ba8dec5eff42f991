import { sql } from 'kysely';
import { InputError } from '../../base/input-error';
import type { Reader, Store } from './store';

/** One service's tables. Migration N is `migrations[N - 1]`; a released one is never edited. */
export interface Schema {
  service: string;
  migrations: readonly string[];
}

// Migrations are written once, with these names. A KEYED table is little more than its key.
// Text sorts by byte on both databases.
const TYPES = {
  sqlite: {
    TEXT: 'text',
    INT: 'integer',
    BYTES: 'blob',
    SERIAL: 'integer primary key autoincrement',
    KEYED: 'without rowid',
  },
  postgres: { TEXT: 'text collate "C"', INT: 'bigint', BYTES: 'bytea', SERIAL: 'bigserial primary key', KEYED: '' },
};

/** Brings a database up to date in one transaction, so that it is safe for many instances to start at once. */
export async function migrate<DB>(store: Store<DB>, schema: Schema): Promise<void> {
  const types = TYPES[store.dialect];
  await store.transaction(async (tx) => {
    await tx.lock(['migrations']);
    await sql`create table if not exists migrations (version integer primary key, service text not null)`.execute(
      tx.db,
    );
    const applied = await appliedVersion(tx, schema);
    for (const [index, migration] of schema.migrations.entries()) {
      if (index < applied) continue;
      const script = migration.replace(
        /\b(TEXT|INT|BYTES|SERIAL|KEYED)\b/g,
        (name) => types[name as keyof typeof types],
      );
      for (const statement of script.split(';')) if (statement.trim()) await sql.raw(statement).execute(tx.db);
      await sql`insert into migrations values (${index + 1}, ${schema.service})`.execute(tx.db);
    }
  });
}

/** The database's format version. Throws if it belongs to another service or to a newer release. */
export async function appliedVersion<DB>({ db }: Reader<DB>, { service, migrations }: Schema): Promise<number> {
  const { rows } = await sql<{ version: number; service: string }>`select * from migrations order by version`.execute(
    db,
  );
  const { version = 0, service: owner = service } = rows.at(-1) ?? {};
  if (owner !== service) {
    throw new InputError(
      'database-taken',
      `this database is the ${owner}'s; give the ${service} a database of its own`,
    );
  }
  if (version > migrations.length) {
    const formats = `format ${version}, and this release reads up to ${migrations.length}`;
    throw new InputError('database-newer', `the ${service}'s database has ${formats}; upgrade Twinbook`);
  }
  return version;
}
