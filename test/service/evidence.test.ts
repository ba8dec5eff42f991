import { buy, cash, closed, THU, TUE, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { mt535 } from '../statements/samples';
import { at, loadSmallFund, startEmbedded } from './harness';
import { bankStatement, report, SHARE, send, takeOn } from './sending';

let service;
let admin;
beforeEach(async () => {
  service = await startEmbedded({ nowMs: at(THU, '16:00') });
  admin = service.admin;
});
afterEach(() => service.stop());

const books = (manager, custodian, days = [TUE]) =>
  loadSmallFund(admin, [takeOn(), ...manager], [takeOn(), ...custodian], { days });
const bought = (ref, quantity) => buy(ref, quantity, '10.00', { security: SHARE });
const weigh = (file, more = '') => send(admin, `use=evidence&apply=true${more}`, file);
const verdicts = async (date = TUE) =>
  (await report(admin, date)).breaks.flatMap(({ area, key, evidence = [] }) =>
    evidence.map(({ supports }) => `${area} ${key}: ${supports}`),
  );
const broker = (quantity) =>
  `成交日期,证券代码,买卖标志,成交数量,成交价格,手续费\n${TUE},600000,买入,${quantity},10.00,0\n`;

long.each([
  [[5], 'manager'],
  [[], 'custodian'],
])('a bank statement with %j supports the %s', async (amounts, side) => {
  await books([cash('M1', '5.00')], []);
  await weigh(bankStatement(TUE, 900000, amounts));
  expect(await verdicts()).toEqual([`cash-movement bank: ${side}`, `cash-balance bank: ${side}`]);
  const [item] = await admin.all('/v1/breaks?area=cash-balance');
  expect([item.summary, item.summaryZh]).toEqual([
    expect.stringContaining(`supports the ${side}`),
    expect.stringContaining('银行对账单'),
  ]);
});

test('a movement that both books lack is a break, until they book it', async () => {
  await books([], [], [TUE, WED]);
  await weigh(bankStatement(TUE, 900000, [-3]));
  const { outcome, breaks } = await report(admin);
  expect([outcome, breaks[1].causedBy]).toEqual(['breaks-open', [breaks[0].id]]);
  expect(await verdicts()).toEqual(['cash-movement bank: neither', 'cash-balance bank: neither']);
  expect((await report(admin, WED)).breaks.map(({ id }) => id)).toEqual(breaks.map(({ id }) => id));
  for (const path of ['proposals', 'suggestions'])
    expect((await admin.get(`/v1/breaks/${breaks[0].id}/${path}`)).items).toEqual([]);
  for (const side of ['manager', 'custodian'])
    await admin.events(side, [cash('B', '-3.00', { date: THU }), closed(THU)]);
  expect((await report(admin, THU)).outcome).toBe('agreed');
});

long('movements that offset are still found', async () => {
  await books([cash('A', '8.00'), cash('B', '-8.00')], [cash('A', '8.00'), cash('B', '-8.00')]);
  await weigh(bankStatement(TUE, 900000, []));
  expect(await verdicts()).toEqual(['cash-movement bank: neither', 'cash-movement bank: neither']);
});

long('a statement that does not open where the last closed is a break, until the missing one comes', async () => {
  const interest = () => [cash('I', '4.00', { date: WED })];
  await books(interest(), interest(), [TUE, WED, THU]);
  await weigh(bankStatement(TUE, 900000, []));
  const { preview } = await weigh(bankStatement(THU, 900004, []));
  expect(preview.notes).toMatchObject([{ code: 'statement-discontinuous' }]);
  expect((await report(admin, THU)).breaks).toMatchObject([
    { summary: expect.stringMatching(/does not open where.*900004.00.*900000.00/) },
  ]);
  const { id } = await weigh(bankStatement(WED, 900000, [4]));
  expect((await report(admin, THU)).outcome).toBe('agreed');
  expect((await report(admin, WED)).evidence).toEqual([id]);
});

long.each([
  [100, 'manager'],
  [200, 'custodian'],
  [300, 'neither'],
])("a broker's %i shares support %s", async (quantity, side) => {
  await books([bought('T', 100)], [bought('T', 200)]);
  await weigh(broker(quantity));
  expect(await verdicts()).toEqual([`trade ${SHARE}: ${side}`]);
});

test('a broker contradicts two agreeing books', async () => {
  await books([bought('M', 100)], [bought('C', 100)]);
  await weigh(broker(150));
  expect((await report(admin)).breaks).toMatchObject([
    { area: 'trade', summary: expect.stringContaining('shows quantity 150') },
  ]);
});

test("a depository's settled holding leaves out the trades that are still to settle", async () => {
  await books([bought('M', 100)], [bought('C', 100)]);
  const settled = (quantity) =>
    mt535()
      .replace('20250328', '20250304')
      .replace('ISIN CNE0000011B7', 'ISIN CNE0000011B7\n/CN/600000')
      .replaceAll('5000,', `${quantity},`);
  await weigh(settled(10000));
  expect((await report(admin)).outcome).toBe('agreed');
  await weigh(settled(9000));
  expect(await verdicts()).toEqual([`position ${SHARE}: neither`]);
});

long('a holding that a whole list lacks is a break, and one that a partial list lacks is not', async () => {
  await books([], []);
  const list = '证券代码,持仓数量\n600036,0\n';
  const { id } = await weigh(list, `&date=${TUE}`);
  expect(await verdicts()).toEqual([`position ${SHARE}: neither`]);
  await admin.post(`/v1/funds/F1/uploads/${id}/withdraw`);
  await send(admin, `use=evidence&date=${TUE}&partial=true`, list);
  await admin.post(`/v1/funds/F1/uploads/${id}/apply`);
  expect(await report(admin)).toMatchObject({ outcome: 'agreed', evidence: [id] });
});

long('a physical count is weighed at once, and only two people can take it away', async () => {
  await books([bought('M', 100)], []);
  const operator = await admin.addUser('m1', 'manager-operator');
  const count = {
    date: TUE,
    positions: [{ security: SHARE, quantity: '10000' }],
    cash: [{ account: 'bank', balance: '1' }],
  };
  const { id } = await operator.post('/v1/funds/F1/counts', count);
  const { approval } = await operator.post(`/v1/funds/F1/uploads/${id}/withdraw`);
  expect(await verdicts()).toEqual([`position ${SHARE}: custodian`, 'cash-balance bank: neither']);
  await admin.post(`/v1/approvals/${approval}/approve`, {});
  expect(await verdicts()).toEqual([]);
});
