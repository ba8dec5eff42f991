import * as XLSX from '@e965/xlsx';
import { explainRestated } from '../../contracts/wording/restated';
import { changed, plus, termsOf } from '../../services/cli/demo/tables/model';
import { rowsOf } from '../../services/cli/demo/tables/rows';
import { fileOf } from '../../services/cli/demo/tables/table';
import { rootsOf } from '../core/run-books';
import { long, runs } from '../jest/long';
import { adding, asItIs, compared, moving, through } from '../tables/compared';
import { partingTables, sharedPart } from '../tables/differences';
import { moneyFund, smallFund } from '../tables/samples';
import { at } from './harness';
import { startOnCall } from './on-call';
import { sendTable, sendTables } from './sent-tables';

const FRIDAY = '2025-03-28';
let rig;
let admin;
beforeEach(async () => {
  rig = await startOnCall(at(FRIDAY, '16:00'));
  admin = rig.admin;
});
afterEach(() => rig.stop());

/** Takes a fund on from Thursday's table, and sends Friday's with each side's change. Gives the day's address. */
async function friday(fund, ours, theirs, terms = {}) {
  await sendTables(admin, {
    terms: { ...termsOf(fund), ...terms },
    manager: through(fund, ours),
    custodian: through(fund, theirs),
  });
  return `/v1/funds/${fund.code}/days/${FRIDAY}`;
}

const otherIncome = ({ classes }) => Object.assign(classes[0], { incomePer10k: '0.9999' });

test('40 million in a term deposit on one side and in the current account on the other is not agreed', async () => {
  const report = await admin.get(await friday(moneyFund(), asItIs, moving('40000000.00', 1, 0)));
  expect(report.outcome).toBe('breaks-open');
  expect(rootsOf(report)).toMatchObject([{ cause: 'transfer', trend: { status: 'new' } }]);
  expect(rootsOf(report)[0].summary).toContain('40,000,000.00');
});

test("a money fund's differing income waits for the deadline, alerts, and is then published with dissent", async () => {
  const day = await friday(moneyFund(), asItIs, otherIncome);
  expect(await admin.get(day)).toMatchObject({
    outcome: 'pending',
    classes: [{ published: null }, { published: null }],
  });
  await rig.gather();
  const [alert] = await rig.firing();
  expect(alert).toMatchObject({ reasons: ['nav-difference'] });
  expect(alert.details.join()).toMatch(
    /\[Published figure\] Income for 10,000 units differs.*【披露指标】每万份收益不一致/,
  );

  await rig.passTime(FRIDAY, '21:00');
  expect((await admin.get(day)).outcome).toBe('breaks-open');
  const { publication } = await admin.get(`${day}/publication`);
  expect(publication).toMatchObject({ basis: 'deadline', dissent: expect.stringContaining('0.9999') });
  expect((await admin.get(`${day}/official`)).classes.map((item) => item.class)).toEqual(['A', 'B']);
});

long('such a day is published at once by a corrected table, or when two people give up', async () => {
  const day = await friday(moneyFund(), asItIs, otherIncome);
  await sendTable(admin, 'QL0900', 'custodian', through(moneyFund(), asItIs)[1]);
  expect(await admin.get(day)).toMatchObject({ outcome: 'agreed', publication: { basis: 'agreed' } });
  const other = await friday(moneyFund({ code: 'QL0901' }), asItIs, otherIncome);
  await rig.agree({ kind: 'declare-unresolvable', date: FRIDAY }, 'QL0901');
  expect((await admin.get(other)).publication.basis).toBe('declared');
});

test('a fee is explained in the list of funds, the workbook and the page, and no events are offered for it', async () => {
  await friday(smallFund({ code: 'QL0002' }), asItIs, asItIs);
  const day = await friday(smallFund(), asItIs, adding('managementFee', '100.00'));
  const [status, ...agreed] = await admin.all('/v1/funds?needsSomeone=true');
  expect(agreed).toEqual([]);
  const [cause] = status.worstDay.report.largestCauses;
  expect(cause).toMatchObject({ cause: 'fee-accrual', trend: { status: 'new' }, expected: { side: 'manager' } });
  expect((await admin.get(`/v1/breaks/${cause.id}/proposals`)).items).toEqual([]);

  const { Sheets } = XLSX.read((await admin.call('GET', `${day}/report.xlsx?language=zh`)).bytes);
  expect(XLSX.utils.sheet_to_json(Sheets.差异原因)).toMatchObject([
    { 原因: '费用计提', 影响金额: 100, 新增或遗留: '今日新增', 计提核对: '管理人符合条款' },
  ]);
  expect(XLSX.utils.sheet_to_json(Sheets.调整分录)).toContainEqual(
    expect.objectContaining({ 若该方有误: '托管人', 科目代码: '220601', 借方: 100 }),
  );
  expect(await admin.get(`${day}/report.html`)).toContain('The manager has the expected accrual');
});

long('a tolerance absorbs a small difference, but never a doubt about a table', async () => {
  const tolerances = { account: { absolute: '1.00' }, nav: { absolute: '1.00' } };
  const day = await friday(smallFund(), asItIs, adding('custodyFee', '0.30'), { tolerances });
  expect(await admin.get(day)).toMatchObject({ outcome: 'agreed', bridge: { lines: [{ tolerated: true }] } });
  const rows = rowsOf(through(smallFund(), adding('custodyFee', '0.30'))[1]);
  const total = rows.find(([label]) => label.startsWith('资产类合计'));
  total[7] = plus(total[7], '5.00');
  await sendTable(admin, 'QL0001', 'custodian', fileOf(rows));
  const report = await admin.get(day);
  expect(report).toMatchObject({ outcome: 'breaks-open', breaks: [{ key: 'proof' }] });
  expect(report.doubts[0]).toMatchObject({ book: 'custodian', code: 'unbalanced' });
});

long('a break keeps its id from day to day, and one from before take-on is not called new', async () => {
  await rig.service.reach(['2025-03-31']);
  const manager = through(smallFund(), asItIs, asItIs);
  const custodian = manager.map((fund) => changed(fund, adding('vat', '50.00')));
  await sendTables(admin, { terms: termsOf(smallFund()), manager, custodian });
  const rootOn = async (date) => rootsOf(await admin.get(`/v1/funds/QL0001/days/${date}`))[0];
  const first = await rootOn(FRIDAY);
  expect(first.trend).toMatchObject({ status: 'unchanged', since: '2025-03-27' });
  expect(await rootOn('2025-03-31')).toMatchObject({ id: first.id, firstSeen: FRIDAY, trend: { since: '2025-03-27' } });
});

long("a table is compared with the other side's events by its own accounts and figures", async () => {
  const classes = [{ id: 'A', units: '1000000.00' }];
  const cash = [{ kind: 'current', name: '云杉银行', balance: '1000000.00' }];
  const fund = smallFund({ classes, cash, shares: [], bonds: [], funds: [], futures: [], balances: {} });
  const wrong = (copy) => {
    adding('managementFee', '9.00')(copy);
    copy.classes[0].distributed = '0.1';
  };
  await sendTables(admin, { terms: termsOf(fund), manager: [fund], custodian: through(fund, wrong) });
  await admin.events('manager', [{ id: 'closed', type: 'day.closed', fund: 'QL0001', date: FRIDAY }]);
  const report = await admin.get(`/v1/funds/QL0001/days/${FRIDAY}`);
  expect(rootsOf(report)).toMatchObject([
    { cause: 'fee-accrual', expected: { side: 'manager' }, entries: { custodian: [{ account: '220601' }, {}] } },
    { cause: 'stated-figure', key: 'cumulativeNav' },
  ]);
  expect(report.notChecked.at(-1).figures).toEqual({ why: 'only-custodian', labels: ['可分配收益'] });
});

test.each([1001, 1002, 1003, 1004, 1005, 1006].slice(0, runs({ quick: 1, full: 6 })))(
  "the served report on two tables is compare's: seed %i",
  async (seed) => {
    const { terms, manager, custodian } = partingTables(seed);
    const days = compared(manager, custodian, terms).slice(1);
    await rig.service.reach(days.map(({ date }) => date));
    await sendTables(admin, { terms, manager, custodian });
    for (const day of days)
      expect(sharedPart(await admin.get(`/v1/funds/${terms.fund}/days/${day.date}`))).toEqual(sharedPart(day));
  },
);

const paidMore = ({ classes }) => Object.assign(classes[0], { distributed: '0.7' });

long('a corrected income, yield or cumulative NAV is an error in what was published', async () => {
  const otherYield = ({ classes }) => Object.assign(classes[0], { sevenDayYield: '1.457' });
  for (const [fund, change, words] of [
    [moneyFund(), otherIncome, /A 类每万份收益原发布 0\.\d+，更正为 0\.9999/],
    [moneyFund({ code: 'QL0901' }), otherYield, /A 类七日年化收益率原发布 1\.475%，更正为 1\.457%/],
    [smallFund(), paidMore, /A 类累计单位净值原发布 1\.\d+，更正为 1\.8998/],
  ]) {
    const day = await friday(fund, asItIs, asItIs);
    await sendTable(admin, fund.code, 'manager', through(fund, change)[1]);
    const { restated } = await admin.get(`${day}/official`);
    expect(restated).toMatchObject({ level: 'error', awaitsCause: true });
    expect(explainRestated(restated, 'zh')).toMatch(words);
    await sendTable(admin, fund.code, 'custodian', through(fund, change)[1]);
    if (change !== otherIncome) continue;
    await rig.gather();
    expect((await rig.firing()).flatMap(({ details }) => details).join()).toContain('and is now 0.9999');
  }
});

long("a cumulative NAV that the two tables dispute waits, and is published with the custodian's figure", async () => {
  const day = await friday(smallFund(), asItIs, paidMore);
  expect((await admin.get(day)).outcome).toBe('pending');
  await rig.passTime(FRIDAY, '21:00');
  const { publication } = await admin.get(`${day}/publication`);
  expect(publication).toMatchObject({ basis: 'deadline', dissent: expect.stringContaining('Cumulative NAV differs') });
  expect(publication.custodian[0].cumulativeNav).toBe('1.8998');
});

long('what a table carries from day to day is never overdue, as it gives no due date', async () => {
  await rig.service.reach(['2025-03-31']);
  const tables = through(changed(smallFund(), adding('settlement', '-23750.00')), asItIs, asItIs);
  await sendTables(admin, { terms: termsOf(smallFund()), manager: tables.slice(0, 2), custodian: tables });
  await admin.events('manager', [{ id: 'closed', type: 'day.closed', fund: 'QL0001', date: '2025-03-31' }]);
  for (const date of [FRIDAY, '2025-03-31'])
    expect((await admin.get(`/v1/funds/QL0001/days/${date}`)).overdue).toEqual([]);
});

long("a future with no reference data keeps the table's own price", async () => {
  await friday(smallFund(), asItIs, asItIs);
  const positions = await admin.all(`/v1/books/manager/funds/QL0001/days/${FRIDAY}/positions`);
  expect(positions.find(({ security }) => security.startsWith('IF2506')).close).toMatchObject({
    price: '1180290.00',
    quote: '3934.30',
  });
});
