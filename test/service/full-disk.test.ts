import { execFileSync } from 'node:child_process';
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { runBooks } from '../core/run-books';
import { cash, closed, opened, TUE, termsWith } from '../core/small-fund';
import { long } from '../jest/long';
import { spawnServer, twinbook } from './command';
import { eventually, figuresOf, ndjson, scratchFolder, startEmbedded } from './harness';

const terms = termsWith();
const takeOn = opened();
const movements = Array.from({ length: 600 }, (_, index) => cash(`I${index}`, `${index + 1}.00`));
const closing = closed(TUE);
const DAY = `/v1/funds/F1/days/${TUE}`;
const NO_ROOM = { status: 503, body: { status: 'not-ready', down: ['disk space (manager-book)'] } };

const send = (admin, side, events) =>
  admin.call('POST', `/v1/books/${side}/events`, ndjson(events), { 'content-type': 'application/x-ndjson' });
const eventsIn = async (admin, side) => (await admin.all(`/v1/books/${side}/funds`))[0].events;

async function takeFundOn(admin) {
  await admin.put('/v1/funds/F1/terms', terms);
  for (const side of ['manager', 'custodian']) await admin.events(side, [takeOn]);
}

async function expectAsReplay(admin) {
  const manager = [takeOn, ...movements, closing];
  const { last } = await runBooks({ terms, manager, custodian: [takeOn, closing] });
  expect(figuresOf(await eventually(() => admin.get(DAY)))).toEqual(figuresOf(last));
}

describe("at SQLite's page limit", () => {
  let service;
  beforeEach(async () => {
    service = await startEmbedded();
    await takeFundOn(service.admin);
  });
  afterEach(() => service.stop());

  /** A limit below the file's size stands for its size, so that it cannot grow. */
  const limitPages = (name, pages) =>
    service.services
      .find((each) => each.name === name)
      .store.transaction(({ db }) => sql.raw(`pragma max_page_count = ${pages}`).execute(db));

  test('a book refuses a batch whole, goes on answering, and takes it once there is room', async () => {
    const { admin } = service;
    await limitPages('manager-book', 1);
    expect(await send(admin, 'manager', movements)).toMatchObject({
      status: 507,
      body: { code: 'disk-full', detail: expect.stringContaining('nothing of this request was stored') },
    });
    expect(await eventsIn(admin, 'manager')).toBe(1);
    expect(await admin.call('GET', '/readyz')).toMatchObject(NO_ROOM);

    await limitPages('manager-book', 1e9);
    expect(await admin.get('/readyz')).toEqual({ status: 'ready', down: [] });
    expect(await admin.events('manager', [...movements, closing])).toMatchObject({ accepted: 601, duplicate: 0 });
    await admin.events('custodian', [closing]);
    await expectAsReplay(admin);
  });

  long("a closed day waits in the book's outbox while the reconciler is full, and is then published once", async () => {
    const { admin } = service;
    await admin.events('custodian', [closing]);
    await limitPages('reconciler', 1);
    // This waits for the relay to come to rest, which it does only once there is room.
    const sending = admin.events('manager', [...movements, closing]);
    const { db } = service.services.find(({ name }) => name === 'manager-book').store;
    await eventually(async () => expect(await db.selectFrom('outbox').select('id').execute()).toHaveLength(2));
    expect((await admin.call('GET', DAY)).status).toBe(404);

    await limitPages('reconciler', 1e9);
    expect(await sending).toMatchObject({ accepted: 601 });
    await expectAsReplay(admin);
    await service.advance(6 * 3_600_000);
    expect(await admin.all('/v1/audit?kind=nav.published')).toHaveLength(1);
  });
});

// The system refuses the write itself, as under a quota. Only Linux can set that limit on a running process.
(process.platform === 'linux' ? long : test.skip)(
  'a process whose files may not grow says so, loses nothing to kill -9, and needs no restart once they may',
  async () => {
    const folder = scratchFolder();
    const serve = () => spawnServer(['serve', '--data', folder, '--port', '0']);
    let server = await serve();
    const limitFiles = (bytes) => execFileSync('prlimit', ['--pid', String(server.pid), `--fsize=${bytes}:`]);
    const fillUp = async (events) => {
      limitFiles(statSync(join(folder, 'manager-book.sqlite-wal')).size + 10_000);
      expect(await send(server.admin, 'manager', events)).toMatchObject({ status: 507, body: { code: 'disk-full' } });
    };
    try {
      await takeFundOn(server.admin);
      await fillUp(movements);
      await server.stop('SIGKILL');
      server = await serve();
      expect(await eventsIn(server.admin, 'manager')).toBe(1);

      await fillUp(movements);
      // The limit is the process's, so another service may have met it too.
      const { status, body } = await server.admin.call('GET', '/readyz');
      expect([status, body.down]).toEqual([503, expect.arrayContaining(NO_ROOM.body.down)]);
      limitFiles('unlimited');
      await eventually(() => server.admin.get('/readyz'));
      expect(await server.admin.events('manager', [...movements, closing])).toMatchObject({ accepted: 601 });
      await server.admin.events('custodian', [closing]);
      await expectAsReplay(server.admin);
      expect(await twinbook(['verify', '--data', folder])).toMatchObject({ status: 0 });
    } finally {
      await server.stop('SIGKILL');
      rmSync(folder, { recursive: true, force: true });
    }
  },
);
