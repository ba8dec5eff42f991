import { buy, cash, closed, MON, priced, THU, TUE, termsWith, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { table } from '../statements/tables';
import { loadSmallFund, startEmbedded } from './harness';
import { bankStatement, report, SHARE, send, takeOn } from './sending';

let service;
let admin;
beforeEach(async () => {
  service = await startEmbedded();
  admin = service.admin;
});
afterEach(() => service.stop());

const terms = termsWith({ name: '示例一号' });
const tableOf = (date, { quantity = 10000, price = 10, bank = 900000, ...more } = {}) =>
  table({
    date,
    shares: { 600000: [quantity, 80000, price] },
    banks: { 工商银行: bank },
    fees: {},
    units: 1000000,
    ...more,
  });
const CUSTODIAN_DAY = 'use=day&book=custodian&apply=true';
const named = ({ breaks }) => breaks.map(({ area, key }) => `${area} ${key}`);

describe('a valuation table', () => {
  beforeEach(async () => {
    await loadSmallFund(admin, [takeOn(), cash('I1', '500.00')], undefined, { terms });
    await send(admin, 'use=take-on&book=custodian&apply=true', tableOf(MON));
  });

  test('takes a fund on and stands for a day, whose records are not checked', async () => {
    const preview = await send(admin, 'use=day&book=custodian&name=估值表.csv', tableOf(TUE, { bank: 900500 }));
    expect(preview).toMatchObject({ status: 'previewed', preview: { from: TUE, problems: [] } });
    expect((await admin.call('GET', `/v1/funds/F1/days/${TUE}`)).status).toBe(404);
    await admin.post(`/v1/funds/F1/uploads/${preview.id}/apply`);
    const day = await report(admin);
    expect(day).toMatchObject({ outcome: 'agreed', breaks: [], matched: [], classes: [{ published: '1.0005' }] });
    expect(day.notChecked.map(({ area }) => area)).toEqual(['trade', 'cash-movement', 'units']);
    expect((await admin.get(`/v1/funds/F1/uploads/${preview.id}/original`)).toString()).toBe(
      tableOf(TUE, { bank: 900500 }),
    );
  });

  test('gives root causes, and a corrected table takes its place for good', async () => {
    const wrong = tableOf(TUE, { bank: 900500, price: 10.5 });
    const first = await send(admin, CUSTODIAN_DAY, wrong);
    const day = await report(admin);
    expect(named(day)).toEqual([`position ${SHARE}`, 'account 1102', 'nav A']);
    expect([day.outcome, day.bridge.lines[0].amount, day.bridge.unexplained]).toEqual(['pending', '-5000.00', '0.00']);
    const { items } = await admin.get(`/v1/breaks/${day.breaks[0].id}/proposals`);
    expect(items).toMatchObject([{ book: 'manager', preview: { days: [{ outcome: 'agreed' }] } }]);
    await send(admin, CUSTODIAN_DAY, tableOf(TUE, { bank: 900500 }));
    expect(await send(admin, CUSTODIAN_DAY, wrong)).toMatchObject({ id: first.id, status: 'replaced' });
    expect(await report(admin)).toMatchObject({ outcome: 'agreed', version: 2, flags: [{ code: 'stale-price' }] });
  });

  long('leaves no false break when events take over again', async () => {
    await service.reach([WED]);
    await send(admin, CUSTODIAN_DAY, tableOf(TUE, { bank: 900500 }));
    for (const side of ['manager', 'custodian']) {
      await admin.events(side, [
        buy('T', 100, '10.00', { security: SHARE, date: WED, settleDate: THU }),
        priced({ [SHARE]: '11' }, { date: WED }),
        closed(WED),
      ]);
    }
    expect(await report(admin, WED)).toMatchObject({ outcome: 'agreed', matched: [{ area: 'trade', count: 1 }] });
  });

  long("restates a published NAV when it is the manager's", async () => {
    await send(admin, CUSTODIAN_DAY, tableOf(TUE, { bank: 900500 }));
    await send(admin, 'use=day&book=manager&apply=true', tableOf(TUE, { bank: 910500 }));
    const day = await report(admin);
    expect(day).toMatchObject({ publication: { restatements: 1 }, flags: [{ code: 'set-aside', value: '1' }] });
    expect(named(day)).toEqual(['cash-balance 100201', 'account 1002', 'nav A']);
  });

  long.each([
    ['fund-differs', tableOf(TUE, { fund: '另一只' })],
    ['unbalanced', tableOf(TUE, { misstated: 1 })],
    ['no-valuation-day', tableOf('2025-03-08')],
    ['before-take-on', tableOf(MON)],
    ['wrong-kind', '日期,金额\n2025-03-04,1\n'],
  ])('is refused for %s', async (code, file) => {
    const { id, preview } = await send(admin, 'use=day&book=custodian', file);
    expect(preview.problems[0].code).toBe(code);
    expect(await admin.call('POST', `/v1/funds/F1/uploads/${id}/apply`)).toMatchObject({
      status: 409,
      body: { code: 'upload-unsound' },
    });
  });

  test('needs a second person from an operator, and none from the feed', async () => {
    const [first, second] = [
      await admin.addUser('c1', 'custodian-operator'),
      await admin.addUser('c2', 'custodian-operator'),
    ];
    const other = await admin.addUser('m1', 'manager-operator');
    await expect(send(other, CUSTODIAN_DAY, tableOf(TUE))).rejects.toThrow('403');
    await expect(
      send(await admin.addUser('c3', 'custodian-operator', ['F2']), CUSTODIAN_DAY, tableOf(TUE)),
    ).rejects.toThrow('403');
    const { status, approval } = await send(first, CUSTODIAN_DAY, tableOf(TUE, { bank: 900500 }));
    expect(status).toBe('previewed');
    for (const user of [first, other])
      expect((await user.call('POST', `/v1/approvals/${approval}/approve`, {})).status).toBe(403);
    await second.post(`/v1/approvals/${approval}/approve`, {});
    expect((await report(admin)).outcome).toBe('agreed');
    expect((await send(await admin.addUser('feed', 'custodian-feed'), CUSTODIAN_DAY, tableOf(WED))).status).toBe(
      'applied',
    );
  });
});

describe('trade and cash files', () => {
  const HEADER = '成交日期,证券代码,买卖标志,成交数量,成交价格,手续费\n';
  const ROW = `${TUE},600000,买入,100,10.00,0\n`;
  const RECORDS = 'use=records&book=custodian&apply=true';
  const bought = (ref) => buy(ref, 100, '10.00', { security: SHARE });
  beforeEach(() =>
    loadSmallFund(admin, [takeOn(), bought('M1'), bought('M2'), cash('M3', '7.00')], [takeOn()], { terms }),
  );

  test('feed a book once, however often and in whatever form they come', async () => {
    const { id } = await send(admin, RECORDS, HEADER + ROW + ROW);
    expect((await send(admin, `${RECORDS}&name=again`, HEADER + ROW + ROW)).id).toBe(id);
    const copy = await send(admin, RECORDS, (HEADER + ROW + ROW).replaceAll(',', ';'));
    expect(copy.preview.effect).toMatch(/Sends 0 events.*sent 2 more/);
    await send(admin, RECORDS, `日期,金额\n${TUE},7.00\n`);
    const events = await admin.all('/v1/books/custodian/funds/F1/events');
    expect(events.at(-1)).toMatchObject({
      origin: expect.stringContaining('upload'),
      event: { purpose: 'unclassified' },
    });
    expect((await report(admin)).matched).toMatchObject([
      { area: 'trade', count: 2 },
      { area: 'cash-movement', count: 1 },
    ]);
  });

  long('are withdrawn whole, and a correction must say what it does to the first file', async () => {
    const { id } = await send(admin, RECORDS, HEADER + ROW.replace('100', '900'));
    await expect(send(admin, RECORDS, HEADER + ROW + ROW)).rejects.toThrow('withdraw it first');
    await admin.post(`/v1/funds/F1/uploads/${id}/withdraw`);
    await send(admin, RECORDS, HEADER + ROW + ROW);
    expect(named(await report(admin)).filter((name) => /trade|position/.test(name))).toEqual([]);
    expect((await admin.all(`/v1/audit?subject=upload ${id}`)).map(({ kind }) => kind)).toEqual([
      'upload.withdrawn',
      'upload.applied',
      'upload.received',
    ]);
  });

  long('never restate a day on half a file', async () => {
    await send(admin, RECORDS, HEADER + ROW.repeat(1200));
    expect((await report(admin)).bookVersions.custodian).toBe(2);
  });

  long('take a saved mapping, and can close a day', async () => {
    await service.reach([WED]);
    await admin.put('/v1/mappings/odd', 'kind: cash\ncolumns: {date: Wann, amount: Wieviel}\n');
    await admin.events('manager', [closed(WED)]);
    await send(admin, `${RECORDS}&mapping=odd&closes=${WED}`, `Wann,Wieviel\n${WED},7.00\n`);
    expect((await report(admin, WED)).matched).toEqual([{ area: 'cash-movement', pass: 'one-to-one', count: 1 }]);
  });

  long('must follow on from the last statement', async () => {
    await send(admin, RECORDS, bankStatement(TUE, 900000, [7]));
    await expect(send(admin, RECORDS, bankStatement(THU, 900010, [1]))).rejects.toThrow('closed at 900007.00');
  });

  long('that cannot be read leave nothing behind', async () => {
    await expect(send(admin, RECORDS, '%PDF-1.7')).rejects.toThrow(/400.*PDF/);
    await expect(send(admin, RECORDS, `日期,金额\n${TUE},7.00\n${TUE},0.001\n`)).rejects.toThrow(/at most 2 decimals/);
    expect(await admin.all('/v1/funds/F1/uploads')).toEqual([]);
  });
});
