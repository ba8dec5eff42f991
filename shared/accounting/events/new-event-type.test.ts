import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { long } from '../../../test/jest/long';

/** Compiles a copy of the accounting layer with one text put before another in some files. Returns those that fail. */
function failingAfter(insertions) {
  const copy = mkdtempSync(join(tmpdir(), 'twinbook-types-'));
  try {
    for (const path of ['contracts', 'shared/base', 'shared/accounting', 'tsconfig.json', 'tsconfig.base.json'])
      cpSync(path, join(copy, path), { recursive: true });
    symlinkSync(resolve('node_modules'), join(copy, 'node_modules'), 'junction');
    for (const [path, before, text] of insertions) {
      const source = readFileSync(path, 'utf8');
      expect(source).toContain(before);
      writeFileSync(join(copy, path), source.replace(before, text + before));
    }
    const tsc = resolve('node_modules/typescript/bin/tsc');
    const { stdout } = spawnSync(process.execPath, [tsc, '--noEmit'], { cwd: copy, encoding: 'utf8' });
    return [...new Set(stdout.match(/^\S+\.ts(?=\()/gm))].map((path) => basename(path)).sort();
  } finally {
    rmSync(copy, { recursive: true });
  }
}

const newType = (schema) => ['contracts/events/events.ts', '  PocketPaid,\n]);', `${schema},\n`];
const FOR_EVERY_TYPE = ['event-roles.ts', 'check-event.ts', 'market-events.ts', 'over-count.ts'];

long('a new type of record does not compile until it is checked, counted and made a record', () => {
  const failing = failingAfter([newType("fundEvent('gift.received', '', { ref: Name, amount: Amount })")]);
  expect(failing).toEqual([...FOR_EVERY_TYPE, 'records.ts'].sort());
});

test('a new type of market event does not compile until a day is valued with it and it is carried forward', () => {
  const failing = failingAfter([newType("marketEvent('curve.published', '', { points: Type.Array(Amount) })")]);
  expect(failing).toEqual([...FOR_EVERY_TYPE, 'precedence.ts', 'market.ts', 'outstanding.ts'].sort());
});
