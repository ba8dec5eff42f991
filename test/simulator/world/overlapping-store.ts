import { DummyDriver, Kysely, SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely';

/** A plugin would not do, as it runs while the store's one connection for readers is held. */
const readingWith = (executeQuery) =>
  new Kysely({
    dialect: {
      createDriver: () => Object.assign(new DummyDriver(), { acquireConnection: async () => ({ executeQuery }) }),
      createAdapter: () => new SqliteAdapter(),
      createQueryCompiler: () => new SqliteQueryCompiler(),
      createIntrospector: (db) => new SqliteIntrospector(db),
    },
  });

/**
 * A store at which a step may wait while others run: after each read outside a transaction, and before and after each
 * transaction and snapshot. SQLite has one writer, whose work no reader sees before its commit. So a wait inside a
 * transaction could show nothing that a wait before or after it does not.
 */
export function overlapping(store, service, worldOf) {
  const whole = (what, begin) => async (work) => {
    const { steps } = worldOf();
    await steps.mayWait(`before a ${what}`);
    try {
      return await steps.withoutBreak(() => begin(work));
    } finally {
      await steps.mayWait(`after a ${what}`);
    }
  };
  const read = async (query) => {
    const result = await store.db.executeQuery(query);
    await worldOf().steps.mayWait('after a read');
    return result;
  };
  return {
    ...store,
    db: readingWith(read),
    transaction: whole('transaction', store.transaction),
    snapshot: whole('snapshot', store.snapshot),
    exclusively: (name, work) => worldOf().processes.exclusively(service, name, work),
  };
}
