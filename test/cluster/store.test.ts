import { openPostgres } from '../../shared/platform/store/postgres';
import { startPostgres } from '../stack/postgres';
import { storeSuite } from '../store/store-suite';

let postgres;
beforeAll(async () => {
  postgres = await startPostgres();
}, 180_000);
afterAll(() => postgres?.stop());

let serial = 0;
async function newDatabase() {
  const url = await postgres.createDatabase(`store${serial++}`);
  return () => openPostgres(url, () => {});
}

describe('as on SQLite', () => storeSuite(newDatabase));

test("one process's locks keep another out, and only while they are held", async () => {
  const open = await newDatabase();
  const [ours, theirs] = [open(), open()];
  const wins = (name) => theirs.transaction((tx) => tx.tryLock(name));
  await ours.transaction(async (tx) => {
    await tx.lock(['all-funds'], 'shared');
    await tx.lock(['fund:F1']);
    await theirs.transaction((other) => other.lock(['all-funds'], 'shared'));
    expect([await wins('all-funds'), await wins('fund:F1'), await wins('fund:F2')]).toEqual([false, false, true]);
  });
  expect(await wins('fund:F1')).toBe(true);
  const second = () => theirs.exclusively('outbox', async () => 'ran');
  expect([await ours.exclusively('outbox', second), await second()]).toEqual([undefined, 'ran']);
  await Promise.all([ours.close(), theirs.close()]);
});
