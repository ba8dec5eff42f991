import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { replay } from '../../services/cli/replay/replay';
import { verify } from '../../services/cli/upkeep/verify';
import { cancelled, cash, closed, FRI, MON, MON2, opened, THU, TUE, termsWith, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { at, ndjson } from './harness';
import { startOnCall } from './on-call';

/** A table of a fund that holds only cash. */
const table = (date, balance = '1000000.00', more = {}) => ({
  ...opened(),
  id: `table-${date}-${balance}`,
  type: 'day.stated',
  date,
  cash: [{ account: 'bank', balance }],
  positions: [],
  classes: [{ class: 'A', units: '1000000.00', netAssets: balance }],
  ...more,
});
const takeOn = (date = MON) => table(date, undefined, { id: 'open', type: 'fund.opened' });
const tables = (...dates) => dates.map((date) => table(date));

let rig;
let count = 0;
beforeAll(async () => {
  rig = await startOnCall(at(MON, '16:00'));
});
afterAll(() => rig.stop());

async function printed(run) {
  const [out, err] = ['stdout', 'stderr'].map((name) =>
    jest.spyOn(process[name], 'write').mockImplementation(() => true),
  );
  try {
    const status = await run();
    return { status, json: JSON.parse(out.mock.lastCall[0]), stderr: err.mock.calls.join('') };
  } finally {
    out.mockRestore();
    err.mockRestore();
  }
}

/** A new fund, known since Monday. The clock is then at Friday's afternoon. */
async function load(manager, custodian, changes = {}) {
  const fund = `G${++count}`;
  const terms = { ...termsWith(changes), fund };
  const url = `/v1/funds/${fund}`;
  const sent = { manager: [], custodian: [] };
  const send = (side, events) => {
    const own = events.map((event) => ({ ...event, fund }));
    sent[side].push(...own);
    return rig.admin.events(side, own);
  };
  await rig.service.setClock(at(MON, '16:00'));
  await rig.admin.put(`${url}/terms`, terms);
  await rig.service.setClock(at(FRI, '16:00'));
  for (const [side, events] of Object.entries({ manager, custodian }))
    await send(side, events.some(({ type }) => type === 'fund.opened') ? events : [takeOn(), ...events]);
  return {
    fund,
    url,
    send,
    get: (path) => rig.admin.get(url + path),
    /** Each day from Tuesday, as its outcome and the books that lack it. */
    days: async () =>
      (await rig.admin.all(`${url}/days`)).reverse().map(({ outcome, lacks }) => [outcome, ...lacks].join(' ')),
    replayed() {
      const path = (name) => join(rig.service.folder, `${fund}-${name}`);
      writeFileSync(path('terms'), JSON.stringify(terms));
      for (const side of ['manager', 'custodian']) writeFileSync(path(side), ndjson(sent[side]));
      const files = { terms: path('terms'), manager: path('manager'), custodian: path('custodian') };
      return printed(() => replay({ ...files, json: true }));
    },
  };
}

const week = tables(TUE, WED, THU, FRI);
const fromEvents = [TUE, WED, THU, FRI].map((date) => closed(date));

long.each([
  ['the manager lacks a day', tables(TUE, THU, FRI), week, ['agreed', 'held manager', 'agreed', 'agreed']],
  ['the custodian lacks three', week, tables(FRI), [...Array(3).fill('held custodian'), 'agreed']],
  [
    'both lack one',
    tables(TUE, THU, FRI),
    tables(TUE, THU, FRI),
    ['agreed', 'held manager custodian', 'agreed', 'agreed'],
  ],
  [
    'they lack them in turn',
    tables(TUE, THU, FRI),
    tables(WED, FRI),
    ['held custodian', 'held manager', 'held custodian', 'agreed'],
  ],
  [
    'the other is kept from events',
    fromEvents,
    tables(TUE, THU, FRI),
    ['agreed', 'held custodian', 'agreed', 'agreed'],
  ],
  [
    'a book goes back to events',
    [table(WED), closed(THU), closed(FRI)],
    fromEvents,
    ['held manager', 'agreed', 'agreed', 'agreed'],
  ],
  [
    'one lacks the day on which the other is taken on',
    tables(WED, THU, FRI),
    [takeOn(TUE), ...tables(WED, THU, FRI)],
    ['agreed', 'agreed', 'agreed'],
  ],
])('every day that both books have is published, and replay agrees: %s', async (_, manager, custodian, expected) => {
  const { days, get, replayed } = await load(manager, custodian, { fees: { management: '0', custody: '0' } });
  expect(await days()).toEqual(expected);

  const { status, json, stderr } = await replayed();
  expect([status, json.days.length]).toEqual([1, expected.filter((day) => day === 'agreed').length]);
  expect(stderr).toContain('has no valuation table for them');
  for (const { date, classes, breaks, flags } of json.days)
    expect(await get(`/days/${date}`)).toMatchObject({ classes, breaks, flags });
});

test('the missing day alerts by itself, can be released, and is reported when its table comes', async () => {
  const { fund, get, send, days } = await load(week, tables(TUE, THU, FRI));
  await rig.gather();
  const firing = async () => rig.admin.all(`/v1/alerts?status=firing&fund=${fund}`);
  expect(JSON.stringify(await firing())).toContain('has no valuation table for the day');
  expect(await get('')).toMatchObject({ state: 'held', worstDay: { date: WED }, unpublishedDays: 1 });
  expect((await get(`/days/${THU}`)).flags).toMatchObject([{ book: 'custodian', code: 'days-missing', subject: WED }]);

  await rig.agree({ kind: 'release', date: WED }, fund);
  expect((await get(`/days/${WED}/publication`)).publication.basis).toBe('released');
  await rig.gather();
  expect(await firing()).toEqual([]);

  await send('custodian', [table(WED)]);
  expect(await days()).toEqual(Array(4).fill('agreed'));
  expect((await get(`/days/${THU}`)).flags).toEqual([]);
});

test('a late table restates no later NAV, and breaks stay with whoever works on them', async () => {
  const off = (date) => table(date, '1000001.00');
  const { fund, get, send } = await load([off(TUE), off(THU), off(FRI)], week);
  const before = (await get(`/days/${TUE}`)).breaks.map(({ id }) => id);
  expect((await get(`/days/${FRI}`)).breaks.map(({ id }) => id)).toEqual(before);
  await send('manager', [off(WED)]);
  expect((await get(`/days/${FRI}`)).breaks.map(({ id }) => id)).toEqual(before);
  for (const date of [WED, THU, FRI]) expect((await get(`/days/${date}/publication`)).restatements).toEqual([]);
  expect(await rig.admin.all(`/v1/breaks?fund=${fund}&status=corrected`)).toEqual([]);

  const second = await load([table(TUE), off(THU), off(FRI)], week);
  const roots = () => rig.admin.all(`/v1/breaks?fund=${second.fund}&root=true&status=open`);
  const [{ id, revision }] = await roots();
  await rig.admin.post('/v1/breaks/actions', {
    breaks: [{ id, revision }],
    do: { action: 'assign', assignee: 'asker' },
  });
  await second.send('manager', [off(WED)]);
  expect(await roots()).toMatchObject([{ firstSeen: WED, assignee: 'asker' }]);
});

test.each([
  ['a record', cash('I1', '5.00', { id: 'own', date: WED })],
  ['a day.closed that is not met', { ...closed(WED), id: 'own', eventCount: 3 }],
])('a day with %s of its own is waited for, until that is cancelled', async (_, event) => {
  const { get, send, days } = await load([...tables(TUE, THU, FRI), event], week);
  expect((await get('')).books.manager).toMatchObject({ closedThrough: TUE, waiting: { date: WED } });
  await send('manager', [cancelled('own', { date: WED })]);
  expect(await days()).toEqual(['agreed', 'held manager', 'agreed', 'agreed']);
});

long('a table that is dated ahead closes nothing until its day comes', async () => {
  const { get } = await load(tables(TUE, MON2), tables(TUE, MON2));
  expect((await get('')).books.manager).toMatchObject({
    closedThrough: TUE,
    waiting: { code: 'day-closed', date: WED },
  });
  await rig.service.setClock(at(MON2, '09:00'));
  expect((await get(`/days/${MON2}`)).outcome).toBe('agreed');
});

long("the custodian's payment without an instruction is found on a day that the manager lacks", async () => {
  const paid = cash('X1', '-5.00', { date: WED, purpose: 'bank-charge' });
  const terms = { fees: { management: '0', custody: '0' }, instructions: { reconcile: true, exempt: [] } };
  const { get } = await load([table(TUE), table(THU, '999995.00')], [paid, ...fromEvents], terms);
  expect((await get(`/days/${THU}`)).breaks).toMatchObject([{ area: 'instruction', firstSeen: WED }]);
});

long('a preview follows a correction through a day that only the corrected book has', async () => {
  const wrong = cash('I1', '5.00', { id: 'wrong', date: TUE });
  const { url, fund } = await load([wrong, ...fromEvents], tables(TUE, THU), {
    fees: { management: '0', custody: '0' },
  });
  const events = [{ ...cancelled('wrong', { date: TUE }), fund }];
  const { days, restates } = await rig.admin.post(`${url}/previews`, { book: 'manager', events });
  expect(days).toMatchObject([TUE, THU].map((date) => ({ date, outcome: 'agreed' })));
  expect(restates.map(({ date }) => date)).toEqual([TUE, THU]);
});

long("a month without its last day's table is not final", async () => {
  const [before, last, after] = ['2025-02-27', '2025-02-28', '2025-03-03'];
  const events = [takeOn('2025-02-25'), closed('2025-02-26'), closed(before), table(after)];
  const { get, send } = await load(events, events);
  expect(await get('/periods/2025-02')).toMatchObject({ agreement: 'not-checked', manager: { final: false } });
  expect((await get('/periods/2025-03')).notes.map(({ zh }) => zh).join()).toContain(`缺少 ${last} 的估值表`);
  for (const side of ['manager', 'custodian']) await send(side, [table(last)]);
  expect(await get('/periods/2025-02')).toMatchObject({ agreement: 'balances-only', manager: { final: true } });
});

long('a breach that first shows after a missing day says that it may be older', async () => {
  const limits = [
    { id: 'cash', title: 'Cash', shape: 'ratio', sum: [{ cash: ['1002'] }], of: 'net-assets', max: '0.5' },
  ];
  const events = [table(WED)];
  const { get } = await load(events, events, { limits });
  expect((await get(`/days/${WED}/limits`)).breaches).toMatchObject([{ since: WED, mayBeSince: TUE }]);
});

long("a lot's fees are not worked out across a day that has no NAV", async () => {
  const fees = { management: '0.006', custody: '0', floating: { contingent: '0.006', excess: '0.003' } };
  const { url, send } = await load(tables(TUE, THU), tables(TUE, THU), { fees });
  const estimate = () => rig.admin.get(`${url}/lot-estimate?class=A&units=1000.00&entryDate=${TUE}`);
  expect((await estimate()).missing).toContain('missingDay');
  for (const side of ['manager', 'custodian']) await send(side, [table(WED)]);
  expect((await estimate()).missing ?? []).not.toContain('missingDay');
});

long('every book above rebuilds as it is stored', async () => {
  const log = jest.spyOn(console, 'log').mockImplementation(() => {});
  expect(await verify({ data: rig.service.folder, json: true }).finally(() => log.mockRestore())).toBe(0);
});

long('compensation is not final while a table, which shows no confirmations, stands for their day', async () => {
  const fund = await load(week, week);
  await fund.send('manager', [table(TUE, '1010000.00', { replaces: week[0].id })]);
  expect((await fund.get(`/days/${TUE}/publication`)).compensation).toMatchObject({ confirmedOn: WED, final: false });
});
