import type { Expression, Kysely, SqlBool } from 'kysely';
import type { Commits } from './commits';
import type { Memo } from './memo';

export type Row = Record<string, string | number | Buffer | null>;

/** What can be asked of a database, inside a transaction or out of one. */
export interface Reader<DB> {
  db: Kysely<DB>;
  /** `column IN values`, as one parameter however many values there are. */
  among(column: string, values: readonly string[]): Expression<SqlBool>;
  memo: Memo;
}

export interface Tx<DB> extends Reader<DB> {
  /** Holds a named lock until the transaction ends. Take several in one call, which orders them against deadlock. */
  lock(names: readonly string[], mode?: 'shared'): Promise<void>;
  tryLock(name: string): Promise<boolean>;
  /** Inserts many rows of one shape in a few round trips. */
  insert(table: keyof DB & string, rows: readonly Row[]): Promise<void>;
  afterCommit(action: () => void): void;
}

/** One service's database. `db` is for reading; every write goes through `transaction`. */
export interface Store<DB> extends Reader<DB> {
  dialect: 'sqlite' | 'postgres';
  commits: Commits;
  transaction<T>(work: (tx: Tx<DB>) => Promise<T>): Promise<T>;
  /** Reads that all see the database as it was at one moment. */
  snapshot<T>(work: (reader: Reader<DB>) => Promise<T>): Promise<T>;
  /** Runs `work` unless another process is running work of that name. */
  exclusively<T>(name: string, work: () => Promise<T>): Promise<T | undefined>;
  /** Copies SQLite's log into its file, if another connection's writes have made it long. */
  checkpoint?(): void;
  close(): Promise<void>;
}
