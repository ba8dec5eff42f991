import { GATHER_MS } from '../../services/reconciler/core/alerts/conditions';
import { defined } from '../core/instrument-events';
import { buy, cancelled, closed, reconcile, TUE, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { twinbook } from './command';
import { at, figuresOf, loadSmallFund, startEmbedded } from './harness';

const SIDES = ['manager', 'custodian'];
const DAY = `/v1/funds/F1/days/${TUE}`;
const trades = [buy('T1', 100), buy('T2', 200)];
const counted = [...trades, closed(TUE, { eventCount: 2 })];
const copies = (suffix) => trades.map((trade) => ({ ...trade, id: `${trade.id}-${suffix}` }));

let service;
let admin;
beforeEach(async () => {
  service = await startEmbedded();
  ({ admin } = service);
});
afterEach(() => service.stop());

async function toBoth(events) {
  for (const side of SIDES) await admin.events(side, events);
}
async function alerts() {
  await service.advance(GATHER_MS);
  const all = (await admin.all('/v1/alerts')).filter(({ reasons }) => reasons.includes('records-repeated'));
  return all.map(({ status, date }) => `${status} ${date}`).sort();
}
async function repeated() {
  await loadSmallFund(admin, counted, counted, { days: [] });
  await toBoth(copies('b'));
}

long(
  'repeats in both books show in the report, the lists and the exports, and alert until they are cancelled',
  async () => {
    await repeated();
    const feed = [...counted, ...copies('b')];
    const { last } = await reconcile(feed, feed);
    const report = await admin.get(DAY);
    expect([report.outcome, figuresOf(report), report.repeats]).toEqual(['agreed', figuresOf(last), last.repeats]);
    expect(report.flags.map(({ code }) => code)).toEqual(expect.arrayContaining(['repeated-ref', 'event-count']));
    expect((await admin.get('/v1/funds/F1')).day.report.repeated).toBe(true);
    expect(await admin.get(`${DAY}/report.html?language=zh`)).toMatch(
      new RegExp(`疑似重复入账.*${trades[1].id}-b`, 's'),
    );
    expect(await alerts()).toEqual([`firing ${TUE}`]);
    expect(await twinbook(['verify', '--data', service.folder])).toMatchObject({ status: 0 });

    await service.setClock(at(WED, '16:00'));
    await toBoth([closed(WED)]);
    expect(await alerts()).toEqual([`firing ${TUE}`]);
    expect(await admin.all('/v1/funds?state=repeated')).toMatchObject([
      { day: { date: WED }, worstDay: { date: TUE } },
    ]);
    expect(await admin.get('/v1/repeats')).toEqual({ items: [{ fund: 'F1', date: TUE }] });
    expect(await (await admin.addUser('other', 'custodian-operator', ['F2'])).get('/v1/repeats')).toEqual({
      items: [],
    });

    await toBoth(copies('b').map(({ id }) => cancelled(id)));
    expect(await alerts()).toEqual([`resolved ${TUE}`]);
    expect((await admin.get(`${DAY}/status`)).report.repeated).toBeUndefined();
  },
);

test('an operator can accept them as separate records, until one more comes', async () => {
  await repeated();
  await alerts();
  const operator = await admin.addUser('operator', 'custodian-operator');
  const { version } = await admin.get(DAY);
  const accept = (read) =>
    operator.call('POST', `${DAY}/repeats/acceptances`, { version: read, reason: 'Equal fills' });
  expect(await accept(version - 1)).toMatchObject({ status: 409, body: { code: 'stale' } });
  expect((await accept(version)).body.accepted).toMatchObject({ by: 'operator', reason: 'Equal fills' });
  expect(await admin.all('/v1/funds?state=agreed')).toHaveLength(1);
  expect(await alerts()).toEqual([`resolved ${TUE}`]);

  await toBoth([defined('AAA', 'share', { date: TUE, id: 'fix-1' })]);
  expect((await admin.get(`${DAY}/repeats`)).accepted.by).toBe('operator');
  await toBoth(copies('c'));
  expect(await admin.get(`${DAY}/repeats`)).toEqual({});
  expect(await alerts()).toEqual([`firing ${TUE}`, `resolved ${TUE}`]);
});

long('the alert ends when neither book has the day any longer', async () => {
  await repeated();
  await alerts();
  await toBoth([cancelled(counted[2].id)]);
  expect(await alerts()).toEqual([`resolved ${TUE}`]);
});

long("reference data that differs is counted in the day's line, and exported with both values", async () => {
  const share = (issuer) => [defined('AAA', 'share', { issuer, fund: undefined })];
  await loadSmallFund(admin, share('First'), share('Second'));
  expect((await admin.get('/v1/funds/F1')).day).toMatchObject({
    outcome: 'agreed',
    report: { referenceDifferences: 1 },
  });
  expect((await admin.get(DAY)).referenceReview[0].differences).toEqual([
    { field: 'issuer', manager: 'First', custodian: 'Second' },
  ]);
  expect(await admin.get(`${DAY}/report.html?language=zh`)).toMatch(/基础信息差异.*发行人.*First.*Second/s);
});
