import { POSTING_RULES } from '../../shared/accounting/ledger/entries';
import { credit, debit } from '../../shared/accounting/ledger/ledger';
import { cash, closed, DAILY_FEE, keepBook, THU, TUE, termsWith, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { loadFolder, readRecord } from '../upgrades/stores/fixture';
import { twinbook } from './command';
import { at, scratchFolder, startEmbedded } from './harness';
import { withOperators } from './operators';

const methodsIn = async (admin, fund) =>
  (await admin.all(`/v1/books/manager/funds/${fund}/days`)).map(({ date, method }) => `${date} ${method}`).slice(0, 3);

describe('a new fund', () => {
  const rig = withOperators();

  test('takes the newest method in writing, and keeps it when terms come without one', async () => {
    const fund = await rig.load([], [], { days: [TUE, WED] });
    expect((await fund.get('/terms')).versions).toMatchObject([{ method: 2, crossApproval: true }]);
    expect((await rig.admin.call('PUT', `${fund.url}/terms`, termsWith({ fund: fund.fund }))).status).toBe(200);
    const { approval } = await rig.admin.put(`${fund.url}/terms`, termsWith({ fund: fund.fund, ...DAILY_FEE }));
    await rig.manager.post(`/v1/approvals/${approval.id}/approve`);
    expect((await fund.get('/terms')).versions).toMatchObject([{ method: 2, ...DAILY_FEE }]);
    expect(await fund.get('/method')).toEqual({ method: 2, history: [{ method: 2 }], newer: [] });
  });

  long('stays on an older one that it began with, also under earlier and later terms', async () => {
    const fund = await rig.load([], [], { days: [TUE, WED], terms: { method: 1, effectiveFrom: '2025-03-01' } });
    const versions = ['2025-01-01', WED].map((effectiveFrom) => termsWith({ fund: fund.fund, effectiveFrom }));
    const { approval } = await rig.admin.put(`${fund.url}/terms`, versions);
    await rig.manager.post(`/v1/approvals/${approval.id}/approve`);
    expect(await methodsIn(rig.admin, fund.fund)).toEqual([`${WED} 1`, `${TUE} 1`, '2025-03-03 1']);
  });

  long.each([
    [{ method: 1 }, 'method cannot go back to 1, as days are closed by 2'],
    [{ method: 3 }, 'method must be an accounting method from 1 to 2'],
    [{ method: 1, effectiveFrom: WED }, `method cannot go back, but the version effective from ${WED} has 1 after 2`],
  ])('refuses %j', async (more, detail) => {
    const fund = await rig.load([], []);
    const { body } = await rig.admin.call('PUT', `${fund.url}/terms`, termsWith({ fund: fund.fund, ...more }));
    expect(body.detail).toContain(detail);
  });
});

long('replay takes the newest method, unless the terms name another', async () => {
  const methodsUnder = async (terms) => (await keepBook([], { until: WED, terms })).days.map(({ method }) => method);
  expect(await methodsUnder(termsWith())).toEqual([2, 2]);
  expect(await methodsUnder([termsWith({ method: 1 }), termsWith({ effectiveFrom: WED, method: 2 })])).toEqual([1, 2]);
});

describe('a fund that 0.1.0 stored', () => {
  const fixture = `${__dirname}/../upgrades/fixtures/0.1.0`;
  const { nowMs, variables, nextDay } = readRecord(fixture);
  let service;
  let admin;
  beforeAll(async () => {
    const folder = scratchFolder();
    loadFolder(fixture, folder);
    service = await startEmbedded({ folder, nowMs, variables });
    ({ admin } = service);
    await service.setClock(at(THU, '16:00'));
    for (const [side, events] of nextDay.send) if (events.length > 0) await admin.events(side, events);
  });
  afterAll(() => service.stop());
  afterEach(() => jest.restoreAllMocks());

  test('stays on method 1, and is told of the newer one', async () => {
    expect(await admin.get('/v1/funds/F1/method')).toMatchObject({ method: 1, newer: [{ method: 2 }] });
    expect(await methodsIn(admin, 'F1')).toEqual([`${WED} 1`, `${TUE} 1`, '2025-03-03 1']);
  });

  test('moves from a date with a second person, and its earlier days keep their digests', async () => {
    const days = () => admin.all('/v1/books/manager/funds/F1/days');
    const before = await days();
    const { id } = await admin.post('/v1/funds/F1/approvals', {
      kind: 'move-method',
      method: 2,
      from: THU,
      reason: 'Agreed',
    });
    expect((await admin.get('/v1/funds/F1/method')).method).toBe(1);
    await (await admin.addUser('second', 'custodian-operator')).post(`/v1/approvals/${id}/approve`);
    expect(await admin.get('/v1/funds/F1/method')).toEqual({
      method: 2,
      history: [{ method: 1 }, { method: 2, from: THU }],
      newer: [],
    });
    for (const side of ['manager', 'custodian']) await admin.events(side, [closed(THU, { id: 'thursday' })]);
    expect(await days()).toEqual([expect.objectContaining({ date: THU, method: 2 }), ...before]);
    expect(await twinbook(['verify', '--data', service.folder])).toMatchObject({ status: 0 });
  });

  long('has each day restated, and its journal shown, by the rules of its own method', async () => {
    jest.spyOn(POSTING_RULES[2], 'movement').mockImplementation(({ event, ref, code, account }) => ({
      kind: 'cash',
      event,
      subject: ref,
      postings: [debit(code, 10n ** 18n, account), credit('6302', 10n ** 18n)],
    }));
    const late = [WED, THU].map((date) => cash(`late ${date}`, '1.00', { id: `late-${date}`, date }));
    await admin.events('manager', late);
    const creditedOn = async (date) =>
      (await admin.all(`/v1/books/manager/funds/F1/days/${date}/journal?event=late-${date}`))[0].lines[1].code;
    expect([await creditedOn(WED), await creditedOn(THU)]).toEqual(['6011', '6302']);
    expect(await methodsIn(admin, 'F1')).toEqual([`${THU} 2`, `${WED} 1`, `${TUE} 1`]);
  });
});
