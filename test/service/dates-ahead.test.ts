import { announced } from '../core/instrument-events';
import { cancelled, closed, confirmed, opened, priced, THU, TUE, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { at, loadSmallFund, startEmbedded } from './harness';

let service;
let admin;
beforeEach(async () => {
  service = await startEmbedded();
  ({ admin } = service);
});
afterEach(() => service.stop());

const published = async () =>
  (await admin.all('/v1/funds/F1/days')).filter((day) => day.publication).map(({ date }) => date);
const notices = async () =>
  (await admin.all('/v1/alerts?status=firing'))
    .filter(({ reasons }) => reasons.includes('dated-ahead'))
    .flatMap(({ details }) => details);

long("a day that a feed closes early waits for its date, in the fund's zone, and through a restart", async () => {
  await loadSmallFund(admin, [], [], { days: [TUE, WED, THU] });
  expect(await published()).toEqual([TUE]);
  expect((await admin.get('/v1/funds/F1')).books.manager).toMatchObject({
    closedThrough: TUE,
    waiting: { code: 'date', date: WED },
  });
  expect(await notices()).toHaveLength(4);
  await service.restart();
  await service.setClock(at(TUE, '23:59'));
  expect(await published()).toEqual([TUE]);
  await service.setClock(at(WED, '00:00'));
  expect(await published()).toEqual([WED, TUE]);
  await service.setClock(at(THU, '00:00'));
  expect([await published(), await notices()]).toEqual([[THU, WED, TUE], []]);
});

long('a take-on waits for its date too', async () => {
  await loadSmallFund(admin, [opened({ date: '2062-03-03' })], [], { days: [] });
  expect((await admin.get('/v1/funds/F1')).books.manager).toEqual(
    expect.objectContaining({ waiting: expect.objectContaining({ code: 'date', date: '2062-03-03' }) }),
  );
});

test('an event dated far ahead raises a notice until it is voided, whether it has a fund or not', async () => {
  const far = { date: '2062-03-04', settleDate: '2062-03-07' };
  await loadSmallFund(admin, [confirmed('R1', '100.00', { id: 'slip', kind: 'redemption', ...far })], []);
  await admin.events('custodian', [priced({ AAA: '1.00' }, { id: 'price', fund: undefined, date: '2026-03-04' })]);
  expect((await notices()).sort()).toEqual([
    `The custodian's book holds prices.published dated 2026-03-04: "price".`,
    `The manager's book holds units.confirmed dated 2062-03-04: "slip".`,
  ]);
  await admin.events('manager', [cancelled('slip', { date: far.date })]);
  await admin.events('custodian', [cancelled('price', { fund: undefined })]);
  expect(await notices()).toEqual([]);
});

long('a dividend announced a month ahead, and a record of next week, raise none', async () => {
  const feed = [
    announced('cash-dividend', '0.1', { date: '2025-04-08' }),
    confirmed('U1', '1.00', { date: '2025-03-10', settleDate: '2025-03-12' }),
  ];
  await loadSmallFund(admin, feed, feed);
  expect([await published(), await notices()]).toEqual([[TUE], []]);
});

long('an event stays named until its date comes', async () => {
  await loadSmallFund(admin, [confirmed('U1', '1.00', { date: '2025-04-03', settleDate: '2025-04-07' })], []);
  await service.setClock(at('2025-04-02', '12:00'));
  await admin.events('manager', [closed(WED)]);
  expect(await notices()).toHaveLength(1);
  await service.setClock(at('2025-04-03', '00:00'));
  expect(await notices()).toEqual([]);
});
