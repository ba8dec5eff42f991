import {
  bridgeOf,
  buy,
  cash,
  causesOf,
  confirmed,
  DAILY_FEE,
  opened,
  priced,
  reconcile,
  sell,
  settled,
  THU,
  TUE,
  termsWith,
  WED,
} from '../../../test/core/small-fund';

const bridge = (difference, lines, feeAccruals = '0.00') => ({ difference, lines, feeAccruals, unexplained: '0.00' });

describe('a trade break', () => {
  const missed = buy('M1', 1000, '10.00', { fees: '5.00' });

  test("is the one root of all that follows, and is valued at each day's close", async () => {
    const closes = [priced({ AAA: '10.50' }), priced({ AAA: '9.00' }, { date: WED })];
    const { reports } = await reconcile([missed, ...closes], closes, { until: WED });
    const followOn = ['position AAA', 'nav A', 'account 3003', 'account 6407'];
    expect(causesOf(reports[0])).toEqual({
      'M1 / -': [],
      ...Object.fromEntries(followOn.map((name) => [name, ['M1 / -']])),
      'account 1102': ['M1 / -', 'position AAA'],
      'account 6101': ['M1 / -', 'position AAA'],
    });
    // 1,000 shares at the close, less the 10,005 owed.
    expect(reports.map(bridgeOf)).toEqual([
      bridge('495.00', { 'M1 / -': '495.00' }),
      bridge('-1005.00', { 'M1 / -': '-1005.00' }),
    ]);
  });

  test("takes the custodian's close where the manager has none", async () => {
    const { last } = await reconcile([], [buy('C1', 100, '7.00', { security: 'NEW' }), priced({ NEW: '8.00' })]);
    expect(bridgeOf(last)).toEqual(bridge('-100.00', { '- / C1': '-100.00' }));
  });

  test.each([
    ['on time', WED, WED],
    ['late at the manager', THU, WED],
    ['late at the custodian', WED, THU],
  ])('causes a settlement that differs by what it owes, booked %s', async (_name, ours, theirs) => {
    const shared = sell('T1', 100);
    const { last } = await reconcile(
      [missed, shared, settled('NET', '-9005.00', { date: ours })],
      [shared, settled('NET', '1000.00', { date: theirs })],
      { until: THU },
    );
    expect(causesOf(last)).toMatchObject({ 'NET / NET': ['M1 / -'], 'cash-balance bank': ['NET / NET'] });
    expect(bridgeOf(last)).toEqual(bridge('-5.00', { 'M1 / -': '-5.00' }));
  });

  test('in a security that never had a close counts for its cash, once nothing of it is held', async () => {
    const unpriced = { security: 'NEW' };
    const { last } = await reconcile([buy('M1', 100, '7.00', unpriced), sell('M2', 100, '7.50', unpriced)], []);
    expect(bridgeOf(last)).toEqual(bridge('50.00', { 'M1 / -': '-700.00', 'M2 / -': '750.00' }));
  });

  test('does not cause a settlement that it accounts for only in part', async () => {
    const { last } = await reconcile([missed, settled('NET', '-10005.01')], [], { until: WED });
    expect(causesOf(last)['NET / -']).toEqual([]);
  });

  test('causes the settlement that names it, where trades settle one by one', async () => {
    const manager = [missed, buy('M2', 1), settled('S1', '-10005.00', { tradeRefs: ['M1'] })];
    expect(causesOf((await reconcile(manager, [], { until: WED })).last)['S1 / -']).toEqual(['M1 / -']);
  });
});

test('a registrar break counts for its signed amount', async () => {
  const { last } = await reconcile([confirmed('R1', '5000', { kind: 'redemption' })], []);
  expect(bridgeOf(last)).toEqual(bridge('-5000.00', { 'R1 / -': '-5000.00' }));
  expect(causesOf(last)).toMatchObject({ 'nav A': ['R1 / -'], 'account 4001': ['R1 / -'] });
  expect([last.outcome, last.classes[0].level]).toEqual(['breaks-open', 'below-precision']);
});

test('a cash break counts only if its purpose is profit or loss', async () => {
  const { last } = await reconcile([cash('M1', '30')], [cash('C1', '-700', { purpose: 'custody-fee' })]);
  expect(bridgeOf(last)).toEqual(bridge('30.00', { 'M1 / -': '30.00', '- / C1': '0.00' }));
  expect(causesOf(last)).toMatchObject({ 'cash-balance bank': ['- / C1', 'M1 / -'], 'nav A': ['M1 / -'] });
});

describe('a position', () => {
  test('is caused by all of its trade breaks, even a round trip that leaves only cost apart', async () => {
    const { last } = await reconcile([buy('M1', 10000), sell('M2', 10000)], []);
    expect(causesOf(last)['position AAA']).toEqual(['M1 / -', 'M2 / -']);
    expect(last.breaks.find(({ area }) => area === 'position').differences).toEqual([
      { field: 'cost', manager: '90000.00', custodian: '80000.00' },
    ]);
  });

  test("is a root when the closes differ, for the custodian's quantity", async () => {
    const { last } = await reconcile([buy('M1', 1000), priced({ AAA: '10.30' })], [priced({ AAA: '10.10' })]);
    expect(bridgeOf(last)).toEqual(bridge('2300.00', { 'M1 / -': '300.00', 'position AAA': '2000.00' }));
  });

  test('valued at cost in one book has a line that explains it', async () => {
    const purchase = buy('T1', 100, '7.00', { security: 'NEW' });
    const { last } = await reconcile([purchase, priced({ NEW: '8.00' })], [purchase]);
    expect(bridgeOf(last)).toEqual(bridge('100.00', { 'position NEW': '100.00' }));
  });
});

test('a position and a cash balance are roots for what no record break covers', async () => {
  const theirs = opened({
    cash: [{ account: 'bank', balance: '901000.00' }],
    positions: [{ security: 'AAA', quantity: '9900', cost: '79200.00', price: '10.00' }],
  });
  const closes = priced({ AAA: '11.00' });
  const { last } = await reconcile([buy('M1', 10), cash('M2', '7'), closes], [theirs, closes]);
  const lines = { 'M1 / -': '10.00', 'M2 / -': '7.00', 'position AAA': '1100.00', 'cash-balance bank': '-1000.00' };
  expect(bridgeOf(last)).toEqual(bridge('117.00', lines));
});

test('a ledger account that nothing accounts for is a root, and stays unexplained', async () => {
  const theirs = opened({
    payables: [{ account: '2241', amount: '40.00' }],
    classes: [{ class: 'A', units: '1000000.00', netAssets: '999960.00' }],
  });
  const { last } = await reconcile([], [theirs]);
  expect(causesOf(last)).toMatchObject({ 'account 2241': [], 'nav A': ['account 2241'] });
  expect(last.bridge).toEqual({ difference: '40.00', lines: [], feeAccruals: '0.00', unexplained: '40.00' });
});

test('fees accrued on a difference outlast it, and name the break that has closed', async () => {
  const options = { until: WED, terms: termsWith(DAILY_FEE) };
  const { reports, last } = await reconcile([cash('M1', '2000')], [cash('C1', '2000', { date: WED })], options);
  const cause = [reports[0].breaks[0].id];
  expect(bridgeOf(last)).toEqual(bridge('-2.00', {}, '-2.00')); // 0.1% of 2,000, for one day
  expect(causesOf(last)).toEqual({ 'nav A': cause, 'account 2206': cause, 'account 6403': cause });
});

test('a correction closes a break from its first day, and other breaks keep their ids', async () => {
  const wrong = buy('T1', 200);
  const manager = [buy('T1', 100), cash('M1', '5')];
  const before = await reconcile(manager, [wrong], { until: WED });
  const after = await reconcile(manager, [wrong, buy('T1', 100, '10', { replaces: wrong.id })], { until: WED });
  const records = ({ reports }) => reports.map(({ breaks }) => breaks.filter((item) => item.records));
  expect(records(after)).toEqual(records(before).map(([, movement]) => [movement]));
  expect(after.last.breaks[0].firstSeen).toBe(TUE);
});

test.each([
  ['0', 'agreed', 'agreed'],
  ['-50.00', 'below-precision', 'breaks-open'],
  ['-50.01', 'error', 'manager-prevailed'],
  ['2449.99', 'error', 'manager-prevailed'],
  ['2450.00', 'report', 'manager-prevailed'],
  ['-4950.00', 'report', 'manager-prevailed'],
  ['-4950.01', 'announce', 'manager-prevailed'],
])(
  "with %s more at the custodian the level is %s, and the manager's unit NAV is published",
  async (more, level, outcome) => {
    const { last } = await reconcile([cash('K1', '0')], [cash('K1', more)]);
    expect(last).toMatchObject({ outcome, classes: [{ level, published: '1.0000' }] });
  },
);

test('flags are reported for each book, even when the two agree', async () => {
  const events = [sell('T1', 10500), priced({ AAA: '10.00' })];
  const { last } = await reconcile(events, events);
  expect([last.outcome, ...last.flags.map(({ message }) => message)]).toEqual([
    'agreed',
    "In the manager's book, AAA is oversold: the holding is -500.",
    "In the custodian's book, AAA is oversold: the holding is -500.",
  ]);
});

test('books taken on a day apart agree from the later take-on', async () => {
  const later = opened({
    date: TUE,
    cash: [{ account: 'bank', balance: '900100.00' }],
    classes: [{ class: 'A', units: '1000000.00', netAssets: '1000100.00' }],
  });
  const { reports } = await reconcile([cash('M1', '100')], [later], { until: WED });
  expect(reports).toMatchObject([{ date: WED, outcome: 'agreed' }]);
});

test.each([
  [1, undefined],
  [2, 2],
])('a report of a day of method %i names %s', async (method, named) => {
  expect((await reconcile([], [], { terms: termsWith({ method }) })).last.method).toBe(named);
});
