import { buy, cash, closed, confirmed, priced, THU, TUE, termsWith, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { at, loadSmallFund, startEmbedded } from './harness';

let service;
let admin;
let mei;
let chen;
beforeEach(async () => {
  service = await startEmbedded();
  ({ admin } = service);
  mei = await admin.addUser('manager-desk', 'manager-operator');
  chen = await admin.addUser('custodian-desk', 'custodian-operator');
});
afterEach(() => service.stop());

const DAY = `/v1/funds/F1/days/${TUE}`;
const ask = (change, who = mei) =>
  who.call('POST', '/v1/funds/F1/approvals', { reason: 'as agreed by phone', ...change });
const both = async (change) => chen.post(`/v1/approvals/${(await ask(change)).body.id}/approve`);
const published = async () => (await admin.get(`${DAY}/publication`)).publication;
const outcome = async () => (await admin.get(`${DAY}/status`)).outcome;

test('a day whose unit NAVs agree is published at once, even with a break open', async () => {
  await loadSmallFund(admin, [cash('I1', '1.00')], []);
  expect(await admin.get(DAY)).toMatchObject({ outcome: 'breaks-open', classes: [{ published: '1.0000' }] });
  expect(await published()).toMatchObject({ basis: 'agreed', at: '2025-03-04T08:00:00.000Z' });
  expect(await published()).not.toHaveProperty('dissent');
});

test("one that differs is pending until the deadline, which survives a restart and publishes the manager's once", async () => {
  const terms = termsWith({
    timeZone: 'America/New_York',
    deadlines: { feed: '08:00', publication: '09:30' },
    precedenceClause: '§8(5)',
  });
  await loadSmallFund(admin, [buy('T1', 1000, '9.00')], [], { terms });
  expect(await admin.get(DAY)).toMatchObject({
    outcome: 'pending',
    deadline: '2025-03-04T14:30:00.000Z',
    classes: [{ published: null }],
  });
  expect((await admin.call('GET', `${DAY}/official`)).status).toBe(404);
  await service.setClock(Date.parse('2025-03-04T14:29:59Z'));
  await service.restart();
  expect(await outcome()).toBe('pending');

  await service.advance(1000);
  await service.restart();
  expect(await admin.get(DAY)).toMatchObject({
    outcome: 'manager-prevailed',
    classes: [{ published: '1.0010', custodian: { unitNav: '1.0000' } }],
  });
  expect(await published()).toMatchObject({
    basis: 'deadline',
    clause: '§8(5)',
    custodian: [{ netAssets: '1000000.00' }],
    dissent: expect.stringContaining('1.0000 for class A, not 1.0010'),
    openBreaks: expect.arrayContaining([expect.objectContaining({ area: 'trade' })]),
  });
  expect(await admin.all('/v1/audit?kind=nav.published')).toHaveLength(1);
  expect(await admin.all('/v1/breaks?root=true')).toMatchObject([{ status: 'open' }]);
  expect(await admin.all('/v1/books/custodian/funds/F1/days')).toMatchObject([{ version: 1 }, { version: 1 }]);
});

long('the deadline can be a trading day later', async () => {
  await loadSmallFund(admin, [cash('I1', '900.00')], [], { terms: termsWith({ deadlines: { tradingDaysAfter: 4 } }) });
  expect((await admin.get(DAY)).deadline).toBe('2025-03-10T13:00:00.000Z');
});

long('a day falls due before an earlier one, when new terms shorten the deadlines', async () => {
  await loadSmallFund(admin, [], [], { terms: termsWith({ deadlines: { tradingDaysAfter: 2 } }), days: [] });
  const { approval } = await admin.put('/v1/funds/F1/terms', termsWith({ effectiveFrom: WED }));
  await (await admin.addUser('second', 'manager-operator')).post(`/v1/approvals/${approval.id}/approve`);
  const listedAt = async (date) => {
    await service.setClock(at(date, '19:00'));
    return (await admin.all('/v1/funds/F1/days')).map((day) => day.date);
  };
  expect(await listedAt(WED)).toEqual([WED]);
  expect(await listedAt(THU)).toEqual([THU, WED, TUE]);
});

test("the official figures are the manager's, with each dispute marked", async () => {
  await loadSmallFund(admin, [buy('T1', 1000, '9.00')], [buy('T2', 10, '5.00', { security: 'BBB' })]);
  await service.setClock(at(TUE, '21:00'));
  expect(await admin.get(`${DAY}/official`)).toMatchObject({
    reconciled: true,
    classes: [{ unitNav: '1.0010', disputed: ['netAssets', 'unitNav'] }],
    positions: [
      {
        security: 'AAA',
        quantity: '11000',
        disputed: ['quantity', 'cost', 'marketValue'],
        breaks: [expect.any(String)],
      },
      { security: 'BBB', quantity: '0', disputed: ['quantity', 'cost', 'marketValue'] },
    ],
    cash: [{ balance: '900000.00', disputed: [], breaks: [] }],
  });
});

test('two people can declare a difference unresolvable, unless the report has changed since it was asked', async () => {
  await loadSmallFund(admin, [cash('I1', '900.00')], []);
  const first = (await ask({ kind: 'declare-unresolvable', date: TUE })).body;
  expect((await mei.call('POST', `/v1/approvals/${first.id}/approve`)).status).toBe(403);
  await admin.events('manager', [cash('I2', '100.00')]);
  expect((await chen.call('POST', `/v1/approvals/${first.id}/approve`)).body).toMatchObject({
    status: 409,
    code: 'stale',
  });
  expect(await outcome()).toBe('pending');

  await both({ kind: 'declare-unresolvable', date: TUE });
  expect(await published()).toMatchObject({
    basis: 'declared',
    by: ['manager-desk', 'custodian-desk'],
    classes: [{ unitNav: '1.0010' }],
  });
  expect((await ask({ kind: 'declare-unresolvable', date: TUE })).status).toBe(409);
});

test("a day is held if a book has not closed, and two people can release it once the manager's has", async () => {
  await loadSmallFund(admin, [], [], { days: [] });
  await service.setClock(at(TUE, '19:00'));
  expect(await admin.get(`${DAY}/status`)).toMatchObject({ outcome: 'pending', lacks: ['manager', 'custodian'] });
  await service.setClock(at(TUE, '21:00'));
  expect(await outcome()).toBe('held');
  expect((await ask({ kind: 'release', date: TUE })).body.detail).toContain("the manager's book has not closed");

  await admin.events('manager', [closed(TUE)]);
  expect(await outcome()).toBe('held');
  await both({ kind: 'release', date: TUE });
  expect(await published()).toMatchObject({ basis: 'released', dissent: expect.stringContaining('did not confirm') });
  expect(await admin.get(`${DAY}/official`)).toMatchObject({ reconciled: false, cash: [{ disputed: ['balance'] }] });
  expect(await outcome()).toBe('manager-prevailed');

  await admin.events('manager', [cash('I1', '100.00')]);
  expect((await admin.get(`${DAY}/publication`)).restatements).toMatchObject([{ classes: [{ unitNav: '1.0001' }] }]);
});

long('a held day is published as soon as the late book closes and agrees', async () => {
  await loadSmallFund(admin, [closed(TUE)], [], { days: [] });
  await service.setClock(at(TUE, '22:00'));
  expect(await outcome()).toBe('held');
  await admin.events('custodian', [closed(TUE)]);
  expect(await admin.get(DAY)).toMatchObject({ outcome: 'agreed', publication: { basis: 'agreed' } });
});

test('while valuation is suspended even a day that agrees is held', async () => {
  await loadSmallFund(admin, [], [], { days: [] });
  await both({ kind: 'suspend', from: TUE });
  await service.setClock(at(WED, '16:00'));
  await loadSmallFund(admin, [closed(TUE), closed(WED)], [closed(TUE), closed(WED)], { days: [] });
  expect(await admin.get(DAY)).toMatchObject({ outcome: 'held', classes: [{ level: 'agreed', published: null }] });
  await both({ kind: 'resume', from: WED });
  expect((await admin.all('/v1/funds/F1/days')).map((day) => day.outcome)).toEqual(['agreed', 'held']);
});

describe('a restatement', () => {
  const terms = termsWith({ fees: { management: '0.000000012', custody: '0.000000004' } });
  // Dealt on Tuesday's NAV, and confirmed on Wednesday.
  const dealing = [
    confirmed('U1', '30000.00', { date: WED }),
    confirmed('U2', '10000.00', { date: WED, kind: 'redemption' }),
  ];
  const restated = async (close, custodianAgrees = true) => {
    const wrong = priced({ AAA: close });
    await loadSmallFund(admin, [wrong, ...dealing], [...(custodianAgrees ? [wrong] : []), ...dealing], {
      terms,
      days: [TUE, WED],
    });
    await service.setClock(at(THU, '09:00'));
    const before = await published();
    await admin.events('manager', [priced({ AAA: '10.00' }, { replaces: wrong.id })]);
    const history = await admin.get(`${DAY}/publication`);
    expect(history.publication).toEqual(before);
    return history;
  };

  // The right NAV is 1.0000, and each 0.01 on the close is 0.0001 on it. Against 1.0025, 0.0025 would be under 0.25%.
  long.each([
    ['10.004', 'below-precision'],
    ['10.24', 'error'],
    ['10.25', 'report'],
    ['10.49', 'report'],
    ['9.50', 'announce'],
  ])('of a close of %s is graded %s against the corrected figure', async (close, level) => {
    expect((await restated(close)).restatements).toMatchObject([
      { number: 1, grades: [{ corrected: '1.0000', level }] },
    ]);
  });

  test('is shared in the ratio of the fees if the custodian had confirmed', async () => {
    // 0.0040 too high: subscribers overpaid 30,000 × 0.004, and the fund overpaid redeemers 10,000 × 0.004. 160 splits 3 to 1.
    expect((await restated('10.40')).compensation).toMatchObject({
      confirmedOn: WED,
      final: true,
      classes: [{ owedToInvestors: '120.00', owedToFund: '40.00', fundGain: '80.00' }],
      managerBears: '120.00',
      custodianBears: '40.00',
    });
    expect(await admin.get(`${DAY}/official`)).toMatchObject({ restatement: 1, classes: [{ unitNav: '1.0000' }] });
    expect((await admin.get(DAY)).classes[0].published).toBe('1.0040');

    await both({ kind: 'attribute-error', date: TUE, cause: 'manager-data' });
    expect((await admin.get(`${DAY}/publication`)).compensation).toMatchObject({
      managerBears: '160.00',
      custodianBears: '0.00',
    });
    await both({ kind: 'attribute-error', date: TUE, cause: 'market-data' });
    expect((await admin.get(`${DAY}/publication`)).compensation).toMatchObject({
      managerBears: '0.00',
      custodianBears: '0.00',
    });
  });

  long("is the manager's alone if the custodian had dissented", async () => {
    // 0.0040 too low: the fund undercharged subscribers 120, and underpaid redeemers 40.
    expect((await restated('9.60', false)).compensation).toMatchObject({
      classes: [{ owedToInvestors: '40.00', owedToFund: '120.00', fundGain: '-80.00' }],
      managerBears: '160.00',
      custodianBears: '0.00',
    });
  });
});

test('terms in force change only with a second person, and restate from their effective date', async () => {
  await service.setClock(at(WED, '16:00'));
  await loadSmallFund(admin, [], [], { days: [TUE, WED] });
  expect((await admin.call('PUT', '/v1/funds/F1/terms', termsWith())).status).toBe(200);
  const dearer = termsWith({ effectiveFrom: WED, fees: { management: '0.365', custody: '0' } });
  const asked = await admin.call('PUT', '/v1/funds/F1/terms', dearer);
  const rival = await admin.put('/v1/funds/F1/terms', { ...dearer, navDecimals: 3 });
  expect([asked.status, (await admin.get('/v1/funds/F1/terms')).versions.length]).toEqual([202, 1]);

  await chen.post(`/v1/approvals/${asked.body.approval.id}/approve`);
  expect(
    (await admin.all('/v1/funds/F1/days')).map(({ outcome, report }) => [
      outcome,
      report.version,
      report.classes[0].manager.netAssets,
    ]),
  ).toEqual([
    ['agreed', 2, '999000.00'],
    ['agreed', 1, '1000000.00'],
  ]);
  expect((await chen.call('POST', `/v1/approvals/${rival.approval.id}/approve`)).body.code).toBe('stale');
  expect((await mei.call('PUT', '/v1/funds/F2/terms', termsWith({ fund: 'F2' }))).status).toBe(403);
});

long("changing a calendar's known days needs a second administrator", async () => {
  await service.setClock(at(THU, '16:00'));
  await loadSmallFund(admin, [], [], { days: [TUE, WED, THU] });
  const { approval } = await admin.put('/v1/calendars/XSHG', { name: 'XSHG', from: WED, until: WED, closed: [WED] });
  expect((await chen.call('POST', `/v1/approvals/${approval.id}/approve`)).status).toBe(403);
  await (await admin.addUser('second', 'administrator')).post(`/v1/approvals/${approval.id}/approve`);
  expect((await admin.all('/v1/books/manager/funds/F1/days')).map(({ date }) => date)).not.toContain(WED);
  expect(await admin.get(`/v1/funds/F1/days/${WED}`)).toMatchObject({ stale: true });
  expect(await admin.get(`/v1/funds/F1/days/${THU}`)).toMatchObject({ stale: false, outcome: 'agreed' });
});
