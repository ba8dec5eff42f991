import * as XLSX from '@e965/xlsx';
import { zipSync } from 'fflate';
import { changed, termsOf } from '../../services/cli/demo/tables/model';
import { rowsOf } from '../../services/cli/demo/tables/rows';
import { fileOf, tableOf } from '../../services/cli/demo/tables/table';
import { verifyReconciler } from '../../services/reconciler/reconciler-upkeep';
import { long } from '../jest/long';
import { at } from './harness';
import { daysFor, fileFor, postFiles, repriced, startInbox } from './inbox-rig';
import { bankStatement } from './sending';

let rig: Awaited<ReturnType<typeof startInbox>>;
beforeAll(async () => {
  rig = await startInbox({ watching: false });
});
afterAll(async () => {
  await verifyReconciler(rig.service.services[0].store);
  await rig.stop();
});

/** A new fund, which both books have taken on and valued on Friday. */
async function running(changes = {}) {
  const days = daysFor();
  await rig.addFund(days[0], changes);
  for (const side of ['manager', 'custodian'])
    await postFiles(rig.admin, side, { a: fileFor(side, days[0]), b: fileFor(side, days[1]) });
  return days;
}

const waitsFor = (code, fields = {}) => ({ status: 'waiting', cause: { code, ...fields } });
const batchOf = async ({ batch }) => (await rig.admin.all(`/v1/inbox/files?batch=${batch}`)).reverse();
const outcomeOn = async (fund) => (await rig.report(fund)).outcome;
const differenceOn = async (fund) => (await rig.report(fund)).bridge.difference;

function workbookOf(...sheets: string[][][]) {
  const book = XLSX.utils.book_new();
  for (const rows of sheets) XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet(rows));
  return XLSX.write(book, { type: 'buffer', bookType: 'xlsx' });
}

function unbalanced(fund) {
  const rows = rowsOf(fund);
  const bank = rows.find(([, name]) => name?.includes('云杉银行'));
  for (const [at, cell] of bank.entries()) if (cell === fund.cash[0].balance) bank[at] = '1.00';
  return fileOf(rows);
}

describe('tables', () => {
  long(
    'a day that only one side has sent is listed, though its deadline passed before the fund was added',
    async () => {
      const [, , mon] = daysFor();
      const own = await startInbox({ watching: false });
      try {
        await own.service.setClock(at(mon.date, '23:00'));
        const days = daysFor();
        await own.addFund(days[0]);
        for (const day of days.slice(0, 2)) await own.table('custodian', day);
        for (const day of days) await own.table('manager', day);
        const status = () => own.admin.get(`/v1/funds/${days[0].code}`);
        expect(await status()).toMatchObject({ state: 'held', day: { date: mon.date, lacks: ['custodian'] } });
        await own.table('custodian', days[2]);
        expect(await status()).toMatchObject({ state: 'agreed', day: { date: mon.date } });
      } finally {
        await own.stop();
      }
    },
  );

  long('come in any order: the take-on moves back, and the first table becomes its day', async () => {
    const [thu, fri, mon] = daysFor();
    await rig.addFund(thu);
    for (const day of [thu, fri, mon]) await rig.table('custodian', day);
    const first = await rig.table('manager', mon);
    expect(first).toMatchObject({ status: 'placed', fund: thu.code, date: mon.date, use: 'take-on' });
    for (const day of [fri, thu]) await rig.table('manager', day);

    expect([await outcomeOn(fri), await outcomeOn(mon)]).toEqual(['agreed', 'agreed']);
    const files = await rig.admin.all(`/v1/inbox/files?fund=${thu.code}&side=manager`);
    expect(files.map(({ date, status, use }) => [date, status, use])).toEqual([
      [thu.date, 'placed', 'take-on'],
      [fri.date, 'placed', 'day'],
      [mon.date, 'placed', 'day'],
    ]);
    expect(await rig.table('manager', mon)).toMatchObject({ status: 'duplicate', other: first.id });
  });

  test('a copy does nothing, a correction restates, and only a person brings the old version back', async () => {
    const [, fri] = await running();
    const { version } = await rig.report(fri);
    expect(await rig.send('custodian', tableOf(fri), 'copy of it.csv')).toMatchObject({ status: 'duplicate' });
    expect((await rig.report(fri)).version).toBe(version);

    const corrected = await rig.table('custodian', repriced(fri));
    const difference = await differenceOn(fri);
    expect(difference).not.toBe('0.00');
    const [old] = await rig.admin.all(`/v1/inbox/files?fund=${fri.code}&status=superseded`);
    expect(old).toMatchObject({ date: fri.date, other: corrected.id });

    const again = await rig.table('custodian', fri);
    expect(again).toMatchObject(waitsFor('older-version'));
    const resaved = Buffer.concat([tableOf(fri), Buffer.from('\n')]);
    expect(await rig.send('custodian', resaved)).toMatchObject(waitsFor('older-version'));
    expect(await differenceOn(fri)).toBe(difference);

    expect(await rig.place(again.id)).toMatchObject({ status: 'placed', upload: old.upload });
    expect(await differenceOn(fri)).toBe('0.00');
    expect(await rig.file(corrected.id)).toMatchObject({ status: 'superseded', other: again.id });
  });

  long('a version that has waited does not undo the one that came after it', async () => {
    const [, fri] = await running();
    const misnamed = await rig.table('custodian', { ...repriced(fri), name: '另一个名字', code: 'ZZ0001' });
    const later = await rig.table('custodian', repriced(fri, '13.00'));
    expect(await rig.place(misnamed.id, { fund: fri.code })).toMatchObject({ status: 'superseded', other: later.id });
  });

  long('of two versions that come together, the second waits', async () => {
    const [, , mon] = await running();
    const files = await batchOf(
      await postFiles(rig.admin, 'custodian', { a: tableOf(mon), b: tableOf(repriced(mon)) }),
    );
    expect(files).toMatchObject([{ status: 'placed' }, waitsFor('two-versions', { file: files[0].id })]);
  });

  test("the same file on both sides is taken, and alerts until one side's own table comes", async () => {
    const [, , mon] = await running();
    const troubles = async () => (await rig.admin.get(`/v1/funds/${mon.code}`)).troubles;
    const file = tableOf(mon);
    await rig.send('custodian', file);
    expect(await troubles()).toEqual([]);
    expect((await rig.send('manager', file)).status).toBe('placed');
    expect(await troubles()).toMatchObject([{ reasons: ['same-file'], date: mon.date }]);
    await rig.table('manager', repriced(mon));
    expect(await troubles()).toEqual([]);
    expect(await outcomeOn(mon)).not.toBe('agreed');
  });

  test('a table that fails its totals waits until it is corrected', async () => {
    const [, , mon] = await running();
    const wrong = await rig.send('custodian', unbalanced(mon));
    expect(wrong).toMatchObject({ ...waitsFor('problems'), summaryZh: expect.stringContaining('勾稽不平') });
    expect(await rig.send('custodian', unbalanced(mon))).toMatchObject({ status: 'duplicate', other: wrong.id });
    const right = await rig.table('custodian', mon);
    expect(await rig.file(wrong.id)).toMatchObject({ status: 'superseded', other: right.id });
  });

  long('a stray old table never opens a book again that events or a person took on', async () => {
    const [thu, fri] = daysFor({ classes: [{ id: 'A', units: '100.00' }] });
    const cash = [{ account: 'bank', balance: '100.00' }];
    const classes = [{ class: 'A', units: '100', netAssets: '100.00' }];
    const opened = { id: 'o', type: 'fund.opened', fund: fri.code, date: fri.date, cash, positions: [], classes };
    await rig.admin.events('manager', [opened]);
    const early = await rig.table('manager', thu);
    await rig.addFund(thu);
    await rig.service.advance(3000);
    expect(await rig.file(early.id)).toMatchObject(waitsFor('before-take-on', { takeOn: fri.date }));

    const octets = { 'content-type': 'application/octet-stream' };
    await rig.admin.post(`/v1/funds/${fri.code}/uploads?use=take-on&book=custodian&apply=true`, tableOf(fri), octets);
    const stray = await rig.table('custodian', thu);
    expect(stray).toMatchObject(waitsFor('before-take-on'));
    expect(await rig.place(stray.id)).toMatchObject(waitsFor('before-take-on'));
    expect(await rig.place(stray.id, { use: 'take-on' })).toMatchObject({ status: 'placed', use: 'take-on' });
  });

  long(
    "a workbook is placed table by table, and its original is kept from those who lack one table's fund",
    async () => {
      const [ours, theirs] = [daysFor(), daysFor()];
      for (const [fund] of [ours, theirs]) await rig.addFund(fund);
      const book = workbookOf(...[ours[2], ours[1], theirs[0], ours[0]].map((fund) => rowsOf(fund)));
      const [whole, ...parts] = await batchOf(await postFiles(rig.admin, 'manager', { 'all.xlsx': book }));
      expect(whole.status).toBe('opened');
      expect(parts.map(({ fund, status, use }) => [fund, status, use])).toEqual([
        [ours[0].code, 'placed', 'day'],
        [ours[0].code, 'placed', 'day'],
        [theirs[0].code, 'placed', 'take-on'],
        [ours[0].code, 'placed', 'take-on'],
      ]);
      const reader = await rig.admin.addUser('one-fund', 'read-only', [ours[0].code]);
      expect((await reader.all('/v1/inbox/files')).map(({ fund }) => fund)).toEqual(Array(3).fill(ours[0].code));
      for (const path of [`inbox/files/${parts[0].id}`, `funds/${ours[0].code}/uploads/${parts[0].upload}`]) {
        expect((await reader.call('GET', `/v1/${path}/original`)).status).toBe(403);
        expect((await rig.admin.call('GET', `/v1/${path}/original`)).bytes).toEqual(book);
      }
      expect((await reader.call('GET', `/v1/inbox/files/${whole.id}`)).status).toBe(403);
      for (const day of ours.slice(0, 2)) await rig.table('custodian', day);
      const dossier = `/v1/funds/${ours[1].code}/days/${ours[1].date}/dossier`;
      const originals = async (client) => (await client.get(dossier)).attachments.map(({ digest }) => digest);
      expect(await originals(rig.admin)).toContain(whole.sha256);
      expect(await originals(reader)).not.toContain(whole.sha256);
    },
  );
});

test('an archive is opened, and what is broken in it waits by itself', async () => {
  const [thu, fri] = daysFor();
  await rig.addFund(thu);
  const inner = zipSync({ 'fri.xlsx': tableOf(fri, { format: 'xlsx' }) });
  const archive = zipSync({ '估值表/thu.csv': tableOf(thu), 'more.zip': inner, 'cut.zip': inner.subarray(0, 200) });
  const receipt = await rig.admin.post('/v1/inbox/manager?name=evening.zip', Buffer.from(archive), {
    'content-type': 'application/zip',
  });
  expect(await batchOf(receipt)).toMatchObject([
    { name: 'evening.zip', status: 'opened' },
    { name: 'thu.csv', status: 'placed', parent: receipt.batch, origin: expect.stringMatching(/evening.zip\/估值表$/) },
    { name: 'fri.xlsx', status: 'placed' },
    { name: 'cut.zip', ...waitsFor('unreadable', { problem: 'file-truncated' }) },
  ]);
});

long('a statement finds its fund by account, and is evidence', async () => {
  const [, fri] = await running({ cashAccounts: [{ account: 'ACC-7001', code: '1002' }] });
  const statement = (account, opening) => bankStatement(fri.date, opening, [7]).replace(/:25:.*/, `:25:${account}`);
  const placed = await rig.send('custodian', statement('ACC-7001', 100));
  expect(placed).toMatchObject({ status: 'placed', fund: fri.code, kind: 'cash', use: 'evidence' });
  expect(await rig.send('manager', statement('ACC-7001', 100))).toMatchObject({ status: 'duplicate' });

  const unknown = await rig.send('custodian', statement('88001122', 100));
  expect(unknown).toMatchObject(waitsFor('account-unknown', { account: '88001122' }));
  const operator = await rig.admin.addUser('bank-desk', 'custodian-operator');
  const { approval } = await rig.place(
    unknown.id,
    { fund: fri.code, cashAccount: 'ACC-7001', remember: true },
    operator,
  );
  await (await rig.admin.addUser('bank-head', 'custodian-operator')).post(`/v1/approvals/${approval}/approve`, {});
  expect(await rig.send('custodian', statement('88001122', 200))).toMatchObject({ status: 'placed', fund: fri.code });
});

long('unknown funds are drafted and added at once, and their tables follow', async () => {
  const [one, two] = [daysFor(), daysFor()];
  for (const side of ['manager', 'custodian']) {
    const own = (fund) => fileFor(side, side === 'custodian' ? { ...fund, code: `T${fund.code}` } : fund);
    await postFiles(rig.admin, side, { a: own(one[0]), b: own(one[1]), c: own(two[0]), d: own(two[1]) });
  }
  const { items } = await rig.admin.get('/v1/inbox/unknown-funds');
  const [first, second] = [one, two].map(([{ name }]) => items.find(({ names }) => names.includes(name)));
  expect(first).toMatchObject({ sides: ['manager', 'custodian'], from: one[0].date, through: one[1].date });
  expect(first.files).toHaveLength(4);
  expect(first.bankName).toContain(one[0].cash[0].name);

  const edited = { ...second.terms, fund: 'MINE', fees: two[0].fees };
  const path = '/v1/inbox/unknown-funds';
  const broken = await rig.admin.call('POST', path, { funds: [first.fund], terms: [{ ...edited, calendar: 'NONE' }] });
  expect(broken.body.detail).toContain('MINE');
  expect(await rig.admin.post(path, { funds: [first.fund], terms: [edited] })).toEqual({ added: [first.fund, 'MINE'] });
  for (const code of [first.fund, 'MINE']) expect(await differenceOn({ ...one[1], code })).toBe('0.00');
  expect((await rig.admin.call('POST', path, { terms: [edited] })).status).toBe(409);
});

describe('people', () => {
  test("an operator's batch needs one second person, and a rejected one is dismissed", async () => {
    const [thu, fri, mon] = daysFor();
    await rig.addFund(thu);
    const [asker, second] = [
      await rig.admin.addUser('asker', 'manager-operator', [thu.code]),
      await rig.admin.addUser('second', 'manager-operator', [thu.code]),
    ];
    const [, , foreign] = await running();
    const archive = Buffer.from(zipSync({ b: tableOf(fri), c: tableOf(foreign) }));
    const receipt = await postFiles(asker, 'manager', { a: tableOf(thu), 'rest.zip': archive });
    const statuses = async (of) => (await batchOf(of)).map(({ status, cause }) => cause?.code ?? status);
    expect(await statuses(receipt)).toEqual(['to-approve', 'opened', 'to-approve', 'not-permitted']);
    expect((await second.get('/v1/overview')).inbox).toMatchObject({ toApprove: 2, waiting: 0 });
    expect((await asker.call('POST', `/v1/approvals/${receipt.approval}/approve`, {})).status).toBe(403);
    await second.post(`/v1/approvals/${receipt.approval}/approve`, {});
    expect(await statuses(receipt)).toEqual(['placed', 'opened', 'placed', 'not-permitted']);

    const rejected = await postFiles(asker, 'manager', { a: tableOf(mon) });
    await second.post(`/v1/approvals/${rejected.approval}/reject`, {});
    await asker.post(`/v1/inbox/files/${rejected.batch}/retry`);
    expect(await statuses(rejected)).toEqual(['dismissed']);
    await expect(postFiles(asker, 'custodian', { a: tableOf(mon) })).rejects.toThrow('403');

    const feed = await rig.admin.addUser('feed', 'manager-feed');
    expect(await statuses(await postFiles(feed, 'manager', { a: tableOf(mon) }))).toEqual(['placed']);
    expect(await feed.all('/v1/inbox/files?side=custodian')).toEqual([]);
  });

  long('a name is remembered with a second person, and every hand action is audited', async () => {
    const [, fri, mon] = await running();
    const renamed = (fund) => changed(fund, (copy) => Object.assign(copy, { name: '托管行简称', code: 'TG0042' }));
    const [first, next] = [
      await rig.table('custodian', renamed(repriced(fri))),
      await rig.table('custodian', renamed(mon)),
    ];
    const operator = await rig.admin.addUser('namer', 'custodian-operator');
    const asked = await rig.place(first.id, { fund: fri.code, remember: true }, operator);
    expect(asked.status).toBe('waiting');
    await (await rig.admin.addUser('checker', 'custodian-operator')).post(
      `/v1/approvals/${asked.approval}/approve`,
      {},
    );
    for (const { id } of [first, next]) expect(await rig.file(id)).toMatchObject({ status: 'placed', fund: fri.code });

    const junk = await rig.send('custodian', '%PDF-1.7', 'notice.pdf');
    await operator.post(`/v1/inbox/files/${junk.id}/retry`);
    const dismissed = await operator.post(`/v1/inbox/files/${junk.id}/dismiss`, { reason: 'Not a table' });
    expect(dismissed).toMatchObject({ status: 'dismissed', dismissed: { by: 'namer', reason: 'Not a table' } });
    const audit = (await rig.admin.all('/v1/audit')).filter(({ subject }) =>
      [first.id, junk.id].some((id) => subject === `inbox file ${id}`),
    );
    expect(audit.map(({ kind }) => kind)).toEqual(
      expect.arrayContaining(['inbox.placed', 'inbox.retried', 'inbox.dismissed']),
    );
  });
});

long('a table waits for its day to come, and for terms that fit it', async () => {
  const [thu, fri, , tue] = await running();
  expect(await rig.table('custodian', { ...fri, date: '2025-03-29' })).toMatchObject(waitsFor('not-trading-day'));
  const early = await rig.table('custodian', tue);
  expect(early).toMatchObject(waitsFor('future-date'));
  await rig.service.setClock(at(tue.date, '00:01'));
  expect((await rig.file(early.id)).status).toBe('placed');

  const [other] = daysFor();
  await rig.addFund(other, { classes: [{ id: 'X' }] });
  const misfit = await rig.table('manager', other);
  expect(misfit.cause.problems).toMatchObject([{ code: 'classes-differ' }]);
  await rig.addFund(other, { classes: termsOf(thu).classes });
  expect((await rig.file(misfit.id)).status).toBe('placed');
});

test('all the files that wait make one alert, which ends when they are dealt with', async () => {
  const firing = async () => {
    await rig.service.advance(31_000);
    const alerts = await rig.admin.all('/v1/alerts?status=firing');
    return alerts.filter(({ reasons }) => reasons.includes('files-waiting'));
  };
  await postFiles(rig.admin, 'manager', { 'a.pdf': '%PDF-a', 'b.pdf': '%PDF-b' });
  expect(await firing()).toMatchObject([{ link: expect.stringMatching(/console\/inbox$/) }]);
  for (const { id } of await rig.admin.all('/v1/inbox/files?status=waiting'))
    await rig.admin.post(`/v1/inbox/files/${id}/dismiss`, { reason: 'Seen' });
  expect(await firing()).toEqual([]);
});
