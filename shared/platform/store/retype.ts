import type { Kysely } from 'kysely';
import type { CommonTables } from './common-tables';
import type { Reader, Store, Tx } from './store';

// Kysely's types do not let a database stand for a subset of its tables, or the reverse. These functions change only
// the type, and are the one place where that is done.

type Retyped<Handle, DB> = Handle extends { transaction: unknown }
  ? Store<DB>
  : Handle extends { lock: unknown }
    ? Tx<DB>
    : Reader<DB>;

/** A service's store, transaction or reader, typed with only the tables that every service has. */
export const commonTables = <Handle extends { db: Pick<Kysely<never>, 'introspection'> }>(handle: Handle) =>
  handle as unknown as Retyped<Handle, CommonTables>;

/** Gives a transaction its service's tables back. This is safe because a service is only ever given its own store. */
export const serviceTables = <DB extends CommonTables>(tx: Tx<CommonTables>) => tx as unknown as Tx<DB>;
export const serviceStore = <DB extends CommonTables>(store: Store<CommonTables>) => store as unknown as Store<DB>;
