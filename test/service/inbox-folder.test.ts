import {
  appendFileSync,
  existsSync,
  renameSync,
  rmSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { FILE_LIMITS } from '../../contracts/files/statements';
import { termsOf } from '../../services/cli/demo/tables/model';
import { tableOf } from '../../services/cli/demo/tables/table';
import { long } from '../jest/long';
import { spawnServer, twinbook } from './command';
import { ADMIN, eventually, readStore, scratchFolder } from './harness';
import { daysFor, dropInto, fileFor, repriced, startInbox } from './inbox-rig';

describe('a folder', () => {
  let rig: Awaited<ReturnType<typeof startInbox>>;
  beforeAll(async () => {
    rig = await startInbox();
    await eventually(() => expect(existsSync(join(rig.inbox, 'custodian'))).toBe(true));
  });
  afterAll(() => rig.stop());
  const names = async () => (await rig.admin.all('/v1/inbox/files')).map(({ name }) => name);

  test('gives its files to the books, from subfolders too, and skips temporary files and links', async () => {
    const [thu, fri] = daysFor();
    await rig.addFund(thu);
    const outside = join(rig.inbox, 'outside');
    dropInto(outside, 'private.csv', tableOf(repriced(fri)));
    symlinkSync(outside, join(rig.inbox, 'manager/linked'));
    symlinkSync(join(outside, 'private.csv'), join(rig.inbox, 'manager/link.csv'));
    for (const name of ['~$a.xlsx', 'a.csv.part', 'a.tmp', '.hidden/a.csv']) rig.drop(`manager/${name}`, 'unfinished');
    rig.drop('manager/2025/03/fri.csv', fileFor('manager', fri));
    rig.drop('manager/thu.csv', fileFor('manager', thu));
    rig.drop('custodian/thu.csv', fileFor('custodian', thu));
    writeFileSync(
      Buffer.concat([Buffer.from(`${rig.inbox}/custodian/`), iconv.encode('周五.csv', 'gbk')]),
      tableOf(fri),
    );

    await rig.taken('thu.csv', 2);
    await rig.taken('周五.csv');
    expect(await rig.taken('fri.csv')).toMatchObject([{ origin: 'manager/2025/03/', receivedFrom: '(folder)' }]);
    expect((await rig.report(fri)).bridge.difference).toBe('0.00');
    expect((await names()).sort()).toEqual(['fri.csv', 'thu.csv', 'thu.csv', '周五.csv']);
  });

  test('a file that was cut short is superseded by the whole, and one that is written over is a correction', async () => {
    const [thu] = daysFor();
    await rig.addFund(thu);
    const whole = tableOf(thu, { format: 'xlsx' });
    rig.drop('manager/slow.xlsx', whole.subarray(0, 3000));
    expect(await rig.taken('slow.xlsx')).toMatchObject([{ cause: { code: 'unreadable', problem: 'file-truncated' } }]);
    appendFileSync(join(rig.inbox, 'manager/slow.xlsx'), whole.subarray(3000));
    expect(await rig.taken('slow.xlsx', 2)).toMatchObject([{ status: 'superseded' }, { status: 'placed' }]);
    rig.drop('manager/slow.xlsx', tableOf(repriced(thu), { format: 'xlsx' }));
    const [, first, second] = await rig.taken('slow.xlsx', 3);
    expect([first, second]).toMatchObject([{ status: 'superseded' }, { status: 'placed', use: 'take-on' }]);
  });

  long('after a restart it takes only what has changed, and of two versions the later written stands', async () => {
    const [thu] = daysFor();
    await rig.addFund(thu);
    const before = await names();
    await rig.service.restart(() => {
      utimesSync(join(rig.inbox, 'manager/thu.csv'), 1000, 1000);
      rig.drop('manager/a-corrected.csv', tableOf(repriced(thu)));
      rig.drop('manager/b-first.csv', tableOf(thu));
      utimesSync(join(rig.inbox, 'manager/b-first.csv'), 2000, 2000);
    });
    expect(await rig.taken('b-first.csv')).toMatchObject([{ status: 'superseded' }]);
    expect(await names()).toEqual(['a-corrected.csv', 'b-first.csv', ...before]);
  });

  long('a file that is too large is listed, and not kept', async () => {
    rig.drop('manager/huge.xls', '');
    truncateSync(join(rig.inbox, 'manager/huge.xls'), FILE_LIMITS.bytes + 1);
    expect(await rig.taken('huge.xls')).toMatchObject([{ sha256: '', cause: { problem: 'file-too-large' } }]);
  });

  long('alerts while it is gone, and catches up when it is back', async () => {
    const expectDown = (count) =>
      eventually(async () => {
        const alerts = await rig.admin.all('/v1/alerts?status=firing');
        expect(alerts.filter(({ reasons }) => reasons.includes('inbox-unreachable'))).toHaveLength(count);
        expect(await rig.admin.get('/metrics')).toContain(`twinbook_inbox_sources_down ${count}`);
      });
    renameSync(join(rig.inbox, 'custodian'), join(rig.inbox, 'away'));
    await expectDown(1);
    await rig.service.restart();
    await expectDown(1);
    expect((await rig.admin.get('/v1/overview')).inbox.sourcesDown).toMatchObject([
      { reason: expect.stringContaining('ENOENT') },
    ]);
    rig.drop('away/meanwhile.csv', 'nothing');
    renameSync(join(rig.inbox, 'away'), join(rig.inbox, 'custodian'));
    await expectDown(0);
    await rig.taken('meanwhile.csv');
    await rig.taken('周五.csv');
  });
});

long(
  'kill -9 in mid-evening loses no file, and places none twice',
  async () => {
    const folder = scratchFolder();
    const [data, inbox] = [join(folder, 'data'), join(folder, 'inbox')];
    const variables = { TWINBOOK_ADMIN_TOKEN: ADMIN, TWINBOOK_INBOX_QUIET_MS: '100' };
    const serve = () => spawnServer(['serve', '--data', data, '--inbox', inbox, '--port', '0'], variables);
    const count = (from) => readStore(data, 'reconciler', `select count(*) as n from ${from}`)[0].n;
    const funds = Array.from({ length: 40 }, () => daysFor().slice(0, 3));
    let server = await serve();
    try {
      for (const [fund] of funds) await server.admin.put(`/v1/funds/${fund.code}/terms`, termsOf(fund));
      for (const day of funds.flat().reverse())
        for (const side of ['manager', 'custodian'])
          dropInto(inbox, `${side}/${day.code} ${day.date}.csv`, fileFor(side, day));

      const placedAtKills = [];
      for (const reached of ['inbox_files', 'uploads', 'uploads where id > 90']) {
        await eventually(() => expect(count(reached)).toBeGreaterThan(0), 90_000);
        await server.stop('SIGKILL');
        placedAtKills.push(count("inbox_files where status = 'placed'"));
        server = await serve();
      }
      expect(placedAtKills[1]).toBeLessThan(240);

      for (const day of funds.flatMap((days) => days.slice(1)))
        await eventually(async () => {
          const report = await server.admin.get(`/v1/funds/${day.code}/days/${day.date}`);
          expect(report).toMatchObject({ stale: false, bridge: { difference: '0.00' } });
        }, 90_000);
      expect((await server.admin.all('/v1/inbox/files')).map(({ status }) => status)).toEqual(
        Array(240).fill('placed'),
      );
      expect([count("uploads where status = 'applied'"), count('uploads where rounds > 1')]).toEqual([240, 0]);
      await server.stop();
      expect(await twinbook(['verify', '--data', data])).toMatchObject({ status: 0 });
    } finally {
      await server.stop('SIGKILL');
      rmSync(folder, { recursive: true });
    }
  },
  300_000,
);

long('a book takes no inbox', async () => {
  const answer = await twinbook(['serve', '--service', 'manager-book', '--inbox', 'folder']);
  expect(answer).toMatchObject({ status: 2, stderr: expect.stringContaining('--service reconciler') });
});
