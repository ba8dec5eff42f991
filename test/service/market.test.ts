import { SIDES } from '../../contracts/primitives';
import { verifyReconciler } from '../../services/reconciler/reconciler-upkeep';
import { unpackState } from '../../shared/book/stored/packed-day';
import { verifyBook } from '../../shared/book/verify/verify-book';
import { bond, bought, defined } from '../core/instrument-events';
import { runBooks } from '../core/run-books';
import { cash, closed, FRI, MON, opened, priced, THU, TUE, termsWith, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { at, editStore, figuresOf, loadSmallFund, startEmbedded } from './harness';

const ALL = { fund: undefined };
const DAYS = [TUE, WED, THU, FRI];
const others = Object.fromEntries(Array.from({ length: 50 }, (_, index) => [`X${index}`, '1.00']));

let service;
beforeEach(async () => {
  service = await startEmbedded({ nowMs: at(FRI, '22:00') });
});
afterEach(() => service.stop());

const storeOf = (name) => service.services.find((each) => each.name === name).store;
const served = async () => Promise.all(DAYS.map((date) => service.admin.get(`/v1/funds/F1/days/${date}`)));

async function expectAsReplay(feeds) {
  const whole = (side) => [opened(), ...feeds[side], closed(FRI)];
  const { reports } = await runBooks({ terms: termsWith(), manager: whole('manager'), custodian: whole('custodian') });
  expect((await served()).map(figuresOf)).toEqual(reports.map(figuresOf));
}

long("a book that never held a security still has its close, and stores only its fund's own", async () => {
  const old = (price) => priced({ ...others, BBB: price }, { ...ALL, date: '2024-06-03' });
  const trade = bought('BBB', 100, '5.00', { date: WED });
  const feeds = { manager: [old('7.00')], custodian: [old('6.00'), trade] };
  await loadSmallFund(service.admin, feeds.manager, feeds.custodian, { days: DAYS });
  // The manager lacks 100 shares at its own close of 7.00, and does not owe 500.00 for them.
  expect((await served()).at(-1).bridge.lines.map(({ amount }) => amount)).toContain('-200.00');
  await expectAsReplay(feeds);

  const { db } = storeOf('custodian-book');
  const { state } = await db.selectFrom('days').select('state').where('date', '=', FRI).executeTakeFirst();
  expect((await unpackState(state)).closes.map(({ security }) => security)).toEqual(['AAA', 'BBB']);

  const correction = { ...old('8.00'), replaces: feeds.manager[0].id };
  await service.admin.events('manager', [correction]);
  expect((await served()).at(-1).bridge.lines.map(({ amount }) => amount)).toContain('-300.00');
  await expectAsReplay({ ...feeds, manager: [...feeds.manager, correction] });
});

test('limits and trials know the issues and prices that the fund does not hold', async () => {
  const issue = (security, issueSize) => defined(security, 'share', { ...ALL, issuer: 'Acme', issueSize });
  const market = [
    issue('AAA', '50000'),
    issue('AAH', '150000'),
    bond(ALL),
    priced({ AAH: '20.00' }, { ...ALL, date: MON }),
  ];
  const limit = {
    shape: 'issue',
    id: 'issuer',
    clause: '§1',
    holdings: {},
    per: 'issuer',
    of: 'issue',
    across: 'fund',
    max: '0.10',
  };
  await loadSmallFund(service.admin, market, market, { terms: termsWith({ limits: [limit] }) });
  const [result] = (await service.admin.get('/v1/funds/F1/limits')).results;
  expect(result).toMatchObject({ verdict: 'pass', findings: [{ amount: '10000', base: '200000' }] });

  const trades = [{ security: 'AAH', side: 'buy', quantity: '10001', price: '20.00' }];
  expect(await service.admin.post('/v1/funds/F1/what-if', { trades })).toMatchObject({ verdict: 'breach' });
  const known = await service.admin.all(`/v1/books/manager/funds/F1/days/${TUE}/instruments`);
  expect(known.map(({ security }) => security)).toEqual(['AAA', 'AAH', 'BOND']);
});

long('a take-on keeps the definition of a holding that the market has long forgotten', async () => {
  const locked = defined('AAA', 'share', { ...ALL, pricedAs: 'LISTED', lockedUntil: '2024-11-06' });
  const close = priced({ ...others, LISTED: '20.00' }, ALL);
  const feeds = { manager: [locked, close], custodian: [close] };
  await loadSmallFund(service.admin, feeds.manager, feeds.custodian, { days: DAYS });
  const [{ manager, custodian }] = (await served())[0].classes;
  expect([manager.netAssets, custodian.netAssets]).toEqual(['1100000.00', '1000000.00']);
  await expectAsReplay(feeds);
});

long('further fields of an event name no security', async () => {
  const feed = [priced(others, ALL), cash('I1', '1.00', { positions: 1, security: { a: 1 } })];
  await loadSmallFund(service.admin, feed, feed, { days: DAYS });
  await expectAsReplay({ manager: feed, custodian: feed });
});

long.each([
  ['manager-book', 'delete from markets', 'is missing'],
  ['reconciler', 'delete from markets', 'is missing'],
  ['manager-book', 'update days set market = null', 'does not match its digest'],
  ['reconciler', 'update book_days set market = null', 'does not match its digest'],
])('verify finds in %s: %s', async (name, statement, complaint) => {
  const market = [priced(others, ALL)];
  await loadSmallFund(service.admin, market, market);
  editStore(service.folder, name, statement);
  const verified = name === 'reconciler' ? verifyReconciler(storeOf(name)) : verifyBook(storeOf(name), 'manager');
  await expect(verified).rejects.toThrow(complaint);
});

test('verify finds a market that was altered', async () => {
  const market = [priced(others, ALL)];
  await loadSmallFund(service.admin, market, market);
  for (const side of SIDES) expect((await verifyBook(storeOf(`${side}-book`), side)).days).toBe(2);
  editStore(service.folder, 'manager-book', "update market_days set digest = ''");
  await expect(verifyBook(storeOf('manager-book'), 'manager')).rejects.toThrow(`the market of ${TUE} is not what`);
  editStore(service.folder, 'reconciler', "update markets set body = x'00'");
  await expect(verifyReconciler(storeOf('reconciler'))).rejects.toThrow('does not match its digest');
});
