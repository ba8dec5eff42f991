import { generateDemo } from '../../services/cli/demo/generate';
import {
  buy,
  cancelled,
  cash,
  closed,
  FRI,
  MON2,
  nameOf,
  opened,
  priced,
  settled,
  THU,
  TUE,
  TUE2,
  WED,
} from '../core/small-fund';
import { long } from '../jest/long';
import { at, loadSmallFund, startEmbedded } from './harness';

let service;
let admin;
const operators = { manager: undefined, custodian: undefined };
beforeEach(async () => {
  service = await startEmbedded();
  ({ admin } = service);
  for (const side of ['manager', 'custodian'])
    operators[side] = await admin.addUser(`${side}-desk`, `${side}-operator`);
});
afterEach(() => service.stop());

const roots = (more = '') => admin.all(`/v1/breaks?root=true${more}`);
const act = (breaks, action, headers?) =>
  operators.manager.call(
    'POST',
    '/v1/breaks/actions',
    { breaks: breaks.map(({ id, revision }) => ({ id, revision })), do: action },
    headers,
  );
const history = async ({ id }) => (await admin.all(`/v1/breaks/${id}/history`)).map(({ kind }) => kind);
const ask = (change, fund = 'F1') =>
  admin.call('POST', `/v1/funds/${fund}/approvals`, { reason: 'checked with the broker', ...change });
const both = async (change, fund = 'F1') => {
  const { body } = await ask(change, fund);
  return operators[change.book ?? 'custodian'].post(`/v1/approvals/${body.id}/approve`);
};

describe('working a break', () => {
  beforeEach(() => loadSmallFund(admin, [cash('I1', '1.00', { id: 'one' }), cash('I2', '2.00')], []));

  long('assign, comment, give a reason and attach, all on the record', async () => {
    await act(await roots(), { action: 'assign', assignee: 'custodian-desk' });
    await act(await roots(), { action: 'reason', code: 'timing' });
    const [item] = (await act([(await roots())[0]], { action: 'comment', text: '<b>银行</b>\u0000 called' })).body
      .items;
    const file = Buffer.from([0, 255, 1]);
    const path = `/v1/breaks/${item.id}/attachments`;
    const { digest } = await operators.custodian.post(
      `${path}?revision=${item.revision}&name=${encodeURIComponent('对账单".pdf')}`,
      file,
      { 'content-type': 'text/html' },
    );

    expect(await roots('&assignee=custodian-desk')).toMatchObject([{ reasonCode: 'timing' }, { reasonCode: 'timing' }]);
    expect((await admin.all(`/v1/breaks/${item.id}/history`)).slice(2)).toMatchObject([
      { actor: 'manager-desk', detail: { text: '<b>银行</b>\u0000 called' } },
      { actor: 'custodian-desk', detail: { name: '对账单".pdf', bytes: 3 } },
    ]);
    const fetched = await admin.call('GET', `${path}/${digest}`);
    expect([fetched.bytes, fetched.headers['content-type']]).toEqual([file, 'application/octet-stream']);
    const dossier = await admin.get(`/v1/funds/F1/days/${TUE}/dossier`);
    expect(dossier).toMatchObject({
      attachments: [{ digest, base64: 'AP8B' }],
      publication: { basis: 'agreed' },
      reports: [{ version: 1 }],
    });
    expect(dossier.books[0].journal).toContainEqual(expect.objectContaining({ event: 'one' }));
    expect((await act(await roots(), { action: 'assign', assignee: 'nobody' })).body).toMatchObject({
      status: 400,
      field: 'assignee',
    });
    expect((await act(await roots(), { action: 'reason', code: 'luck' })).body).toMatchObject({
      status: 400,
      field: 'do.code',
    });
  });

  test('a stale edit is refused whole, and a retry acts once', async () => {
    const [first, second] = await roots();
    const comment = { action: 'comment', text: 'seen' };
    const key = { 'idempotency-key': 'k1' };
    const [answer, again] = await Promise.all([act([second], comment, key), act([second], comment, key)]);
    expect([again.status, again.body]).toEqual([200, answer.body]);
    expect((await act([first], comment, key)).status).toBe(422);
    expect((await act([first, second], comment)).body).toMatchObject({ status: 409, code: 'stale' });
    expect([await history(first), await history(second)]).toEqual([[], ['break.comment']]);
  });

  long('the answer to a key is kept for seven days', async () => {
    const putUser = (name, key) =>
      service.admin.call('PUT', `/v1/users/${name}`, { role: 'read-only', funds: 'all' }, { 'idempotency-key': key });
    await putUser('first', 'old');
    await service.advance(7 * 86_400_000);
    await putUser('second', 'new');
    expect((await putUser('third', 'old')).status).toBe(422);
    await service.advance(1);
    await putUser('second', 'newer');
    expect([(await putUser('third', 'old')).status, (await putUser('third', 'new')).status]).toEqual([200, 422]);
  });

  test('an accepted break stays in the report, and comes back when its acceptance expires', async () => {
    expect((await act(await roots(), { action: 'accept', until: '2025-03-03', text: 'x' })).body.field).toBe('until');
    await act(await roots(), { action: 'accept', until: WED, text: 'the bank will mend it' });
    const [first, second] = await roots();
    await act([first], { action: 'reopen' });
    await service.setClock(at(WED, '23:59'));
    expect(await roots('&status=accepted')).toMatchObject([{ id: second.id, acceptedUntil: WED }]);
    expect((await admin.get(`/v1/funds/F1/days/${TUE}`)).outcome).toBe('breaks-open');
    await service.advance(60_000);
    expect(await roots('&status=accepted')).toEqual([]);
    expect(await history(second)).toEqual(['break.accept', 'break.acceptance-lapsed']);
  });

  long('decisions survive a restatement, and an acceptance lapses when its records change', async () => {
    await act(await roots(), { action: 'assign', assignee: 'manager-desk' });
    await act(await roots(), { action: 'accept', until: FRI, text: 'small' });
    await admin.events('manager', [cash('I1', '1.50', { replaces: 'one' })]);
    const byRef = Object.fromEntries((await roots()).map((item) => [item.managerRefs[0], item]));
    expect(byRef).toMatchObject({ I1: { status: 'open', assignee: 'manager-desk' }, I2: { status: 'accepted' } });
    expect(await history(byRef.I1)).toContain('break.acceptance-lapsed');
  });

  test('age is in working days, and escalates', async () => {
    const ages = [];
    for (const date of [THU, FRI, MON2, '2025-03-12']) {
      await service.setClock(at(date, '10:00'));
      const [{ ageDays, escalation }] = await roots();
      ages.push([ageDays, escalation]);
    }
    expect(ages).toEqual([
      [2, 0],
      [3, 1],
      [4, 1],
      [6, 2],
    ]);
  });
});

long('a break that a late counterpart turns into another keeps its owner', async () => {
  await loadSmallFund(admin, [], [buy('C1', 100)]);
  await act(await roots(), { action: 'assign', assignee: 'custodian-desk' });
  await admin.events('manager', [buy('M1', 101)]);
  expect(await roots()).toMatchObject([{ managerRefs: ['M1'], custodianRefs: ['C1'], assignee: 'custodian-desk' }]);
});

describe('matching by hand', () => {
  const days = [TUE, WED, THU, FRI, MON2, TUE2];
  const last = () => admin.get(`/v1/funds/F1/days/${TUE2}`);
  beforeEach(() => service.reach(days));

  test('the best suggestion can be matched, survives a restatement, and lapses with its record', async () => {
    const late = cash('B1', '80.00', { date: MON2 });
    await loadSmallFund(admin, [cash('P1', '80.00')], [late, cash('B2', '75.00', { date: WED })], { days });
    const { items } = await admin.get(`/v1/breaks/${(await roots())[0].id}/suggestions`);
    expect(items.map(({ records, agrees }) => [records.custodian[0].ref, agrees])).toEqual(
      expect.arrayContaining([
        ['B1', true],
        ['B2', false],
      ]),
    );
    expect(items[0].records.custodian[0].ref).toBe('B1');

    const { managerEvents, custodianEvents } = items[0];
    const { id } = await both({ kind: 'match', area: 'cash-movement', managerEvents, custodianEvents });
    await admin.events('manager', [cash('P2', '75.00', { date: WED })]);
    expect((await last()).outcome).toBe('agreed');
    expect(await admin.all(`/v1/funds/F1/days/${MON2}/matches`)).toMatchObject([
      { pass: 'manual', managerRefs: ['P1'] },
    ]);

    await admin.events('custodian', [cash('B1', '81.00', { date: MON2, replaces: late.id })]);
    expect((await admin.get(`/v1/approvals/${id}`)).status).toBe('lapsed');
    expect((await roots()).map(nameOf)).toEqual(['P1 / -', '- / B1']);
  });

  long('pairing unequal figures makes one break, never a match', async () => {
    const [ours, theirs] = [cash('P1', '80.00'), cash('B1', '8.00')];
    await loadSmallFund(admin, [ours], [theirs], { days });
    await both({ kind: 'match', area: 'cash-movement', managerEvents: [ours.id], custodianEvents: [theirs.id] });
    expect((await roots()).map(nameOf)).toEqual(['P1 / B1']);
    expect((await last()).bridge).toMatchObject({ difference: '72.00', unexplained: '0.00' });
  });

  long('unmatched records stay apart on later days, until they are matched again', async () => {
    const [ours, theirs] = [buy('M1', 100), buy('C1', 100)];
    await loadSmallFund(admin, [ours], [theirs], { days });
    const pairing = { area: 'trade', managerEvents: [ours.id], custodianEvents: [theirs.id] };
    expect((await ask({ kind: 'match', ...pairing })).body.code).toBe('not-open');
    expect((await ask({ kind: 'unmatch', date: WED, ...pairing })).body.code).toBe('no-such-match');
    await both({ kind: 'unmatch', date: TUE, ...pairing });
    expect((await last()).breaks.map(nameOf)).toEqual(['- / C1', 'M1 / -']);
    await both({ kind: 'match', ...pairing });
    expect((await last()).outcome).toBe('agreed');
  });
});

describe('corrections', () => {
  /** Applies one book's proposal for a break, and checks that its preview came true. */
  async function correct({ id, fund }, book) {
    const { events, preview } = (await admin.get(`/v1/breaks/${id}/proposals`)).items.find(
      (item) => item.book === book,
    );
    await both({ kind: 'correction', book, events, break: id }, fund);
    expect(preview.days.length).toBeGreaterThan(0);
    for (const { date, classes, openBreaks } of preview.days) {
      const report = await admin.get(`/v1/funds/${fund}/days/${date}`);
      const figures = ({ manager, custodian }) => ({ manager, custodian });
      expect([report.classes.map(figures), report.breaks.length]).toEqual([classes.map(figures), openBreaks]);
    }
  }

  long.each(['manager', 'custodian'])(
    "the proposals for the %s's book bring every day of a faulty fund to agreed",
    async (book) => {
      await service.setClock(at('2026-12-01', '10:00'));
      const [{ terms, manager, custodian }] = generateDemo({ seed: book, funds: 1, days: 6, orders: 8, faults: 13 });
      await admin.put(`/v1/funds/${terms.fund}/terms`, terms);
      await admin.events('manager', manager);
      await admin.events('custodian', custodian);
      const toCorrect = async () => [...(await roots()), ...(await roots('&status=closed'))];
      expect((await toCorrect()).length).toBeGreaterThan(8);
      for (
        let rounds = 0, left = await toCorrect();
        left.length > 0 && rounds < 30;
        rounds++, left = await toCorrect()
      ) {
        await correct(left[0], book);
      }
      expect((await admin.all(`/v1/funds/${terms.fund}/days`)).map(({ outcome }) => outcome)).toEqual(
        Array(6).fill('agreed'),
      );
    },
  );

  test('a wrong take-on can be corrected too', async () => {
    const richer = opened({
      cash: [{ account: 'bank', balance: '900100.00' }],
      classes: [{ class: 'A', units: '1000000.00', netAssets: '1000100.00' }],
    });
    await loadSmallFund(admin, [richer, priced({ AAA: '10.10' })], [priced({ AAA: '10.10' })]);
    await correct((await roots())[0], 'manager');
    expect((await admin.get(`/v1/funds/F1/days/${TUE}`)).outcome).toBe('agreed');
  });

  long("only the book's own side approves, once, and not after the other book was corrected", async () => {
    await service.reach([WED]);
    await loadSmallFund(
      admin,
      [buy('T1', 100), settled('S1', '-1000.00')],
      [buy('T1', 200), settled('S1', '-2000.00')],
      { days: [TUE, WED] },
    );
    const [{ id }] = await roots();
    const asked = {};
    for (const { book, events } of (await admin.get(`/v1/breaks/${id}/proposals`)).items) {
      expect(events.map(({ type }) => type)).toEqual(['trade.executed', 'settlement.completed']);
      asked[book] = (await ask({ kind: 'correction', book, events, break: id })).body.id;
      expect((await ask({ kind: 'correction', book, events, break: id })).body.id).toBe(asked[book]);
    }
    const approve = (who, book) => who.call('POST', `/v1/approvals/${asked[book]}/approve`);
    const otherAdmin = await admin.addUser('second', 'administrator');
    for (const who of [admin, otherAdmin, operators.custodian])
      expect((await approve(who, 'manager')).status).toBe(403);
    for (const _ of [1, 2]) expect((await approve(operators.manager, 'manager')).status).toBe(200);
    expect((await approve(operators.custodian, 'custodian')).body.code).toBe('stale');

    const fixes = (await admin.all('/v1/books/manager/funds/F1/events')).filter(({ event }) => event.replaces);
    expect(fixes.map(({ origin }) => origin)).toEqual(
      Array(2).fill(`approval ${asked.manager} by admin and manager-desk`),
    );
    expect(await roots()).toEqual([]);
  });

  test('hand-made events are checked, and can be previewed or withdrawn', async () => {
    const stray = cash('I1', '900.00');
    await loadSmallFund(admin, [stray], []);
    const change = (event) => ({ book: 'manager', events: [event] });
    expect((await ask({ kind: 'correction', ...change(cash('I2', 5)) })).body).toMatchObject({
      status: 400,
      field: 'events[0]',
    });
    expect((await ask({ kind: 'correction', ...change(closed(TUE, { fund: 'F2' })) })).body.detail).toContain(
      'fund must be F1',
    );
    expect((await admin.post('/v1/funds/F1/previews', change(cancelled(stray.id)))).days).toMatchObject([
      { outcome: 'agreed' },
    ]);
    expect((await admin.call('POST', '/v1/funds/F1/previews', change(cancelled('unknown')))).body.code).toBe(
      'no-preview',
    );

    const { id } = (await ask({ kind: 'correction', ...change(cancelled(stray.id)) })).body;
    await admin.post(`/v1/approvals/${id}/reject`, { text: 'asked in error' });
    expect((await operators.manager.call('POST', `/v1/approvals/${id}/approve`)).body.code).toBe('decided');
    expect(await roots()).toHaveLength(1);
  });
});
