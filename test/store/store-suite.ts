import { setTimeout } from 'node:timers/promises';
import { sql } from 'kysely';
import { reconcilerEntry } from '../../services/reconciler/reconciler';
import { BOOK_MIGRATIONS } from '../../shared/book/storage/tables';
import { enqueue, relay } from '../../shared/platform/bus/outbox';
import { COMMON_TABLES_1 } from '../../shared/platform/store/common-tables';
import { appliedVersion, migrate } from '../../shared/platform/store/migrate';

const FIRST = `${COMMON_TABLES_1} create table things (name TEXT primary key, size INT, body BYTES)`;
const schemaOf = (...later) => ({ service: 'test', migrations: [FIRST, ...later] });
const thing = (name, size = null, body = null) => ({ name, size, body });
const thingsIn = ({ db }) => db.selectFrom('things').selectAll().orderBy('name').execute();

/**
 * What both kinds of store must do. `newDatabase` makes an empty one and returns a way to get a handle on it:
 * another process's where the kind allows several, and otherwise the same one.
 */
export function storeSuite(newDatabase) {
  let open;
  let store;
  const opened = new Set<{ close(): Promise<void> }>();
  beforeEach(async () => {
    const connect = await newDatabase();
    open = () => {
      const handle = connect();
      opened.add(handle);
      return handle;
    };
    store = open();
  });
  afterEach(async () => {
    for (const handle of opened) await handle.close();
    opened.clear();
  });

  describe('migrations', () => {
    test.each([reconcilerEntry, { service: 'manager-book', migrations: BOOK_MIGRATIONS }])(
      'four of the $service start at once',
      async (schema) => {
        await Promise.all([store, open(), open(), open()].map((each) => migrate(each, schema)));
        expect(await appliedVersion(store, schema)).toBe(schema.migrations.length);
      },
    );

    test('an upgrade keeps the rows, and the older release then refuses the database', async () => {
      await migrate(store, schemaOf());
      await store.transaction((tx) => tx.insert('things', [thing('kept')]));
      await migrate(store, schemaOf('alter table things add column colour TEXT'));
      expect(await thingsIn(store)).toEqual([{ ...thing('kept'), colour: null }]);
      await expect(migrate(store, schemaOf())).rejects.toThrow(/format 2.*reads up to 1; upgrade/);
    });

    test('one that fails leaves nothing of itself', async () => {
      await migrate(store, schemaOf());
      await expect(
        migrate(store, schemaOf('create table more (a INT); nonsense')).catch(({ message }) => message),
      ).resolves.toMatch(/syntax/);
      await migrate(store, schemaOf('create table more (a INT)'));
      expect(await appliedVersion(store, schemaOf(''))).toBe(2);
    });

    test("another service's database is refused", async () => {
      await migrate(store, schemaOf());
      await expect(migrate(store, reconcilerEntry)).rejects.toThrow(/a database of its own/);
    });
  });

  describe('rows', () => {
    beforeEach(() => migrate(store, schemaOf()));

    test('a batch of many statements comes back as it went in', async () => {
      const rows = Array.from({ length: 12_000 }, (_, index) => thing(`n${10_000 + index}`));
      rows.push(thing('z "{a,b}" \\ \'基金\' 😀', Number.MAX_SAFE_INTEGER, Buffer.from([0, 92, 34, 255])));
      rows.unshift(thing('NULL', -1, Buffer.alloc(0)));
      await store.transaction((tx) => tx.insert('things', rows));
      const hex = (list) => list.map((row) => ({ ...row, body: row.body?.toString('hex') }));
      expect(hex(await thingsIn(store))).toEqual(hex(rows));
      const wanted = [...rows.map(({ name }) => name).slice(2), 'absent'];
      expect(
        await store.db.selectFrom('things').select('name').where(store.among('name', wanted)).execute(),
      ).toHaveLength(rows.length - 2);
    });

    test('text sorts by code point', async () => {
      const names = ['A', 'B', '_', 'a', 'a b', 'ab', 'é', '基', '～', '😀'];
      await store.transaction((tx) =>
        tx.insert(
          'things',
          names.toReversed().map((name) => thing(name)),
        ),
      );
      expect((await thingsIn(store)).map(({ name }) => name)).toEqual(names);
    });

    test('a transaction is unseen until it commits, and one that fails leaves no row, message or action', async () => {
      const action = jest.fn();
      const failing = store.transaction(async (tx) => {
        await tx.insert('things', [thing('a')]);
        await enqueue(tx, [{ topic: 'navs', key: 'F1', value: 1 }], 0);
        tx.afterCommit(action);
        expect(await thingsIn(store)).toEqual([]);
        await tx.insert('things', [thing('a')]);
      });
      await expect(failing.catch(({ message }) => message)).resolves.toMatch(/unique/i);
      expect(await thingsIn(store)).toEqual([]);
      expect(await relay(store, ['navs'], action)).toBe(false);
      expect(action).not.toHaveBeenCalled();
    });

    test('a snapshot does not see a later commit', async () => {
      const seen = await store.snapshot(async (reader) => {
        await thingsIn(reader);
        await store.transaction((tx) => tx.insert('things', [thing('late')]));
        return thingsIn(reader);
      });
      expect([seen, await thingsIn(store)]).toEqual([[], [thing('late')]]);
    });

    test('a snapshot holds up no other read', async () => {
      expect(await store.snapshot(() => thingsIn(store))).toEqual([]);
    });

    test('a commit names the tables that it may have given work', async () => {
      const named = [];
      store.commits.on('commit', (tables) => named.push(tables));
      await store.transaction((tx) => tx.insert('things', [thing('a')]));
      await store.transaction((tx) => enqueue(tx, [{ topic: 'navs', key: 'F1', value: 1 }], 0));
      await store.transaction(({ db }) => db.updateTable('things').set({ name: 'b' }).execute());
      await store.transaction(({ db }) => db.deleteFrom('things').execute());
      expect(named).toEqual([['things'], ['outbox'], ['things']]);
    });

    test('locks asked for in opposite orders lose no update and never deadlock', async () => {
      await store.transaction((tx) => tx.insert('things', [thing('count', 0)]));
      const names = Array.from({ length: 50 }, (_, index) => `fund:F${index}`);
      const handles = [store, open()];
      const count = (index) =>
        handles[index % 2].transaction(async (tx) => {
          await tx.lock(index % 2 ? names : names.toReversed());
          const [{ size }] = await thingsIn(tx);
          await setTimeout(2);
          await sql`update things set size = ${size + 1}`.execute(tx.db);
        });
      await Promise.all(Array.from({ length: 20 }, (_, index) => count(index)));
      expect(await thingsIn(store)).toEqual([thing('count', 20)]);
    });

    test('the outbox keeps what could not be sent, and then sends only the topics asked for, in order', async () => {
      const values = Array.from({ length: 1200 }, (_, index) => index);
      const messages = values.map((value) => ({ topic: 'navs' as const, key: 'F1', value }));
      await store.transaction((tx) => enqueue(tx, [{ topic: 'breaks', key: 'F1', value: -1 }, ...messages], 0));
      await expect(relay(store, ['navs'], () => Promise.reject(new Error('down')))).rejects.toThrow('down');
      const sent = [];
      const send = async (batch) => void sent.push(...batch.map(({ body }) => Number(body)));
      while (await relay(store, ['navs'], send));
      expect(sent).toEqual(values);
      expect(await store.db.selectFrom('outbox').select('topic').execute()).toEqual([{ topic: 'breaks' }]);
    });
  });
}
