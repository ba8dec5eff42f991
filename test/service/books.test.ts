import fc from 'fast-check';
import { LIMITS } from '../../contracts/primitives';
import { generateDemo } from '../../services/cli/demo/generate';
import { runBooks } from '../core/run-books';
import {
  buy,
  cancelled,
  cash,
  closed,
  confirmed,
  MON,
  opened,
  priced,
  settled,
  THU,
  TUE,
  termsWith,
  WED,
} from '../core/small-fund';
import { long } from '../jest/long';
import { at, figuresOf, loadSmallFund, ndjson, startEmbedded } from './harness';

let service;
let admin;
beforeEach(async () => {
  service = await startEmbedded({ nowMs: at('2026-12-01', '10:00') });
  ({ admin } = service);
});
afterEach(() => service.stop());

const BOOK = '/v1/books/manager/funds/F1';
const NDJSON = { 'content-type': 'application/x-ndjson' };

long('shuffled, repeated and split feeds end in the reports that replay gives', async () => {
  for (const [seed, demo] of [...generateDemo({ funds: 2, days: 5, orders: 6, holdings: 12, faults: 4 })].entries()) {
    const { terms, corrections } = demo;
    const feeds = { manager: demo.manager, custodian: demo.custodian };
    const expectReplay = async () => {
      const { reports } = await runBooks({ terms, ...feeds });
      expect(reports).toHaveLength(5);
      for (const report of reports) {
        const served = await admin.get(`/v1/funds/${terms.fund}/days/${report.date}`);
        expect([served.outcome, served.stale, figuresOf(served)]).toEqual([report.outcome, false, figuresOf(report)]);
      }
      const open = await admin.all(`/v1/breaks?fund=${terms.fund}&limit=7`);
      expect(open.map(({ id }) => id).sort()).toEqual(
        reports
          .at(-1)
          .breaks.map(({ id }) => id)
          .sort(),
      );
      return open;
    };
    const sendShuffled = async (side, events) => {
      const twice = [...events, ...events.slice(0, 10)];
      const [shuffled] = fc.sample(fc.shuffledSubarray(twice, { minLength: twice.length }), { seed, numRuns: 1 });
      while (shuffled.length > 0) await admin.events(side, shuffled.splice(0, 9));
    };

    await sendShuffled('manager', feeds.manager);
    await admin.put(`/v1/funds/${terms.fund}/terms`, terms);
    await sendShuffled('custodian', feeds.custodian);
    expect(await expectReplay()).not.toEqual([]);
    for (const side of ['manager', 'custodian']) {
      await sendShuffled(side, corrections[side]);
      feeds[side] = [...feeds[side], ...corrections[side]];
    }
    expect(await expectReplay()).toEqual([]);
  }
});

test('a closed day gives its journal, trial balance, positions and valuation', async () => {
  const trade = buy('T1', 1000, '10.50', { fees: '5.00' });
  await loadSmallFund(admin, [trade, priced({ AAA: '11.00' })], []);
  const day = `${BOOK}/days/${TUE}`;

  // 11,000 AAA at 11.00 is 121,000. The fund owes 10,505 for the buy.
  expect(await admin.get(`${day}/valuation`)).toMatchObject({
    totalAssets: '1021000.00',
    totalLiabilities: '10505.00',
    netAssets: '1010495.00',
    classes: [{ unitNav: '1.0105' }],
  });
  expect(await admin.all(`${day}/positions`)).toMatchObject([
    { quantity: '11000', cost: '90500.00', gain: '30500.00', close: { price: '11.00' } },
  ]);
  const balance = await admin.get(`${day}/trial-balance`);
  expect([balance.debit, balance.credit]).toEqual(['1021005.00', '1021005.00']);
  expect(balance.accounts).toContainEqual(
    expect.objectContaining({ code: '3003', name: 'Securities settlement', nameZh: '证券清算款', credit: '10505.00' }),
  );
  expect((await admin.all(`${day}/journal?limit=1`)).map(({ kind }) => kind)).toEqual(['trade', 'valuation']);
  const [entry] = await admin.all(`${day}/journal?account=6407`);
  expect((await admin.get(`${BOOK}/events/${entry.event}`)).event).toEqual(trade);
});

test('a correction restates from its day, and earlier versions stay readable', async () => {
  const wrong = cash('I1', '500.00', { date: WED });
  await loadSmallFund(admin, [wrong], [cash('I1', '50.00', { date: WED })], { days: [TUE, WED, THU] });
  await admin.events('manager', [cash('I1', '50.00', { date: WED, replaces: wrong.id })]);

  expect((await admin.all(`${BOOK}/days`)).map(({ date, version }) => [date, version])).toEqual([
    [THU, 2],
    [WED, 2],
    [TUE, 1],
    [MON, 1],
  ]);
  expect(await admin.all(`${BOOK}/days/${WED}/versions`)).toMatchObject([
    { netAssets: '1000500.00', stands: false },
    { netAssets: '1000050.00', stands: true },
  ]);
  expect(await admin.get(`/v1/funds/F1/days/${WED}`)).toMatchObject({ version: 2, outcome: 'agreed' });
  expect(await admin.get(`/v1/funds/F1/days/${WED}?version=1`)).toMatchObject({
    outcome: 'manager-prevailed',
    stale: true,
  });
  expect(await admin.all(`/v1/funds/F1/days/${WED}/matches`)).toMatchObject([{ pass: 'ref', managerRefs: ['I1'] }]);
  expect(await admin.all(`/v1/funds/F1/days/${WED}/matches?version=1`)).toEqual([]);
  expect(await admin.all('/v1/breaks?status=corrected&root=true')).toMatchObject([{ area: 'cash-movement' }]);
});

test('late market prices restate every fund, and a repeat restates none', async () => {
  await loadSmallFund(admin, [], []);
  await loadSmallFund(admin, [], [], { terms: termsWith({ fund: 'F2' }) });
  const { fund: _, ...market } = priced({ AAA: '12.00' });
  await admin.events('manager', [market]);
  await admin.events('manager', [market]);
  for (const fund of ['F1', 'F2']) {
    expect(await admin.get(`/v1/funds/${fund}/days/${TUE}`)).toMatchObject({
      version: 2,
      bridge: { difference: '20000.00' },
    });
  }
});

long('a day that a book takes back no longer reads as agreed', async () => {
  await loadSmallFund(admin, [], []);
  const late = cash('I1', '1.00');
  await admin.events('manager', [closed(TUE, { awaits: [late.id] })]);
  expect(await admin.get(`/v1/funds/F1/days/${TUE}`)).toMatchObject({ outcome: 'pending', stale: true });
  expect((await admin.get('/v1/funds/F1')).books.manager.waiting.reason).toContain(late.id);

  await admin.events('manager', [late]);
  expect(await admin.get(`/v1/funds/F1/days/${TUE}`)).toMatchObject({ outcome: 'breaks-open', stale: false });
});

long('cancelling the winner of two replacements lets the other stand, however early its date', async () => {
  const first = cash('I1', '1.00');
  const loser = cash('I1', '2.00', { replaces: first.id });
  const winner = cash('I1', '3.00', { date: THU, replaces: first.id });
  await loadSmallFund(admin, [first, loser, winner], [], { days: [TUE, WED, THU] });
  expect((await admin.get(`${BOOK}/days/${TUE}/valuation`)).netAssets).toBe('1000000.00');
  await admin.events('manager', [cancelled(winner.id, { date: THU })]);
  expect((await admin.get(`${BOOK}/days/${TUE}/valuation`)).netAssets).toBe('1000002.00');
});

test('bad events are refused with their line, field and reason, are kept, and stop no others', async () => {
  await admin.put('/v1/funds/F1/terms', termsWith());
  const [good, numeric] = [buy('T1', 100), settled('S1', 12.5)];
  const lines = [
    good,
    '',
    good,
    numeric,
    '{"id":',
    { ...good, quantity: '101' },
    confirmed('U1', '1.00', { class: 'Z' }),
    opened({ cash: [] }),
  ];
  const body = `\ufeff${ndjson(lines).replaceAll('\n', '\r\n')}`;
  const receipt = await admin.post('/v1/books/manager/events', body, NDJSON);

  expect(receipt).toMatchObject({ accepted: 1, duplicate: 1, refused: 5 });
  expect(receipt.refusals).toMatchObject([
    { line: 4, field: 'amount', reason: expect.stringContaining('send it as a string') },
    { line: 5, code: 'event-unreadable' },
    { line: 6, code: 'event-conflict' },
    { line: 7, field: 'class' },
    { line: 8, reason: expect.stringContaining('gap of 900000.00') },
  ]);
  await admin.post('/v1/books/manager/events', body, NDJSON);
  const kept = await admin.all('/v1/books/manager/refused?limit=2');
  expect(kept.map(({ line }) => line)).toEqual([8, 7, 6, 5, 4]);
  expect(await admin.get(`/v1/books/manager/refused/${kept[3].id}/content`)).toBe('{"id":');

  await admin.events('manager', [{ ...numeric, amount: '12.50' }]);
  expect(await admin.all('/v1/books/manager/refused?status=accepted')).toMatchObject([{ eventId: numeric.id }]);
  expect((await admin.call('POST', `/v1/books/manager/refused/${kept[1].id}/resend`)).body.code).toBe('still-refused');
  await admin.put('/v1/funds/F1/terms', termsWith({ classes: [{ id: 'A' }, { id: 'Z' }] }));
  expect(await admin.post(`/v1/books/manager/refused/${kept[1].id}/resend`)).toMatchObject({ status: 'accepted' });
  await admin.post(`/v1/books/manager/refused/${kept[0].id}/dismiss`);
  expect((await admin.get('/v1/funds/F1')).books.manager.refusedEvents).toBe(1);
});

long(
  'input past a limit is refused, and names the limit',
  async () => {
    const post = (body, headers = NDJSON) => admin.call('POST', '/v1/books/manager/events', body, headers);
    const huge = { ...buy('T1', 1), note: 'x'.repeat(LIMITS.eventBytes) };
    const deep = `${JSON.stringify(buy('T2', 1)).slice(0, -1)},"note":${'['.repeat(100_000)}${']'.repeat(100_000)}}`;
    const { body } = await post(ndjson([huge, deep, buy('T3', '9'.repeat(31)), buy('T4', 1)]));
    expect(body).toMatchObject({
      accepted: 1,
      refusals: [{ code: 'event-too-large' }, { code: 'event-too-deep' }, { field: 'quantity' }],
    });

    expect((await post('x\n'.repeat(LIMITS.batchEvents + 1))).body).toMatchObject({
      status: 413,
      code: 'batch-too-large',
    });
    expect((await post('', { ...NDJSON, 'content-length': String(LIMITS.batchBytes + 1) })).status).toBe(413);
    const wrongType = await post('{}', { 'content-type': 'text/csv' });
    expect([wrongType.status, wrongType.headers['content-type']]).toEqual([
      415,
      expect.stringContaining('application/problem+json'),
    ]);
    expect((await admin.call('GET', '/v1/breaks?cursor=abc')).body).toMatchObject({ status: 400, field: 'cursor' });
    expect((await admin.call('GET', '/v1/breaks?limit=0')).body).toMatchObject({ status: 400, field: 'limit' });
    // A million bad lines are each refused before the one too many is reached.
  },
  240_000,
);

test('terms come as YAML too, and a fault names its field', async () => {
  const yaml =
    'fund: 007\ncurrency: CNY\ncalendar: WEEKDAYS\nnavDecimals: 4\nfees: {management: 0.012, custody: 0.002}\nclasses: [{id: A}]\n';
  const put = (fund, body) =>
    admin.call('PUT', `/v1/funds/${fund}/terms`, body, { 'content-type': 'application/yaml' });
  expect((await put('007', yaml)).body.versions).toMatchObject([{ fund: '007', fees: { management: '0.012' } }]);
  expect((await put('008', yaml)).body).toMatchObject({ status: 400, field: 'fund' });
  expect((await put('007', `${yaml}timeZone: Mars/Base`)).body).toMatchObject({ status: 400, field: 'timeZone' });
  expect((await put('007', `${yaml}deadlines: {feed: "22:00"}`)).body).toMatchObject({
    status: 400,
    field: 'deadlines.feed',
  });
});

long("at its calendar's end a book waits, and goes on once the calendar is extended", async () => {
  await service.reach(['2028-01-03']);
  const feed = [opened({ date: '2027-12-30' })];
  await loadSmallFund(admin, feed, feed, { days: ['2027-12-31', '2028-01-03'] });
  const fund = await admin.get('/v1/funds/F1');
  expect(fund.books.custodian).toMatchObject({
    closedThrough: '2027-12-31',
    waiting: { reason: expect.stringContaining('PUT /v1/calendars/XSHG') },
  });
  expect(fund.warnings).toEqual([expect.stringContaining('ends on 2027-12-31')]);

  const span = { name: 'XSHG', from: '2028-01-01', until: '2028-12-31', closed: ['2028-01-26'] };
  expect(await admin.put('/v1/calendars/XSHG', span)).toMatchObject({ name: 'XSHG', lastDay: '2028-12-31' });
  expect(await admin.get('/v1/funds/F1')).toMatchObject({ warnings: [], day: { date: '2028-01-03' } });
});

test("a fund's name stays text in paths and queries", async () => {
  const fund = `基金 "1"/'; drop table events;--%`;
  const path = `/v1/funds/${encodeURIComponent(fund)}`;
  await admin.put(`${path}/terms`, termsWith({ fund }));
  for (const side of ['manager', 'custodian']) await admin.events(side, [opened({ fund }), closed(TUE, { fund })]);
  expect(await admin.get(`${path}/days/${TUE}`)).toMatchObject({ fund, outcome: 'agreed' });
  const { headers } = await admin.call('GET', `${path}/days/${TUE}/dossier`);
  expect(headers['content-disposition']).toMatch(/^attachment; filename="[\w.-]+"; filename\*=UTF-8''[\w%.-]+$/);
});
