import { rated } from '../core/instrument-events';
import { buy, cancelled, cash, closed, MON, opened, priced, settled, TUE, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { twinbook } from './command';
import { at } from './harness';
import { withOperators } from './operators';

const rig = withOperators({ nowMs: at(WED, '16:00') });

/** The small fund, with what these tests do to it. */
async function load(manager, custodian, options?) {
  const fund = await rig.load(manager, custodian, options);
  const own = (events) => events?.map((event) => ({ ...event, fund: fund.fund }));
  const ask = async (change, who = change.book === 'manager' ? 'custodian' : 'manager') => {
    const events = { events: own(change.events), otherBookEvents: own(change.otherBookEvents) };
    const { body } = await fund.ask(who, { kind: 'correction', ...change, ...events });
    if (!body.id) throw new Error(body.detail);
    return { ...body, approver: who === 'manager' ? 'custodian' : 'manager' };
  };
  const approve = async ({ id, approver }) => {
    await rig[approver].call('POST', `/v1/approvals/${id}/approve`, {});
    return rig.admin.get(`/v1/approvals/${id}`);
  };
  const asAsked = ({ book, events, otherBookEvents, breaks }) => ({ book, events, otherBookEvents, breaks });
  return {
    ...fund,
    own,
    approve,
    askFor: ask,
    correct: async (change) => approve(await ask(change)),
    ids: async (side) =>
      (await rig.admin.all(`/v1/books/${side}/funds/${fund.fund}/events`)).map(({ event }) => event.id),
    netAssets: async (date) =>
      (await fund.report(date)).classes.flatMap((it) => [it.manager.netAssets, it.custodian.netAssets]),
    proposalFor: async ({ id }, book) =>
      asAsked((await rig.admin.get(`/v1/breaks/${id}/proposals`)).items.find((each) => each.book === book)),
    async together(blame) {
      const query = Object.entries(blame).map(([side, roots]) => `${side}=${roots.map(({ id }) => id)}`);
      const { items, unavailable } = await fund.get(`/proposals?${query.join('&')}`);
      expect(unavailable).toBeUndefined();
      return asAsked(items[0]);
    },
  };
}

const problemsOf = ({ status, answers }) => [
  status,
  ...answers.flatMap(({ problems = [] }) => problems.map(({ code }) => code)),
];

describe('a correction acts whole', () => {
  long('1,200 events that net to nothing restate nothing', async () => {
    const fund = await load([], []);
    const events = Array.from({ length: 1200 }, (_, index) => cash(`N${index}`, index < 600 ? '100.00' : '-100.00'));
    expect(await fund.correct({ book: 'manager', events })).toMatchObject({
      status: 'approved',
      answers: [{ book: 'manager', status: 'booked' }],
    });
    expect((await fund.get(`/days/${TUE}/publication`)).restatements).toEqual([]);
    const versions = await rig.admin.all(`/v1/books/manager/funds/${fund.fund}/days/${TUE}/versions`);
    expect(versions.map(({ netAssets }) => netAssets)).toEqual(['1000000.00', '1000000.00']);
  });

  test('or not at all: a cancellation is not booked when the new event under its id is refused', async () => {
    const fund = await load([cash('I1', '500.00', { id: 'c1' })], [cash('I1', '50.00')]);
    const events = [cancelled('c1', { id: 'void' }), cash('I1', '50.00', { id: 'c1' })];
    const request = await fund.correct({ book: 'manager', events });
    expect(request).toMatchObject({
      status: 'refused',
      answers: [{ book: 'manager', status: 'refused', problems: [{ code: 'id-taken', event: 'c1' }] }],
    });
    expect(await fund.ids('manager')).not.toContain('void');
    expect(await fund.netAssets(TUE)).toEqual(['1000500.00', '1000050.00']);
    expect(await fund.alerts()).toContain('correction-refused');

    await fund.correct({ book: 'manager', events: [cash('I1', '50.00', { replaces: 'c1' })] });
    expect(await fund.netAssets(TUE)).toEqual(['1000050.00', '1000050.00']);
    expect(await fund.alerts()).not.toContain('correction-refused');
  });

  long('an event that the book would void as it came refuses the rest', async () => {
    const fund = await load([cancelled('late')], []);
    const events = [cash('I1', '5.00', { id: 'late' }), cash('I2', '-5.00')];
    expect(problemsOf(await fund.correct({ book: 'manager', events }))).toEqual(['refused', 'void']);
  });

  long('a target that the book lacks is named in its answer', async () => {
    const fund = await load([], []);
    const { answers } = await fund.correct({ book: 'manager', events: [cancelled('misspelt')] });
    expect(answers).toMatchObject([{ status: 'booked', warnings: [{ code: 'target-missing', detail: 'misspelt' }] }]);
  });
});

describe('one request for both books', () => {
  const wrong = () =>
    load([cash('I1', '500.00', { id: 'm' })], [cash('I1', '500.00', { id: 'c' }), closed(WED, { id: 'taken' })]);
  const mend = (id) => ({
    book: 'manager',
    events: [cash('I1', '50.00', { replaces: 'm' })],
    otherBookEvents: [cash('I1', '50.00', { id, replaces: 'c' })],
  });

  test('is asked for by one side, approved only by the other, and booked in both', async () => {
    const fund = await wrong();
    const request = await fund.askFor(mend('new'), 'manager');
    const colleague = await rig.admin.addUser('colleague', 'manager-operator');
    expect((await colleague.call('POST', `/v1/approvals/${request.id}/approve`, {})).status).toBe(403);
    expect((await fund.approve(request)).answers).toEqual([
      { book: 'manager', status: 'booked' },
      { book: 'custodian', status: 'booked' },
    ]);
    expect(await fund.netAssets(TUE)).toEqual(['1000050.00', '1000050.00']);
  });

  test('is booked in neither if one refuses', async () => {
    const fund = await wrong();
    const request = await fund.correct(mend('taken'));
    expect(request.answers.map(({ status }) => status)).toEqual(['withdrawn', 'refused']);
    expect(await fund.netAssets(TUE)).toEqual(['1000500.00', '1000500.00']);
  });

  long('can send both the same events', async () => {
    const fund = await load([], []);
    await fund.correct({ book: 'both', events: [cash('I1', '7.00')] });
    expect(await fund.netAssets(TUE)).toEqual(['1000007.00', '1000007.00']);
  });
});

describe('two corrections of one event', () => {
  const traded = (first, second, paid) => [
    buy('T1', 100, '10.00', { fees: first }),
    buy('T2', 200, '10.00', { fees: second, security: 'BBB' }),
    priced({ AAA: '10.00', BBB: '10.00' }),
    settled('S', paid),
  ];
  const twoFees = () =>
    load(traded('9.00', '8.00', '-3017.00'), traded('5.00', '6.00', '-3011.00'), { days: [TUE, WED] });
  const holding = (prices) => [buy('T1', 100, '10.00', { security: 'BBB' }), priced({ CCC: '1.00', ...prices })];
  const twoPrices = () =>
    load(holding({ AAA: '10.10', BBB: '10.20' }), holding({ AAA: '10.00', BBB: '10.00' }), { days: [TUE, WED] });
  const abroad = (rates) => [
    rated({ USD: '7', HKD: '0.9' }, { date: MON }),
    opened({
      cash: [
        { account: 'usd', balance: '100000.00', value: '700000.00' },
        { account: 'hkd', balance: '100000.00', value: '90000.00' },
      ],
      positions: [],
      classes: [{ class: 'A', units: '790000.00', netAssets: '790000.00' }],
    }),
    rated(rates),
  ];
  const cashAccounts = ['usd', 'hkd'].map((account) => ({ account, code: '1002', currency: account.toUpperCase() }));
  const twoRates = () =>
    load(abroad({ USD: '7.2', HKD: '0.92' }), abroad({ USD: '7.1', HKD: '0.91' }), {
      days: [TUE, WED],
      terms: { cashAccounts },
    });
  const CASES = [
    ['two fees in one net settlement', twoFees, '999989.00'],
    ['two prices in one event', twoPrices, '1000000.00'],
    ['two rates in one event', twoRates, '801000.00'],
  ];
  const expectAgreed = async (fund, netAssets) => {
    expect((await fund.report(WED)).breaks).toEqual([]);
    expect(await fund.netAssets(WED)).toEqual([netAssets, netAssets]);
  };

  long.each(CASES)('%s: the second goes stale, and is right when worked out again', async (_, make, netAssets) => {
    const fund = await make();
    const requests = [];
    for (const root of await fund.roots()) requests.push(await fund.askFor(await fund.proposalFor(root, 'manager')));
    const statuses = [];
    for (const request of requests) statuses.push((await fund.approve(request)).status);
    expect(statuses).toEqual(['approved', 'stale']);
    await fund.correct(await fund.proposalFor((await fund.roots())[0], 'manager'));
    await expectAgreed(fund, netAssets);
  });

  long.each(CASES)('%s: the book refuses one that was worked out before the other was booked', async (_, make) => {
    const fund = await make();
    const drafts = [];
    for (const root of await fund.roots()) drafts.push(await fund.proposalFor(root, 'manager'));
    await fund.correct(drafts[0]);
    expect(problemsOf(await fund.correct(drafts[1]))).toEqual(['stale', 'target-changed']);
  });

  long.each(CASES)('%s: one request mends both', async (_, make, netAssets) => {
    const fund = await make();
    const roots = await fund.roots();
    const { id } = await fund.correct(await fund.together({ manager: roots }));
    await expectAgreed(fund, netAssets);
    for (const root of roots) expect(await rig.admin.all(`/v1/approvals?subject=${root.id}`)).toMatchObject([{ id }]);
  });

  test('one request mends a fee in each book, and the settlement in both', async () => {
    const fund = await twoFees();
    const [first, second] = (await fund.roots()).sort((a, b) => a.managerRefs[0].localeCompare(b.managerRefs[0]));
    await fund.correct(await fund.together({ manager: [first], custodian: [second] }));
    await expectAgreed(fund, '999987.00');
  });

  long('two missing trades in one security can be added by two requests', async () => {
    const fund = await load([], [buy('T1', 100), buy('T2', 100)]);
    const requests = [];
    for (const root of await fund.roots()) requests.push(await fund.askFor(await fund.proposalFor(root, 'manager')));
    for (const request of requests) expect((await fund.approve(request)).status).toBe('approved');
    expect([requests.length, (await fund.report(TUE)).breaks]).toEqual([2, []]);
  });
});

describe('a missing record that the feed brings meanwhile is booked once', () => {
  long.each([
    ['on its day', [cash('I1', '500.00')]],
    ['under another ref', [cash('M9', '500.00')]],
    ['in parts', [cash('M8', '200.00'), cash('M9', '300.00')]],
    ['on a day that is still open', [cash('I1', '500.00', { date: WED })]],
    ['on a later day that is closed', [cash('I1', '500.00', { date: WED }), closed(WED)]],
  ])('%s', async (_, brought) => {
    for (const named of [true, false]) {
      const fund = await load([], [cash('I1', '500.00'), closed(WED)]);
      const draft = await fund.proposalFor((await fund.roots())[0], 'manager');
      const request = await fund.askFor({ ...draft, breaks: named ? draft.breaks : undefined });
      await fund.send(['manager'], brought);
      expect((await fund.approve(request)).status).toBe('stale');
      await fund.send(['manager'], [closed(WED)]);
      expect(await fund.netAssets(WED)).toEqual(['1000500.00', '1000500.00']);
    }
  });

  long('also if both are dated in a day that is still open', async () => {
    const fund = await load([], []);
    const request = await fund.askFor({ book: 'both', events: [cash('DIV1', '10000.00', { date: WED })] });
    await fund.send(['manager', 'custodian'], [cash('BANK9', '10000.00', { date: WED })]);
    expect((await fund.approve(request)).status).toBe('stale');
    expect((await fund.correct({ book: 'both', events: [cash('DIV2', '7.00', { date: WED })] })).status).toBe(
      'approved',
    );
  });

  long('also if it came just before the request', async () => {
    const fund = await load([buy('T1', 100, '10.00', { id: 'fed' })], []);
    expect(await fund.correct({ book: 'manager', events: [buy('T1', '100.0', '10')] })).toMatchObject({
      status: 'stale',
      answers: [{ problems: [{ code: 'booked-already', detail: 'fed' }] }],
    });
  });
});

long('a correction that was undone can be proposed and booked again', async () => {
  const fund = await load([], [cash('I1', '500.00')]);
  const first = await fund.proposalFor((await fund.roots())[0], 'manager');
  await fund.correct(first);
  await fund.correct({ book: 'manager', events: [cancelled(first.events[0].id)] });
  expect((await fund.correct(await fund.proposalFor((await fund.roots())[0], 'manager'))).status).toBe('approved');
  expect(await fund.netAssets(TUE)).toEqual(['1000500.00', '1000500.00']);
});

long('cancelling an event that has been replaced is refused, as its replacement would stand', async () => {
  const fund = await load([cash('I1', '5.00', { id: 'old' }), cash('I1', '6.00', { replaces: 'old' })], []);
  expect(problemsOf(await fund.correct({ book: 'manager', events: [cancelled('old')] }))).toEqual([
    'stale',
    'target-changed',
  ]);
});

long('cancelling a copy goes stale once the feed has cancelled the one that was to stay', async () => {
  const fund = await load(
    ['t1', 't1b'].map((id) => buy('T1', 1000, '9.00', { id })),
    [],
  );
  const request = await fund.askFor({ book: 'manager', events: [cancelled('t1b')] });
  await fund.send(['manager'], [cancelled('t1')]);
  expect(problemsOf(await fund.approve(request))).toEqual(['stale', 'overtaken']);
  expect((await fund.netAssets(TUE))[0]).toBe('1001000.00');
});

test('a preview says which published days it would restate, and by what grade', async () => {
  const fund = await load([], [], { days: [TUE, WED] });
  const preview = (book, date) =>
    rig.admin.post(`${fund.url}/previews`, { book, events: fund.own([cash('I1', '10000.00', { date })]) });
  expect((await preview('manager', WED)).restates).toMatchObject([
    { date: WED, grades: [{ class: 'A', published: '1.0000', corrected: '1.0100', level: 'announce' }] },
  ]);
  expect((await preview('both', TUE)).restates.map(({ date }) => date)).toEqual([TUE, WED]);
  expect((await preview('custodian', TUE)).restates).toBeUndefined();
});

long('cancelling an event that is dated ahead can be previewed, and changes no day', async () => {
  const far = { date: '2062-03-04' };
  const fund = await load([cash('I1', '5.00', { id: 'slip', ...far })], []);
  const events = fund.own([cancelled('slip', far)]);
  expect(await rig.admin.post(`${fund.url}/previews`, { book: 'manager', events })).toEqual({ days: [] });
});

long('all of it verifies', async () => {
  expect(await twinbook(['verify', '--data', rig.service.folder])).toMatchObject({ status: 0 });
});
