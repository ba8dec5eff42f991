import { join } from 'node:path';
import * as XLSX from '@e965/xlsx';
import { ONE_ERROR_MS } from '../../services/reconciler/core/publishing/restate';
import { cash, closed, priced, THU, TUE, termsWith, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { only } from '../statements/samples';
import { loadFolder, readRecord } from '../upgrades/stores/fixture';
import { at, editStore, loadSmallFund, scratchFolder } from './harness';
import { startOnCall } from './on-call';

const DAY = `/v1/funds/F1/days/${TUE}`;
let scenario;
let admin;
let price;
const begin = async (...how) => {
  scenario = await startOnCall(...how);
  ({ admin } = scenario);
};
afterEach(() => scenario.stop());

/** Both books replace the market's close of AAA. Each 0.01 on it is 0.0001 on the unit NAV. */
async function reprice(close) {
  price = priced({ AAA: close }, { fund: undefined, replaces: price.id });
  await scenario.toBoth([price]);
  await scenario.gather();
}

async function publishAt(close, { funds = ['F1'], days = [TUE] } = {}) {
  price = priced({ AAA: close }, { fund: undefined });
  for (const fund of funds) await loadSmallFund(admin, [price], [price], { terms: termsWith({ fund }), days });
}

describe('a day that is restated by 1%', () => {
  const grades = [{ class: 'A', published: '1.0100', corrected: '1.0000', deviation: '0.010000', level: 'announce' }];
  const restated = { number: 1, level: 'announce', worstLevel: 'announce', grades, awaitsCause: true };
  const EN = 'class A was published at 1.0100 and is now 1.0000. Grade: announce (0.5% or more).';
  const ZH = 'A 类原发布 1.0100，更正为 1.0000。等级：须公告（达 0.5%）。';
  beforeEach(async () => {
    await begin(at(WED, '16:00'));
    await publishAt('11.00', { days: [TUE, WED] });
    await scenario.toBoth([priced({ AAA: '11.00' }, { date: WED })]);
    await reprice('10.00');
  });

  long('says so in every list and report, and is the state of its fund', async () => {
    for (const path of ['', '/status', '/official', '?version=1'])
      expect(await admin.get(DAY + path)).toMatchObject({ restated });
    const [wednesday, tuesday] = await admin.all('/v1/funds/F1/days');
    expect([wednesday.restated, tuesday]).toMatchObject([undefined, { outcome: 'agreed', restated }]);
    expect(await admin.all('/v1/funds?state=restated')).toMatchObject([
      { state: 'restated', day: { date: WED }, worstDay: { date: TUE, restated }, unattributedDays: 1 },
    ]);
    expect(await scenario.counts()).toEqual({ restated: 1 });

    await scenario.agree({ kind: 'attribute-error', date: TUE, cause: 'manager-data' });
    expect((await admin.get(DAY)).restated).toMatchObject({ ...restated, awaitsCause: false, cause: 'manager-data' });
    expect(await scenario.counts()).toEqual({ agreed: 1 });
  });

  long('says so in every export', async () => {
    const sheets = async (path) => XLSX.read((await admin.call('GET', DAY + path)).bytes).Sheets;
    const LINE = `${TUE},A,1.0100,1.0000,0.010000,announce (0.5% or more),1`;
    const report = await sheets('/report.xlsx');
    expect(XLSX.utils.sheet_to_csv(report.Summary)).toContain(EN);
    for (const { Restated } of [report, await sheets('/books/custodian/book.xlsx')])
      expect(XLSX.utils.sheet_to_csv(Restated)).toContain(LINE);
    expect((await admin.get(`${DAY}/books/manager/book.csv`)).replaceAll('"', '')).toContain(LINE);
    expect(await admin.get(`${DAY}/books/manager/book.html?language=zh`)).toMatch(/净值重述.*1\.0100.*须公告/s);
    expect(await admin.get(`${DAY}/report.html?language=zh`)).toContain(ZH);

    expect(XLSX.utils.sheet_to_csv((await sheets('/books/manager/valuation.xlsx')).估值表)).toContain(ZH);
    const table = only((await admin.call('GET', `${DAY}/books/manager/valuation.xlsx`)).bytes);
    expect(table).toMatchObject({
      date: TUE,
      gaps: [],
      unitNav: '1.0000',
      classes: [{ class: 'A', unitNav: '1.0000' }],
    });
  });

  long("is noted in its period's statements", async () => {
    const period = '/v1/funds/F1/periods/2025-03';
    expect(await admin.get(`${period}/statements.csv`)).toContain(`restated: 1 (${TUE}). Worst grade: announce`);
    await scenario.toBoth([cash('I1', '3000.00', { date: WED })]);
    expect((await admin.get(period)).notes.map(({ en }) => en)).toContain(
      `${WED}. Restated: class A was published at 1.0100 and is now 1.0130. Grade: report (0.25% or more).`,
    );
  });
});

long('a restated day says so in the list of tail differences, and in its file', async () => {
  await begin();
  const terms = termsWith({ tolerances: { 'cash-movement': { absolute: '0.01' } } });
  await loadSmallFund(admin, [cash('I1', '50.00')], [cash('I1', '49.99')], { terms });
  await scenario.toBoth([cash('I2', '9000.00')]);
  const tails = (extension) => admin.get(`/v1/funds/F1/tail-differences${extension}?period=2025-03`);
  expect((await tails('')).items).toMatchObject([{ date: TUE, restated: { level: 'announce' } }]);
  expect((await tails('.csv')).replaceAll('"', '')).toContain(`${TUE},A,1.0001,1.0091`);
});

test('the navs topic has what was published, and the grade', async () => {
  await begin();
  await publishAt('10.30');
  const keep = `create table sent (body); create trigger keep after insert on outbox when new.topic = 'navs'
    begin insert into sent values (new.body); end`;
  await scenario.service.restart(() => editStore(scenario.service.folder, 'reconciler', keep));
  await reprice('10.00');
  const [{ body }] = await scenario.service.services[0].store.db.selectFrom('sent').selectAll().execute();
  expect(JSON.parse(body)).toMatchObject({
    type: 'nav.restated',
    level: 'report',
    grades: [{ published: '1.0030', corrected: '1.0000' }],
  });
});

long.each([
  ['10.004', []],
  ['10.24', ['firing info nav-restated']],
  ['10.25', ['firing warning nav-restated']],
  ['10.50', ['firing critical nav-restated']],
])('a NAV that was published on a close of %s alerts by its grade', async (close, heard) => {
  await begin();
  await publishAt(close);
  await reprice('10.00');
  expect(scenario.heard()).toEqual(heard);
  expect((await admin.get(DAY)).restated).toMatchObject({ number: 1, awaitsCause: heard.length > 0 });
});

test('the alert ends when the cause is attributed, and is raised again only if a unit NAV moves again', async () => {
  await begin();
  await publishAt('11.00');
  await reprice('10.00');
  expect(scenario.pager.heard).toMatchObject([{ date: TUE, link: expect.stringMatching(`/days/${TUE}/publication$`) }]);
  await scenario.agree({ kind: 'attribute-error', date: TUE, cause: 'manager-data' });
  await reprice('10.001');
  expect(scenario.heard()).toEqual(['firing critical nav-restated', 'resolved critical nav-restated']);
  await reprice('10.70');
  expect(scenario.heard().slice(2)).toEqual(['firing warning nav-restated']);
});

long('a day that is restated back ends its alert, and still shows how wrong it was meanwhile', async () => {
  await begin();
  await publishAt('11.00');
  await reprice('10.00');
  await reprice('11.00');
  expect(scenario.heard()).toEqual(['firing critical nav-restated', 'resolved critical nav-restated']);
  expect((await admin.get(DAY)).restated).toMatchObject({ number: 2, level: 'agreed', worstLevel: 'announce' });
  expect(await admin.get(`${DAY}/report.html`)).toContain('An earlier restatement was graded announce');
  expect(await scenario.counts()).toEqual({ agreed: 1 });
});

long('one price that restates many days of many funds pages once, and one request a fund attributes it', async () => {
  await begin(at(THU, '16:00'));
  const funds = ['F1', 'F2', 'F3'];
  await publishAt('11.00', { funds, days: [TUE, WED, THU] });
  await reprice('10.00');
  expect(scenario.pager.heard).toMatchObject([{ funds, title: 'Published NAVs were restated (3 funds)' }]);
  const change = { kind: 'attribute-error', date: TUE, through: THU, cause: 'manager-data' };
  expect((await scenario.ask({ ...change, date: WED, through: TUE })).body.detail).toContain('before');
  for (const fund of funds) await scenario.agree(change, fund);
  await scenario.gather();
  expect(scenario.heard()).toEqual(['firing critical nav-restated', 'resolved critical nav-restated']);
  expect((await admin.get(`/v1/funds/F3/days/${THU}/publication`)).compensation.cause).toBe('manager-data');
});

long('a later error pages although an earlier one is still firing, and leaves that one firing', async () => {
  await begin(at(WED, '16:00'));
  await publishAt('11.00');
  await reprice('10.00');
  await scenario.service.advance(ONE_ERROR_MS);
  await scenario.toBoth([closed(WED)]);
  await scenario.toBoth([cash('I1', '9000.00', { date: WED })]);
  await scenario.gather();
  const heard = scenario.pager.heard.filter(({ reasons }) => reasons.includes('nav-restated'));
  expect(heard.map(({ status, date }) => `${status} ${date}`)).toEqual([`firing ${TUE}`, `firing ${WED}`]);
});

long.each([
  ['that was attributed shows its grade', '', []],
  ['with no cause alerts too', "delete from audit where kind = 'approval.approved'", [['nav-restated']]],
])('a restatement stored by 0.1.0 %s', async (_, edit, alerts) => {
  const [fixture, folder] = [join(__dirname, '../upgrades/fixtures/0.1.0'), scratchFolder()];
  loadFolder(fixture, folder);
  editStore(folder, 'reconciler', edit);
  await begin(readRecord(fixture).nowMs, { folder });
  await scenario.gather();
  expect((await admin.get(`${DAY}/status`)).restated).toMatchObject({
    level: 'error',
    grades: [{ published: '1.0003', corrected: '1.0000' }],
    awaitsCause: alerts.length > 0,
  });
  const reasons = (await scenario.firing()).map((alert) => alert.reasons);
  expect(reasons.filter(([reason]) => reason === 'nav-restated')).toEqual(alerts);
});

long(
  'a day stored by 0.1.0 gains no version by being reconciled again, and no restatement by being closed again',
  async () => {
    const [fixture, folder] = [join(__dirname, '../upgrades/fixtures/0.1.0'), scratchFolder()];
    loadFolder(fixture, folder);
    editStore(
      folder,
      'reconciler',
      "delete from carries where fund = 'F3'; update days set stale = 1 where fund = 'F3' and version > 0",
    );
    await begin(readRecord(fixture).nowMs, { folder });
    await scenario.gather();
    const day = `/v1/funds/F3/days/${TUE}`;
    expect(await admin.get(day)).toMatchObject({ version: 1, stale: false });
    await scenario.toBoth([closed(TUE, { id: 'z-again', fund: 'F3' })]);
    expect((await admin.all(`/v1/books/manager/funds/F3/days/${TUE}/versions`)).length).toBe(2);
    expect(await admin.get(day)).toMatchObject({ version: 1, stale: false, publication: { restatements: 0 } });
  },
);
