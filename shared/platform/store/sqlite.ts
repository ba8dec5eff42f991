import { statSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { Kysely, SqliteDialect, sql } from 'kysely';
import { chunks } from '../../base/collections';
import { ThreadLock } from '../threads/thread-lock';
import { Commits, tableWritten } from './commits';
import { Memo } from './memo';
import type { Reader, Row, Store } from './store';

const ROWS_A_STATEMENT = 50;
const ROWS_BETWEEN_PAUSES = 5000;
const STATEMENTS_KEPT = 1000;
/** The write-ahead log is checkpointed at about this size. A large log saves work, as each page is copied only once. */
const LOG_PAGES = 4000;
const LOG_BYTES = 32 * 1024 * 1024;
/** The process has 18 connections, and each cache fills as history grows. The system's own cache serves them all. */
const CACHE_KB = { writer: 8000, reader: 1000 };

const among: Reader<unknown>['among'] = (column, values) =>
  sql`${sql.ref(column)} in (select value from json_each(${JSON.stringify(values)}))`;

export interface SqliteOptions {
  /** To look at a file that a running service holds. */
  readonly?: boolean;
  /** The lock that is shared with the other thread that writes to this file. */
  writeLock?: ThreadLock;
  /** Pass false to leave checkpoints of the write-ahead log to the other thread. */
  checkpoints?: boolean;
}

/** A store in one file, for one process. */
export function openSqlite<DB>(path: string, options: SqliteOptions = {}): Store<DB> {
  const { readonly = false, writeLock, checkpoints = true } = options;
  const file = new Database(path, { readonly });
  if (!readonly) {
    file.pragma('journal_mode = WAL');
    file.pragma('synchronous = FULL');
    file.pragma(`cache_size = -${CACHE_KB.writer}`);
    file.pragma(`wal_autocheckpoint = ${checkpoints ? LOG_PAGES : 0}`);
    file.pragma(`journal_size_limit = ${LOG_BYTES}`);
  }
  // Readers have a connection of their own, so that they neither wait for a long write nor see half of it.
  // Snapshots have a third, as each keeps its connection to itself until it ends.
  const forReading = () => {
    const reading = new Database(path, { readonly: true });
    reading.pragma(`cache_size = -${CACHE_KB.reader}`);
    return reading;
  };
  const store = sqliteStore<DB>(file, forReading(), forReading(), writeLock);
  const checkpoint = () => {
    const logBytes = statSync(`${path}-wal`).size;
    if (logBytes > LOG_BYTES && !file.inTransaction) file.pragma('wal_checkpoint(passive)');
  };
  return { ...store, checkpoint };
}

/** Kysely prepares every query anew, which costs about as much as running a small one. */
function reusingStatements(database: Database.Database, commits?: Commits) {
  const statements = new Map<string, { statement: Database.Statement; table?: string }>();
  return {
    close: () => database.close(),
    prepare(text: string): Database.Statement {
      let known = statements.get(text);
      if (!known) {
        // Each length of a list of values makes another statement, so the cache needs a bound.
        if (statements.size >= STATEMENTS_KEPT) statements.clear();
        known = { statement: database.prepare(text), table: tableWritten(text) };
        statements.set(text, known);
      }
      commits?.wrote(known.table);
      return known.statement;
    },
  };
}

function insertRows(writes: ReturnType<typeof reusingStatements>, table: string, rows: readonly Row[]): void {
  const columns = Object.keys(rows[0] ?? {});
  const places = `(${columns.map(() => '?')})`;
  const inserting = (count: number, all: readonly Row[]) => {
    if (all.length === 0) return;
    const insert = writes.prepare(`insert into ${table} (${columns}) values ${Array(count).fill(places)}`);
    for (const some of chunks(all, count)) insert.run(valuesOf(some, columns));
  };
  // Rows are inserted in statements of only two sizes, so that few statements are ever prepared.
  const bulk = rows.length - (rows.length % ROWS_A_STATEMENT);
  inserting(ROWS_A_STATEMENT, rows.slice(0, bulk));
  inserting(1, rows.slice(bulk));
}

function valuesOf(rows: readonly Row[], columns: readonly string[]): unknown[] {
  const values: unknown[] = [];
  for (const row of rows) for (const column of columns) values.push(row[column]);
  return values;
}

/** A store on connections that are open already. */
export function sqliteStore<DB>(
  file: Database.Database,
  readerFile: Database.Database,
  snapshotFile = readerFile,
  writeLock = new ThreadLock(),
): Store<DB> {
  const commits = new Commits();
  const memo = new Memo();
  const writes = reusingStatements(file, commits);
  const connect = (database: typeof writes) => new Kysely<DB>({ dialect: new SqliteDialect({ database }) });
  const writer = connect(writes);
  const reader = connect(reusingStatements(readerFile));
  const snapshots = snapshotFile === readerFile ? reader : connect(reusingStatements(snapshotFile));

  // Only one transaction runs at a time: Kysely serialises this thread's, and the lock those of other threads. So named
  // locks do nothing.
  const alone = <T>(work: (db: Kysely<DB>) => Promise<T>) =>
    writer.connection().execute((db) => writeLock.take(() => work(db)));

  return {
    dialect: 'sqlite',
    db: reader,
    among,
    memo,
    commits,
    transaction: (work) =>
      commits.watch((afterCommit) =>
        alone(async (db) => {
          file.exec('begin immediate');
          try {
            const result = await work({
              db,
              among,
              memo,
              afterCommit,
              lock: async () => {},
              tryLock: async () => true,
              insert: async (table, rows) => {
                for (const some of chunks(rows, ROWS_BETWEEN_PAUSES)) {
                  insertRows(writes, table, some);
                  if (some.length === ROWS_BETWEEN_PAUSES) await setImmediate();
                }
              },
            });
            file.exec('commit');
            return result;
          } finally {
            // SQLite rolls back by itself on a full disk, and a second rollback would hide that error.
            if (file.inTransaction) file.exec('rollback');
          }
        }),
      ),
    snapshot: (work) => snapshots.transaction().execute((db) => work({ db, among, memo })),
    exclusively: (_name, work) => work(),
    close: () =>
      writer.connection().execute(async () => {
        for (const each of [snapshotFile, readerFile, file]) each.close();
      }),
  };
}
