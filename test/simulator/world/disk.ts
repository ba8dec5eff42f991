import Database from 'better-sqlite3';
import { sqliteStore } from '../../../shared/platform/store/sqlite';

/** A failure that the simulator caused. Any other error in a service fails the run. */
export class Injected extends Error {}

/** `committed` comes after a commit that has succeeded, so a failure there reports one that did not happen. */
export type Moment = 'read' | 'write' | 'commit' | 'committed';

/** One service's SQLite database, in memory, under the real store. `before` may fail any statement by throwing. */
export class Disk {
  readonly file = new Database(':memory:');
  readonly store;
  before: (moment: Moment) => void = () => {};
  private readonly statements = new Map();

  constructor() {
    const { file } = this;
    const connection = {
      prepare: (sql) => this.statements.get(sql) ?? this.prepare(sql),
      exec: (sql) => {
        if (sql === 'commit') this.before('commit');
        this.prepared(sql).run();
        if (sql === 'commit') this.before('committed');
      },
      get inTransaction() {
        return file.inTransaction;
      },
    };
    this.store = sqliteStore(connection, connection);
  }

  /** Reads behind the service's back. */
  rows(sql, ...parameters) {
    return this.prepared(sql).all(parameters);
  }

  /** Emptying the tables costs far less than making them again for each seed. */
  wipe() {
    const tables = this.rows("select name from sqlite_schema where type = 'table' and name <> 'migrations'");
    for (const { name } of tables) this.prepared(`delete from ${name}`).run();
    // What is remembered saves reads, and each read draws on the seed.
    this.store.memo.clear();
  }

  private prepared(sql) {
    return (this.statements.get(sql) ?? this.prepare(sql)).statement;
  }

  private prepare(sql) {
    // SQLite plans a statement again each time that a bare limit is bound, which costs more than these queries do.
    const statement = this.file.prepare(sql.replaceAll('limit ?', 'limit ? + 0'));
    const ends = /^(commit|rollback)$/.test(sql);
    const moment = statement.readonly ? 'read' : 'write';
    const guarded = (method) => (parameters) => {
      if (!ends) this.before(moment);
      return statement[method](parameters);
    };
    const wrapped = { statement, reader: statement.reader, all: guarded('all'), run: guarded('run') };
    this.statements.set(sql, wrapped);
    return wrapped;
  }
}
