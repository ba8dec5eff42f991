import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { closed, TUE, termsWith, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { table } from '../statements/tables';
import { spawnServer, twinbook } from './command';
import { editStore, eventually, loadSmallFund, scratchFolder, startEmbedded } from './harness';
import { bankStatement, report, send, takeOn } from './sending';

const scratch = scratchFolder();
const [before, after] = [join(scratch, 'before'), join(scratch, 'after')];
let copies = 0;
function copy() {
  const folder = join(scratch, `copy-${copies++}`);
  cpSync(after, folder, { recursive: true });
  return folder;
}

beforeAll(async () => {
  const service = await startEmbedded();
  const { admin, folder } = service;
  await loadSmallFund(admin, [takeOn()], [takeOn()], { terms: termsWith({ name: '示例一号' }), days: [] });
  await twinbook(['backup', '--data', folder, '--out', before]);
  await admin.events('manager', [closed(TUE), closed(WED)]);
  const figures = { date: TUE, shares: { 600000: [10000, 80000, 10] }, fees: {}, units: 1000000 };
  for (const bank of [1, 900000])
    await send(admin, 'use=day&book=custodian&apply=true', table({ ...figures, banks: { bank } }));
  await send(admin, 'use=evidence&apply=true', bankStatement(TUE, 900000, []));
  await twinbook(['backup', '--data', folder, '--out', after]);
  await service.stop();
});
afterAll(() => rmSync(scratch, { recursive: true }));

long('verify rebuilds the days that tables stand for', async () => {
  expect(await twinbook(['verify', '--data', after])).toMatchObject({ status: 0, stderr: '' });
});

long.each([
  "update attachments set body = x'00'",
  'delete from facts',
  "update uploads set status = 'applied'",
  'delete from uploads',
])('verify notices: %s', async (statement) => {
  const folder = copy();
  editStore(folder, 'reconciler', statement);
  const { status, stdout, stderr } = await twinbook(['verify', '--data', folder]);
  expect([status, stdout + stderr]).toEqual([1, expect.stringMatching(/upload \d of F1/)]);
});

long('a book that is restored from before an upload gets it again', async () => {
  const [mixed, restored] = [copy(), join(scratch, 'restored')];
  cpSync(join(before, 'custodian-book.sqlite'), join(mixed, 'custodian-book.sqlite'));
  await twinbook(['restore', '--from', mixed, '--data', restored]);
  const { admin, stop } = await spawnServer(['serve', '--data', restored, '--port', '0']);
  try {
    await admin.events('custodian', [closed(WED)]);
    await eventually(async () => expect((await report(admin, WED)).outcome).toBe('agreed'));
    expect((await report(admin)).notChecked).toHaveLength(3);
  } finally {
    await stop();
  }
});
