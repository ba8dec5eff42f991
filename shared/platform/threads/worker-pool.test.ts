import { execFileSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inBuild } from '../runtime/build';

const folder = realpathSync(mkdtempSync(join(tmpdir(), 'twinbook-pool-')));
afterAll(() => rmSync(folder, { recursive: true }));

const built = (path) => `require(${JSON.stringify(inBuild(path))})`;

/** Runs `work` in a process of its own, which must end by itself. A run gives its thread's id, or its error. */
function inProcess(work: string) {
  const script = join(folder, 'script.js');
  writeFileSync(
    script,
    `const { isMainThread, threadId } = require('node:worker_threads');
    const { WorkerPool } = ${built('shared/platform/threads/worker-pool.js')};
    const { InputError } = ${built('shared/base/input-error.js')};
    const deeds = {
      work: () => console.log('noise'),
      refuse: () => { throw new InputError('bad', 'refused'); },
      crash: () => null.field,
      exit: () => process.exit(3),
      spin: () => { for (;;); },
      hoard: () => { for (const kept = []; ; ) kept.push(Array(10000).fill(0.5)); },
    };
    const worker = ${built('shared/platform/threads/worker-module.js')}.defineWorker(__filename, async () => ({
      run: (deed) => (deeds[deed](), threadId),
    }));
    const run = (pool, deed, budget) =>
      pool.run(deed, { memoryMb: 32, timeoutMs: 30000, ...budget }).catch((error) => error.message);
    if (isMainThread) (async () => { ${work} })().then((result) => console.log(JSON.stringify(result)));`,
  );
  return JSON.parse(execFileSync(process.execPath, [script], { encoding: 'utf8', timeout: 25_000 }));
}

test('uses one thread for quick runs, also after a refusal, and lets the process end while it idles', () => {
  const results = inProcess(`
    const pool = new WorkerPool(worker, 2, { slowMs: 600000, idleMs: 600000 });
    return Promise.all(['work', 'refuse', ...Array(20).fill('work')].map((deed) => run(pool, deed)));`);
  expect(results.filter((result) => result !== 1)).toEqual(['refused']);
});

test('a run that passes its budget, or kills its thread, fails alone', () => {
  const results = inProcess(`
    const pool = new WorkerPool(worker, 1);
    const deeds = ['work', 'spin', 'work', 'hoard', 'work', 'exit', 'work', 'crash', 'work'];
    return Promise.all(deeds.map((deed) => run(pool, deed, deed === 'spin' && { timeoutMs: 50 })));`);
  expect(results).toEqual([
    ...[1, 'the work takes more than 0.05 seconds'],
    ...[2, 'the work takes more than 32 MB of memory'],
    ...[3, 'the thread ended with code 3 and no answer'],
    ...[4, expect.stringContaining('null'), 5],
  ]);
});

test('replaces a thread that has idled too long, or has another limit on memory', () => {
  const results = inProcess(`
    const pool = new WorkerPool(worker, 1, { slowMs: 1000, idleMs: 20 });
    const early = [await run(pool, 'work'), await run(pool, 'work')];
    await require('node:timers/promises').setTimeout(60);
    return [...early, await run(pool, 'work'), await run(pool, 'work', { memoryMb: 64 })];`);
  expect(results).toEqual([1, 1, 2, 3]);
});

test('a slow run keeps no other waiting', () => {
  const results = inProcess(`
    const pool = new WorkerPool(worker, 2, { slowMs: 20, idleMs: 600000 });
    run(pool, 'spin', { timeoutMs: 600000 });
    console.log(JSON.stringify(await Promise.all([run(pool, 'work'), run(pool, 'work')])));
    process.exit();`);
  expect(results).toEqual([2, 2]);
});
