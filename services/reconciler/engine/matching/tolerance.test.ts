import {
  bridgeOf,
  buy,
  cash,
  causesOf,
  confirmed,
  nameOf,
  opened,
  priced,
  reconcile,
  settled,
  termsWith,
  WED,
} from '../../../../test/core/small-fund';

const within = (tolerances, more = {}) => ({ terms: termsWith({ tolerances }), ...more });
const withFees = (ref, fees, more = {}) => buy(ref, 100, '10.00', { fees, ...more });

test.each([
  [{ absolute: '0.05' }, '10.05', 'agreed'],
  [{ absolute: '0.05' }, '10.06', 'breaks-open'],
  [{ relative: '0.01' }, '9.90', 'agreed'],
  [{ relative: '0.01' }, '10.11', 'breaks-open'],
  [{ absolute: '0.01', relative: '0.01' }, '10.10', 'agreed'],
])('under %j, fees of 10.00 and %s are %s', async (trade, fees, outcome) => {
  for (const ref of ['T1', 'C1']) {
    expect((await reconcile([withFees('T1', '10.00')], [withFees(ref, fees)], within({ trade }))).last.outcome).toBe(
      outcome,
    );
  }
});

test('what is absorbed is shown, adds up over the days, and has its own bridge line', async () => {
  const feed = (first, second, net) => [
    withFees('T1', first),
    withFees('T2', second, { date: WED, settleDate: '2025-03-06' }),
    settled('NET', net),
  ];
  const options = within({ trade: { absolute: '0.05' } }, { until: WED });
  const { reports, last } = await reconcile(
    feed('1.00', '1.00', '-1001.00'),
    feed('1.03', '1.04', '-1001.03'),
    options,
  );
  expect(reports[0].review).toMatchObject([
    { pass: 'tolerance', differences: [{ field: 'fees', manager: '1.00', custodian: '1.03' }] },
  ]);
  expect(last).toMatchObject({ outcome: 'agreed', breaks: [], classes: [{ level: 'below-precision' }] });
  expect(last.bridge).toMatchObject({ difference: '0.07', unexplained: '0.00' });
  expect(last.bridge.lines[0]).toEqual({ break: 'tolerance-trade', amount: '0.07', tolerated: true });
});

test.each([
  ['cash-movement', [cash('K1', '10.50')], [cash('K1', '10')], 'cash-movement tolerance'],
  ['units', [confirmed('R1', '10.50', { units: '10' })], [confirmed('R1', '10')], 'units tolerance'],
  ['position', [priced({ AAA: '10.00005' })], [], 'position AAA'],
  [
    'cash-balance',
    [
      opened({
        cash: [{ account: 'bank', balance: '900000.50' }],
        classes: [{ class: 'A', units: '1000000', netAssets: '1000000.50' }],
      }),
    ],
    [],
    'cash-balance bank',
  ],
])('a tolerance on %s absorbs 0.50 there, and nowhere else', async (area, manager, custodian, line) => {
  const { last } = await reconcile(manager, custodian, within({ [area]: { absolute: '0.50' } }));
  expect([last.outcome, bridgeOf(last).lines]).toEqual(['agreed', { [line]: '0.50' }]);
  expect((await reconcile(manager, custodian, within({ trade: { absolute: '0.50' } }))).last.outcome).toBe(
    'breaks-open',
  );
});

describe('the widest tolerances', () => {
  const areas = ['trade', 'cash-movement', 'units', 'position', 'cash-balance', 'account', 'nav'];
  const options = within(Object.fromEntries(areas.map((area) => [area, { absolute: '1000000' }])));

  test('never hide a difference in unit NAV', async () => {
    const { last } = await reconcile([cash('K1', '110')], [cash('K1', '10')], options);
    expect([last.outcome, causesOf(last)]).toEqual(['manager-prevailed', { 'nav A': ['cash-movement tolerance'] }]);
  });

  test.each([
    ['a quantity', [buy('T1', 101)], [buy('T1', 100)], ['T1 / T1', 'position AAA']],
    ['a count of units', [confirmed('R1', '10', { units: '11' })], [confirmed('R1', '10')], ['R1 / R1', 'nav A']],
    ['a missing record', [cash('M1', '0.01')], [], ['M1 / -']],
  ])('never hide %s', async (_name, manager, custodian, open) => {
    expect((await reconcile(manager, custodian, options)).last.breaks.map(nameOf)).toEqual(open);
  });
});
