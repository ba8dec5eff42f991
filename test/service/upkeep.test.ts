import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buy, cancelled, cash, closed, FRI, priced, THU, TUE, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { spawnServer, twinbook } from './command';
import { ADMIN, at, editStore, eventually, loadSmallFund, scratchFolder, startEmbedded } from './harness';

const scratch = scratchFolder();
const backup = join(scratch, 'backup');
const heads = join(scratch, 'heads.json');
let service;
let copies = 0;
const copyOfBackup = () => {
  const folder = join(scratch, `copy-${copies++}`);
  cpSync(backup, folder, { recursive: true });
  return folder;
};

beforeAll(async () => {
  service = await startEmbedded({ nowMs: at('2025-06-03', '10:00') });
  const { admin } = service;
  const operator = await admin.addUser('desk', 'manager-operator');
  await loadSmallFund(admin, [buy('T1', 1000, '9.00', { id: 'trade' }), cash('I1', '500.00', { id: 'stray' })], [], {
    days: [TUE, WED],
  });
  const change = {
    kind: 'correction',
    book: 'manager',
    events: [cancelled('stray', { id: 'fix' })],
    reason: 'not ours',
  };
  await operator.post(`/v1/approvals/${(await admin.post('/v1/funds/F1/approvals', change)).id}/approve`);
  await admin.events('custodian', [priced({ BBB: '1.00' }, { fund: undefined, date: THU })]);
  const [{ id, revision }] = await admin.all('/v1/breaks?root=true');
  await admin.post(`/v1/breaks/${id}/attachments?name=note&revision=${revision}`, 'a note');
  expect(await twinbook(['backup', '--data', service.folder, '--out', backup])).toMatchObject({ status: 0 });
  writeFileSync(heads, (await twinbook(['verify', '--data', service.folder, '--json'])).stdout);
});
afterAll(async () => {
  await service.stop();
  rmSync(scratch, { recursive: true });
});

describe('verify', () => {
  test('finds a back-up intact, with the heads that were kept', async () => {
    expect(await twinbook(['verify', '--data', backup, '--heads', heads])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Intact: 5 chains recomputed, 6 closed days rebuilt, 5 earlier heads found.'),
    });
  });

  long.each([
    [
      'manager-book',
      'update event_blocks set received_at = 1 where seq = 2',
      `record 2, trade.executed of ${TUE}, does`,
    ],
    ['manager-book', "update event_blocks set body = x'00' where seq = 2", 'record 2, trade.executed'],
    ['manager-book', `update event_blocks set date = '${THU}' where seq = 2`, 'event "trade", is not indexed'],
    ['manager-book', "delete from event_ids where id = 'trade'", 'event "trade", is not indexed'],
    ['manager-book', "insert into event_ids values ('F1', 'next', 2)", '7 ids are indexed for 6 events'],
    ['manager-book', 'delete from event_blocks where seq = 3', 'record 3 is missing'],
    ['manager-book', 'delete from event_blocks where seq = 6; delete from links', 'the chain ends at record 5'],
    ['manager-book', 'update links set target_date = null', 'the correction "fix" is filed under another date'],
    [
      'manager-book',
      `insert into links values ('F1', 'fix', 'replaces', 'trade', '${TUE}')`,
      'no event says that "fix" replaces "trade"',
    ],
    ['manager-book', 'update days set state = activity where stands = 0', `F1 ${TUE}, version 1, does not match`],
    [
      'custodian-book',
      `update days set net_assets = '1.00' where date = '${WED}'`,
      `F1 ${WED}, version 1, is not filed as its content says`,
    ],
    [
      'custodian-book',
      `update settings set value = replace(value, '"custody":"0"', '"custody":"0.1"')`,
      'was closed under other terms than the book now holds',
    ],
    [
      'reconciler',
      "update audit set detail = replace(detail, '1.0015', '1.0000') where kind = 'nav.published'",
      `nav.published ${TUE}, does not match`,
    ],
    [
      'reconciler',
      "update audit set actor = 'admin' where kind = 'approval.approved'",
      'approval.approved manager, does not match',
    ],
    [
      'reconciler',
      "update days set published = replace(published, '1.0015', '1.0000')",
      `the publication of F1 ${TUE}`,
    ],
    ['reconciler', "update days set report_outcome = 'agreed'", `the outcome of F1 ${TUE}`],
    ['reconciler', 'update reports set body = matches where version = 2', `the report of F1 ${TUE}, version 2`],
    ['reconciler', "update approvals set status = 'waiting'", 'approval 1 is not as'],
    [
      'reconciler',
      "update settings set value = replace(value, 'manager-operator', 'administrator')",
      'the setting user desk',
    ],
    ['reconciler', "update attachments set body = x'00'", 'the file attached'],
  ])('names the record after, in the %s: %s', async (store, statement, named) => {
    const folder = copyOfBackup();
    editStore(folder, store, statement);
    expect(await twinbook(['verify', '--data', folder])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(named),
    });
  });

  long('only a kept head shows a chain that was cut short', async () => {
    const folder = copyOfBackup();
    editStore(folder, 'reconciler', "delete from audit where kind = 'break.attach'");
    expect((await twinbook(['verify', '--data', folder])).status).toBe(0);
    expect(await twinbook(['verify', '--data', folder, '--heads', heads])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('is not the head that was kept'),
    });
  });

  long('refuses a folder that is not a data folder', async () => {
    expect(await twinbook(['verify', '--data', scratch])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('not a Twinbook data folder'),
    });
  });
});

test("a day's dossier has both books' events as they were sent, voided ones and market prices included", async () => {
  await service.admin.events('manager', [priced({ AAA: '10.00' }, { id: 'market', fund: undefined, date: FRI })]);
  for (const side of ['manager', 'custodian']) await service.admin.events(side, [closed(THU), closed(FRI)]);
  const dossier = (date) => twinbook(['dossier', 'F1', date, '--url', service.url], { TWINBOOK_TOKEN: ADMIN });
  const idsOn = async (date) => JSON.parse((await dossier(date)).stdout).events.manager.map(({ event }) => event.id);
  expect(await idsOn(TUE)).toEqual(expect.arrayContaining(['trade', 'stray', 'fix']));
  expect(await idsOn(FRI)).toEqual([expect.any(String), 'market']);
  expect(await dossier('2025-03-08')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('neither reported nor due'),
  });
});

describe('restore', () => {
  long('gives the same answers, and goes on even if the stores were copied at different moments', async () => {
    const before = await service.admin.get(`/v1/funds/F1/days/${WED}`);
    for (const side of ['manager', 'custodian']) await service.admin.events(side, [closed(THU)]);
    const later = join(scratch, 'later');
    await twinbook(['backup', '--data', service.folder, '--out', later]);
    cpSync(join(backup, 'reconciler.sqlite'), join(later, 'reconciler.sqlite'));

    const restored = join(scratch, 'restored');
    expect(await twinbook(['restore', '--from', later, '--data', restored])).toMatchObject({ status: 0 });
    const server = await spawnServer(['serve', '--data', restored, '--port', '0']);
    try {
      expect(await server.admin.get(`/v1/funds/F1/days/${WED}`)).toEqual(before);
      expect(await eventually(() => server.admin.get(`/v1/funds/F1/days/${THU}`))).toMatchObject({
        bridge: { difference: '1000.00' },
      });
      expect((await twinbook(['verify', '--data', restored, '--heads', heads])).status).toBe(0);
    } finally {
      await server.stop();
    }
  });

  long('never overwrites', async () => {
    const folder = copyOfBackup();
    for (const args of [
      ['restore', '--from', backup, '--data', folder],
      ['backup', '--data', backup, '--out', folder],
    ]) {
      expect(await twinbook(args)).toMatchObject({ status: 2, stderr: expect.stringContaining('is not empty') });
    }
  });
});
