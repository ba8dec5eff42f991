import { randomBytes } from 'node:crypto';
import Database from 'better-sqlite3';
import { COMMON_TABLES_1, type CommonTables } from '../store/common-tables';
import { migrate } from '../store/migrate';
import { sqliteStore } from '../store/sqlite';
import { assemble, fragmentsOf } from './fragments';

const body = randomBytes(1_200_000);
const fragments = fragmentsOf({ topic: 'days', key: 'F1', value: body }, body).map(({ value, headers = {} }) => ({
  offset: 0n,
  key: null,
  value,
  headers: new Map(Object.entries(headers).map(([name, text]) => [name, Buffer.from(text)])),
}));

test.each([
  ['in one batch', [[0, 1, 2]]],
  ['across batches', [[0], [1], [2]]],
  [
    'out of order and repeated',
    [
      [2, 2],
      [2, 0],
      [0, 1],
    ],
  ],
])('fragments %s make their message once, and leave nothing', async (_name, batches) => {
  const file = new Database(':memory:');
  const store = sqliteStore<CommonTables>(file, file);
  await migrate(store, { service: 'test', migrations: [COMMON_TABLES_1] });
  const made: boolean[][] = [];
  for (const positions of batches) {
    const batch = positions.map((position) => fragments[position]);
    const whole = await store.transaction((tx) => assemble(tx, 'days', batch, 0));
    made.push(whole.map(({ value }) => body.equals(value)));
  }
  expect(made).toEqual([...batches.slice(1).map(() => []), [true]]);
  expect(await store.db.selectFrom('fragments').select('position').execute()).toEqual([]);
});
