import {
  announced,
  bought,
  defined,
  ledgerOf,
  openedInCash,
  rated,
  sold,
} from '../../../../test/core/instrument-events';
import { FRI, MON2, priced, THU, TUE, WED } from '../../../../test/core/small-fund';

test.each([
  ['share', '1102'],
  ['depositary-receipt', '1102'],
  ['fund', '1105'],
])('a listed %s stands at its close, in %s', async (kind, code) => {
  const prices = [priced({ X: '4.125' }, { source: 'close' }), priced({ X: '4.2' }, { source: 'nav' })];
  const book = await ledgerOf([openedInCash(), defined('X', kind), bought('X', 1001, '4.00'), ...prices], TUE);
  // 1,001 × 4.125 is 4,129.125, which rounds up.
  expect(book[TUE].accounts).toMatchObject({ [`${code} cost`]: '4004.00', [`${code} valuation`]: '125.13' });
});

test('an unlisted fund keeps its last unit NAV, and that is no flag', async () => {
  const prices = [priced({ X: '1.2345' }, { source: 'nav' }), priced({ X: '2' }, { date: WED, source: 'close' })];
  const purchase = bought('X', '8130.08', '1.2300', { amount: '10000.00' });
  const book = await ledgerOf([openedInCash(), defined('X', 'fund', { unlisted: true }), purchase, ...prices], WED);
  expect(book[WED]).toMatchObject({ held: { X: { marketValue: '10036.58' } }, flags: [] }); // 8,130.08 × 1.2345
});

test('a Stock Connect share is valued in Hong Kong dollars, and paid for in yuan', async () => {
  const book = await ledgerOf(
    [
      openedInCash(),
      defined('HK', 'share', { currency: 'HKD', tags: ['stock-connect'] }),
      rated({ HKD: '0.92' }),
      bought('HK', 1000, '50.00', { fees: '60.00', settlementRate: '0.925', settleDate: THU }),
      priced({ HK: '51.00' }),
      rated({ HKD: '0.93' }, { date: WED }),
      announced('cash-dividend', '0.46', { security: 'HK', date: WED, currency: 'CNY', payDate: MON2 }),
      priced({ HK: '50.50' }, { date: WED }),
      sold('HK', 1000, '52.00', { date: THU, fees: '60.00', settlementRate: '0.928', settleDate: MON2 }),
    ],
    THU,
    { withholding: [{ income: 'dividend', tag: 'stock-connect', rate: '0.2' }] },
  );
  expect(book[TUE]).toMatchObject({
    held: { HK: { cost: '46000.00', marketValue: '46920.00', local: { cost: '50000.00', marketValue: '51000.00' } } },
    owed: [`settlement ${THU} -46305.50`], // 50,060 × 0.925
    accounts: { 6407: '55.20', 6061: '250.30' }, // 60 × 0.92, and 50,060 × 0.005
    profit: '614.50',
  });
  expect(book[WED]).toMatchObject({
    accounts: { 1203: '368.00', 6101: '-965.00', 6061: '250.30' }, // 460 × 80%, and 50,500 × 0.93 − 46,000
    profit: '1027.50',
  });
  // 51,940 × 0.928 = 48,200.32, and 368.00, for 46,305.50.
  expect(book[THU]).toMatchObject({ positions: [], accounts: { 3003: '1894.82' }, profit: '2262.82' });
});

describe('an IPO allotment', () => {
  const allotment = [
    openedInCash(),
    defined('NEW.L', 'share', { pricedAs: 'NEW', lockedUntil: THU }),
    bought('NEW.L', 1000, '20.00'),
    priced({ NEW: '30.00' }, { date: WED }),
  ];

  test('stands at cost, then at the listed price, and joins that line when it is free', async () => {
    const book = await ledgerOf(
      [...allotment, bought('NEW', 500, '30.00', { date: WED }), sold('NEW', 750, '30.00', { date: FRI })],
      FRI,
    );
    expect(book[TUE]).toMatchObject({ profit: '0.00', flags: [] });
    expect(book[THU].held['NEW.L']).toMatchObject({ cost: '20000.00', marketValue: '30000.00' });
    // 1,500 cost 35,000, and half are sold for 22,500.
    expect(book[FRI]).toMatchObject({
      positions: [{ security: 'NEW', quantity: '750', cost: '17500.00' }],
      accounts: { 6111: '-5000.00' },
    });
  });

  test("has the listed share's dividend and bonus, and the bonus is locked too", async () => {
    const ex = { security: 'NEW', date: THU };
    const actions = [announced('bonus', '0.5', ex), announced('cash-dividend', '0.30', { ...ex, payDate: FRI })];
    const book = await ledgerOf([...allotment, ...actions, priced({ NEW: '19.80' }, { date: THU })], THU);
    // 1,500 × 19.80 + 300 is the 30,000 of the day before.
    expect(book[THU]).toMatchObject({
      positions: [{ security: 'NEW.L', quantity: '1500' }],
      accounts: { 1203: '300.00' },
      profit: '10000.00',
    });
  });

  test("takes a technique's discount until the listed price is newer", async () => {
    const prices = [
      priced({ 'NEW.L': '27.00' }, { date: WED, source: 'technique' }),
      priced({ NEW: '31.00' }, { date: THU }),
    ];
    const book = await ledgerOf([...allotment, ...prices], THU);
    expect([book[WED].profit, book[THU].profit]).toEqual(['7000.00', '11000.00']);
  });

  test('is flagged if it is sold while locked', async () => {
    const book = await ledgerOf([...allotment, sold('NEW.L', 1000, '30.00', { date: THU })], THU);
    expect(book[THU].flags).toEqual([`locked-sale NEW.L ${THU}`]);
  });
});
