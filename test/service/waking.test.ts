import { XSHG } from '../../shared/accounting/calendar/xshg';
import {
  buy,
  closed,
  confirmed,
  event,
  FRI,
  MON2,
  opened,
  priced,
  SAT,
  THU,
  TUE,
  TUE2,
  termsWith,
  WED,
} from '../core/small-fund';
import { long } from '../jest/long';
import { at, loadSmallFund, startEmbedded } from './harness';

let service;
let admin;
beforeEach(async () => {
  service = await startEmbedded({ nowMs: at(TUE2, '16:00') });
  ({ admin } = service);
});
afterEach(() => service.stop());

const statusOf = async (date) => (await admin.call('GET', `/v1/funds/F1/days/${date}`)).status;

async function shutOn(date) {
  const { approval } = await admin.put('/v1/calendars/XSHG', { name: 'XSHG', from: date, until: date, closed: [date] });
  await (await admin.addUser('second', 'administrator')).post(`/v1/approvals/${approval.id}/approve`);
}

long('a new holiday restates an earlier day that counted on it', async () => {
  const feed = [priced({ AAA: '10.00' }), confirmed('U1', '100.00', { dealDate: TUE, settleDate: THU })];
  await loadSmallFund(admin, feed, feed, { terms: termsWith({ registrar: { subscriptionDays: 2 } }) });
  const flags = async () => (await admin.get(`/v1/funds/F1/days/${TUE}`)).flags.map(({ code }) => code);
  expect(await flags()).toEqual([]);
  await shutOn(WED);
  expect(await flags()).toEqual(['settle-date', 'settle-date']);
});

long('books taken on on a Friday and on the Saturday are reconciled from their first common day', async () => {
  await loadSmallFund(admin, [opened({ date: FRI })], [opened({ date: SAT })], { days: [MON2, TUE2] });
  expect(await statusOf(TUE2)).toBe(200);
});

test('a book that waits for a day goes on once the calendar makes it a holiday', async () => {
  await loadSmallFund(admin, [], [], { days: [WED] });
  expect(await statusOf(WED)).toBe(404);
  await shutOn(TUE);
  expect(await statusOf(WED)).toBe(200);
});

long('a book that waits for reference data goes on when it comes for every fund', async () => {
  const share = (security, more) => event('instrument.defined', { security, kind: 'share', currency: 'CNY', ...more });
  const feed = [share('AAA', { date: '2025-03-03' }), buy('T1', 100, '10.00', { security: 'NEW' }), closed(TUE)];
  await loadSmallFund(admin, feed, feed, { terms: termsWith({ valuation: { referenceData: 'required' } }), days: [] });
  expect(await statusOf(TUE)).toBe(404);
  for (const side of ['manager', 'custodian']) await admin.events(side, [share('NEW', { fund: undefined })]);
  expect(await statusOf(TUE)).toBe(200);
});

long('a release that brings another holiday restates the days that counted on it', async () => {
  const feed = [priced({ AAA: '10.00' }), confirmed('U1', '100.00', { dealDate: TUE, settleDate: THU })];
  await loadSmallFund(admin, feed, feed, { terms: termsWith({ registrar: { subscriptionDays: 2 } }) });
  const { closed: holidays } = XSHG.find(({ from }) => from.startsWith('2025'));
  try {
    await service.restart(() => holidays.push(WED));
    const { flags } = await admin.get(`/v1/funds/F1/days/${TUE}`);
    expect(flags.map(({ code }) => code)).toEqual(['settle-date', 'settle-date']);
  } finally {
    holidays.pop();
  }
});

long('a span that is sent a second time, over a later one, wakes the books', async () => {
  const open = { name: 'XSHG', from: TUE, until: WED, closed: [] };
  const second = await admin.addUser('second', 'administrator');
  await loadSmallFund(admin, [], [], { days: [TUE] });
  for (const closed of [[WED], [], [TUE], []]) {
    const { approval } = await admin.put('/v1/calendars/XSHG', { ...open, closed });
    await second.post(`/v1/approvals/${approval.id}/approve`);
  }
  expect((await admin.get('/v1/funds/F1')).books.manager.closedThrough).toBe(TUE);
});
