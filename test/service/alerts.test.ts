import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { GATHER_MS } from '../../services/reconciler/core/alerts/conditions';
import { cancelled, cash, closed, FRI, MON2, opened, priced, SAT, THU, TUE, termsWith, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { twinbook } from './command';
import { at, loadSmallFund, startEmbedded } from './harness';
import { startPager } from './pager';

let pager;
let service;
let admin;
const begin = async (channels = [pager.channel('on-call')], nowMs = at(TUE, '16:00')) => {
  service = await startEmbedded({ nowMs, settings: { channels } });
  ({ admin } = service);
};
beforeEach(async () => {
  pager = await startPager();
});
afterEach(async () => {
  await service.stop();
  pager.stop();
});

const heard = () => pager.heard.map(({ status, severity, reasons }) => `${status} ${severity} ${reasons}`);
const passTime = async (date, time) => {
  await service.setClock(at(date, time));
  await service.advance(GATHER_MS);
};

test('a missing feed is one alert that grows as the deadline nears and passes, and resolves itself', async () => {
  await begin();
  await loadSmallFund(admin, [closed(TUE)], [], { days: [] });
  await passTime(TUE, '18:58');
  expect(heard()).toEqual([]);
  for (const time of ['19:00', '19:30', '20:30', '21:00']) await passTime(TUE, time);
  await admin.events('custodian', [closed(TUE)]);
  await service.advance(GATHER_MS);

  expect(heard()).toEqual([
    'firing warning feed-missing',
    'firing critical feed-missing,deadline-near',
    'firing critical feed-missing,deadline-missed',
    'resolved critical feed-missing,deadline-missed',
  ]);
  expect(new Set(pager.heard.map(({ id }) => id)).size).toBe(1);
  expect(pager.heard[0]).toMatchObject({
    funds: ['F1'],
    date: TUE,
    details: [expect.stringContaining("custodian's book has not closed"), expect.any(String)],
  });
});

test.each([
  ['10.00', []],
  ['1000.00', ['firing warning nav-difference']],
  ['2600.00', ['firing critical nav-difference']],
])('a difference of %s alerts by its level', async (amount, expected) => {
  await begin();
  await loadSmallFund(admin, [cash('I1', amount)], []);
  expect(heard()).toEqual(expected);
});

long('loading history pages no one', async () => {
  await begin(undefined, at('2025-06-03', '09:00'));
  await loadSmallFund(admin, [cash('I1', '9000.00'), closed(THU)], [], { days: [TUE, WED] });
  await passTime('2025-06-03', '10:00');
  expect((await admin.get(`/v1/funds/F1/days/${WED}`)).outcome).toBe('manager-prevailed');
  expect([heard(), await admin.all('/v1/alerts')]).toEqual([[], []]);
});

long(
  'a bad price across 500 funds is one page, and a channel hears only of its own funds and severities',
  async () => {
    await begin([
      pager.channel('all'),
      pager.channel('one-fund', { funds: ['F007'] }),
      pager.channel('urgent', { minSeverity: 'critical' }),
    ]);
    const funds = Array.from({ length: 500 }, (_, index) => `F${String(index).padStart(3, '0')}`);
    for (const fund of funds) await admin.put(`/v1/funds/${fund}/terms`, termsWith({ fund }));
    const market = (price, more = {}) => priced({ AAA: price }, { fund: undefined, ...more });
    const wrong = market('10.10');
    const feed = funds.flatMap((fund) => [opened({ fund }), closed(TUE, { fund })]);
    await admin.events('manager', [wrong, ...feed]);
    await admin.events('custodian', [market('10.00'), ...feed]);
    await service.advance(GATHER_MS);
    const byChannel = () =>
      pager.heard.map(({ channel, status, funds: named }) => `${channel} ${status} ${named.length}`).sort();
    expect(byChannel()).toEqual(['all firing 500', 'one-fund firing 1']);
    expect(pager.heard.find(({ channel }) => channel === 'all').details.join()).toContain(
      'Position in AAA: closing price is 10.10',
    );

    const reader = await admin.addUser('reader', 'read-only', ['F001']);
    expect(await reader.all('/v1/alerts')).toMatchObject([{ funds: ['F001'] }]);
    await admin.events('manager', [market('10.00', { replaces: wrong.id })]);
    await service.advance(GATHER_MS);
    expect(byChannel()).toEqual(['all firing 500', 'all resolved 500', 'one-fund firing 1', 'one-fund resolved 1']);
  },
  240_000,
);

test('an aged break alerts until it is accepted', async () => {
  await begin();
  await loadSmallFund(admin, [cash('I1', '1.00')], []);
  for (const date of [WED, THU]) {
    await service.setClock(at(date, '16:00'));
    for (const side of ['manager', 'custodian']) await admin.events(side, [closed(date)]);
  }
  await passTime(THU, '23:00');
  expect(heard()).toEqual([]);
  await passTime(FRI, '00:00');
  const [{ id, revision }] = await admin.all('/v1/breaks?root=true');
  await admin.post('/v1/breaks/actions', {
    breaks: [{ id, revision }],
    do: { action: 'accept', until: '2025-03-31', text: 'one yuan' },
  });
  expect(heard()).toEqual(['firing warning break-aged', 'resolved warning break-aged']);
});

test('refused events alert until they are dealt with', async () => {
  await begin();
  await admin.events('custodian', ['not json', cash('I1', 5)]);
  await service.advance(GATHER_MS);
  for (const { id } of await admin.all('/v1/books/custodian/refused'))
    await admin.post(`/v1/books/custodian/refused/${id}/dismiss`);
  await service.advance(GATHER_MS);
  expect(heard()).toEqual(['firing warning events-refused', 'resolved warning events-refused']);
});

long('a calendar alerts from 30 days before its end, once for all funds, until it is extended', async () => {
  await begin(undefined, at('2027-11-30', '12:00'));
  // Days that are still provisional have an alert of their own.
  await admin.put('/v1/calendars/XSHG', { name: 'XSHG', from: '2027-11-01', until: '2027-12-31', closed: [] });
  for (const fund of ['F1', 'F2'])
    await admin.put(`/v1/funds/${fund}/terms`, termsWith({ fund, effectiveFrom: '2027-12-15' }));
  await passTime('2027-11-30', '23:58');
  expect(heard()).toEqual([]);
  await passTime('2027-12-01', '00:00');
  await admin.put('/v1/calendars/XSHG', { name: 'XSHG', from: '2028-01-01', until: '2028-12-31', closed: [] });
  await service.advance(GATHER_MS);
  expect(heard()).toEqual(['firing warning calendar-ending', 'resolved warning calendar-ending']);
});

test('a failed delivery backs off, shows its status, survives a restart and keeps its order', async () => {
  await begin();
  pager.status = 503;
  const wrong = cash('I1', '1000.00');
  await loadSmallFund(admin, [wrong], []);
  await admin.events('manager', [cancelled(wrong.id)]);
  const counts = [];
  for (const seconds of [4, 1, 9, 1]) {
    await service.advance(seconds * 1000);
    counts.push(pager.attempts.length);
  }
  expect([counts, new Set(pager.attempts).size]).toEqual([[1, 2, 2, 3], 1]);
  expect(await admin.all('/v1/alert-deliveries')).toMatchObject([
    { status: 'waiting', attempts: 0 },
    { status: 'waiting', attempts: 3, error: expect.stringContaining('503') },
  ]);

  pager.status = 200;
  await service.restart();
  await service.advance(20_000);
  expect(heard()).toEqual(['firing warning nav-difference', 'resolved warning nav-difference']);
});

long('a channel can be tried through the queue, and from the command line', async () => {
  await begin();
  pager.status = 410;
  await admin.post('/v1/alert-channels/on-call/test');
  const [last] = await admin.all('/v1/alert-deliveries?status=failed');
  pager.status = 200;
  await admin.post(`/v1/alert-deliveries/${last.id}/retry`);
  expect(heard()).toEqual(['resolved info test']);
  expect(await admin.get('/v1/alert-channels')).toEqual({ items: [{ name: 'on-call', kind: 'webhook' }] });

  const file = join(service.folder, 'channels.json');
  writeFileSync(
    file,
    JSON.stringify([pager.channel('good'), pager.channel('bad', { secret: `whsec_${'A'.repeat(44)}` })]),
  );
  expect(await twinbook(['test-alerts'], { TWINBOOK_ALERT_CHANNELS: file })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/good \(webhook\): delivered\nbad \(webhook\): FAILED: .*401/),
  });
});

long('an aged break does not stop a fund whose days are all withdrawn', async () => {
  await begin();
  const takeOn = opened();
  await loadSmallFund(admin, [takeOn, cash('I1', '10.00')], [], { terms: termsWith({ escalateAfterDays: 1 }) });
  await passTime(WED, '09:00');
  await admin.events('manager', [cancelled(takeOn.id)]);
  await passTime(WED, '09:05');
  const reasons = (await admin.all('/v1/alerts?status=firing')).flatMap((alert) => alert.reasons);
  expect(reasons.sort()).toEqual(['break-aged', 'feed-missing']);
});

long('a day that was released while suspended alerts on its missing book once valuation resumes', async () => {
  await begin();
  await loadSmallFund(admin, [closed(TUE)], [], { days: [] });
  const second = await admin.addUser('second', 'custodian-operator');
  const agree = async (change) => {
    const { id } = await admin.post('/v1/funds/F1/approvals', { ...change, reason: 'as agreed' });
    await second.post(`/v1/approvals/${id}/approve`, {});
    await service.advance(GATHER_MS);
  };
  await agree({ kind: 'suspend', from: TUE });
  await passTime(TUE, '19:30');
  await agree({ kind: 'release', date: TUE });
  expect(await admin.all('/v1/alerts?status=firing')).toEqual([]);
  await agree({ kind: 'resume', from: TUE });
  expect(await admin.all('/v1/alerts?status=firing')).toMatchObject([{ date: TUE, reasons: ['feed-missing'] }]);
});

long('a dissent is raised again when the day that took over its alert turns out to be a holiday', async () => {
  await begin();
  await loadSmallFund(admin, [cash('I1', '900.00')], []);
  await passTime(TUE, '21:00');
  await service.setClock(at(WED, '16:00'));
  for (const side of ['manager', 'custodian']) await admin.events(side, [closed(WED)]);
  const firing = async () => {
    await service.advance(GATHER_MS);
    return (await admin.all('/v1/alerts?status=firing')).map(({ date, reasons }) => `${date} ${reasons}`);
  };
  expect(await firing()).toEqual([`${WED} nav-difference`]);

  const { approval } = await admin.put('/v1/calendars/XSHG', { name: 'XSHG', from: WED, until: WED, closed: [WED] });
  await (await admin.addUser('second', 'administrator')).post(`/v1/approvals/${approval.id}/approve`);
  expect(await firing()).toEqual([`${TUE} nav-difference,manager-prevailed`]);
});

long('releasing a day that can have no report ends the alert that it is held', async () => {
  await begin(undefined, at(MON2, '16:00'));
  // Monday is the first day that both books have, so it is where the reconciliation starts from.
  await loadSmallFund(admin, [opened({ date: FRI })], [opened({ date: SAT })], { days: [MON2] });
  await passTime(MON2, '21:00');
  expect(heard()).toEqual(['firing critical deadline-missed']);
  const maker = await admin.addUser('maker', 'manager-operator');
  const { id } = await maker.post('/v1/funds/F1/approvals', { kind: 'release', date: MON2, reason: 'Taken on' });
  await (await admin.addUser('keeper', 'custodian-operator')).post(`/v1/approvals/${id}/approve`, {});
  expect(heard().at(-1)).toBe('resolved critical deadline-missed');
});

long('a published day that turns out to be a holiday awaits no book, and its alert ends', async () => {
  await begin();
  await loadSmallFund(admin, [cash('I1', '1000.00')], []);
  await passTime(TUE, '21:00');
  const holiday = { name: 'XSHG', from: TUE, until: TUE, closed: [TUE] };
  const { approval } = await admin.put('/v1/calendars/XSHG', holiday);
  await (await admin.addUser('deputy', 'administrator')).post(`/v1/approvals/${approval.id}/approve`, {});
  await passTime(WED, '19:30');
  expect(heard()).toContain('resolved critical nav-difference,manager-prevailed');
  expect((await admin.all('/v1/alerts?status=firing')).map(({ date }) => date)).toEqual([WED]);
});
