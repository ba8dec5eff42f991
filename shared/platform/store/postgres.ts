import { crc32 } from 'node:zlib';
import { Kysely, type LogEvent, PostgresDialect, sql } from 'kysely';
import { Pool, types } from 'pg';
import { chunks } from '../../base/collections';
import { Commits, tableWritten } from './commits';
import { Memo } from './memo';
import { arrayOf } from './postgres-array';
import type { Reader, Store } from './store';

const ROWS_A_STATEMENT = 5000;
/** Names share this many locks for each kind, so that a batch for many funds cannot exhaust the server's lock table. */
const LOCK_SLOTS = 512;

const among: Reader<unknown>['among'] = (column, values) => sql`${sql.ref(column)} = any(${arrayOf(values)})`;

/** A name is `kind` or `kind:key`. */
function lockNumber(name: string): number {
  const [kind = ''] = name.split(':', 1);
  return crc32(kind) * LOCK_SLOTS + (crc32(name) % LOCK_SLOTS);
}

export function openPostgres<DB>(url: string, onError: (error: Error) => void): Store<DB> {
  const commits = new Commits();
  const memo = new Memo();
  const noteWrite = ({ query }: LogEvent) => commits.wrote(tableWritten(query.sql));
  const connect = (max: number, log?: typeof noteWrite) => {
    const pool = new Pool({
      connectionString: url,
      max,
      connectionTimeoutMillis: 10_000,
      // So that a server which vanished without closing its connections is noticed in seconds, not hours.
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      // No bigint here is money: they are counters and milliseconds, well below 2^53.
      types: {
        getTypeParser: (oid, format) => (oid === types.builtins.INT8 ? Number : types.getTypeParser(oid, format)),
      },
    });
    // Without listeners, a server restart would throw out of an idle connection and end the process.
    pool.on('error', onError).on('connect', (client) => client.on('error', () => {}));
    return new Kysely<DB>({ dialect: new PostgresDialect({ pool }), log });
  };
  // Separate pools: reads never queue behind writers that wait for a lock, and a lock's holder can always write.
  const [reader, writer, locker] = [connect(6), connect(8, noteWrite), connect(5)];

  const tryLock = async (db: Kysely<DB>, name: string) => {
    const { rows } = await sql<{ won: boolean }>`select pg_try_advisory_xact_lock(${lockNumber(name)}) as won`.execute(
      db,
    );
    return rows[0]?.won === true;
  };

  return {
    dialect: 'postgres',
    db: reader,
    among,
    memo,
    commits,
    transaction: (work) =>
      commits.watch((afterCommit) =>
        writer.transaction().execute((db) =>
          work({
            db,
            among,
            memo,
            afterCommit,
            tryLock: (name) => tryLock(db, name),
            lock: async (names, mode) => {
              const numbers = [...new Set(names.map(lockNumber))].sort((a, b) => a - b);
              const take = sql.raw(mode === 'shared' ? 'pg_advisory_xact_lock_shared' : 'pg_advisory_xact_lock');
              if (numbers.length > 0) await sql`select ${take}(n) from unnest(${numbers}::bigint[]) n`.execute(db);
            },
            insert: async (table, rows) => {
              const columns = Object.keys(rows[0] ?? {});
              for (const chunk of chunks(rows, ROWS_A_STATEMENT)) {
                // A column of nothing but nulls has no type to give its array, and can be left out.
                const filled = columns.filter((column) => chunk.some((row) => row[column] !== null));
                const arrays = filled.map((column) => arrayOf(chunk.map((row) => row[column] ?? null)));
                await sql`insert into ${sql.table(table)} (${sql.join(filled.map((column) => sql.ref(column)))})
                  select * from unnest(${sql.join(arrays)})`.execute(db);
              }
            },
          }),
        ),
      ),
    snapshot: (work) =>
      reader
        .transaction()
        .setIsolationLevel('repeatable read')
        .execute((db) => work({ db, among, memo })),
    exclusively: (name, work) =>
      locker.transaction().execute(async (db) => ((await tryLock(db, name)) ? work() : undefined)),
    close: async () => {
      await Promise.all([reader.destroy(), writer.destroy(), locker.destroy()]);
    },
  };
}
