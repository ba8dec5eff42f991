import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LIMITS } from '../../contracts/primitives';
import { cash, closed, opened, TUE, termsWith } from '../core/small-fund';
import { long } from '../jest/long';
import { spawnServer, twinbook } from './command';
import { ADMIN, eventually, scratchFolder } from './harness';

// The built command gives each service a thread. That it loses nothing to kill -9 is in process.test.ts.

let folder;
let server;
const serve = async (variables = {}) => {
  server = await spawnServer(['serve', '--data', folder, '--port', '0'], { TWINBOOK_ADMIN_TOKEN: ADMIN, ...variables });
  return server;
};
beforeEach(() => {
  folder = scratchFolder();
});
afterEach(async () => {
  await server.stop('SIGKILL');
  rmSync(folder, { recursive: true, force: true });
});

async function listen(url) {
  const stream = await fetch(`${url}/v1/stream`, { headers: { authorization: `Bearer ${ADMIN}` } });
  const heard = [];
  const keep = new WritableStream({ write: (bytes) => void heard.push(bytes) });
  stream.body.pipeTo(keep).catch(() => {});
  return () => Buffer.concat(heard).toString();
}

long('people and jobs write to one store at once, and the threads are seen and stopped as one process', async () => {
  const { admin, url, stop, printed } = await serve();
  const heard = await listen(url);
  const funds = Array.from({ length: 20 }, (_, index) => `F${index}`);
  await Promise.all(
    funds.map(async (fund) => {
      await admin.put(`/v1/funds/${fund}/terms`, { ...termsWith(), fund });
      const feed = [opened(), cash('C1', '5.00'), closed(TUE)].map((event) => ({ ...event, fund }));
      for (const side of ['manager', 'custodian']) {
        expect(await admin.events(side, feed)).toMatchObject({ accepted: 3 });
        await admin.put(`/v1/users/${side}-of-${fund}`, { role: 'administrator', funds: [fund] });
      }
    }),
  );
  await eventually(async () => expect(await admin.all('/v1/audit?kind=nav.published')).toHaveLength(funds.length));
  expect(await admin.all('/v1/audit?kind=user.set')).toHaveLength(2 * funds.length + 1);
  await eventually(() => expect(heard()).toContain(`"fund":"F19","date":"${TUE}"`));

  expect(await admin.events('manager', ['{'])).toMatchObject({ refused: 1 });
  const tooMany = '1\n'.repeat(LIMITS.batchEvents + 1);
  expect(
    await admin.call('POST', '/v1/books/manager/events', tooMany, { 'content-type': 'application/x-ndjson' }),
  ).toMatchObject({ status: 413, body: { code: 'batch-too-large' } });

  const metrics = await admin.get('/metrics');
  for (const service of ['manager-book', 'custodian-book', 'reconciler'])
    expect(metrics).toMatch(new RegExp(`^twinbook_close_seconds_count{service="${service}"} [1-9]\\d`, 'm'));
  expect(metrics).toMatch(/^twinbook_refused_total{.*service="manager-book".*} 1$/m);
  expect(metrics).toMatch(/^twinbook_outbox_age_seconds{/m);
  expect(metrics).toMatch(/^process_resident_memory_bytes \d/m);

  expect(await stop()).toBe(0);
  expect(printed.stderr).toBe('');
  expect(printed.stdout).not.toMatch(/"level":[56]0/);
  expect(printed.stdout).toMatch(/"msg":"stopped"}\n$/);
  expect(await twinbook(['verify', '--data', folder])).toMatchObject({ status: 0 });
});

long('the process ends, and says why, when a thread dies', async () => {
  const fault = join(folder, 'fault.cjs');
  writeFileSync(
    fault,
    `const { workerData, parentPort } = require('node:worker_threads');
    if (workerData?.data.service === 'custodian-book') parentPort.once('message', () => { throw new Error('a planted fault'); });`,
  );
  const { exited, printed } = await serve({ NODE_OPTIONS: `--require "${fault}"` });
  expect(await exited).toEqual([2, null]);
  expect(printed.stderr).toContain('the thread of the custodian-book died: a planted fault');
  expect(printed.stdout).toMatch(/"level":60.*a planted fault/);
});
