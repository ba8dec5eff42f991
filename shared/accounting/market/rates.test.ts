import {
  bond,
  bought,
  DOLLAR_ACCOUNT,
  defined,
  ledgerOf,
  openedInCash,
  openedWith,
  rated,
} from '../../../test/core/instrument-events';
import { cash, confirmed, FRI, MON, opened, priced, THU, TUE, WED } from '../../../test/core/small-fund';

const dollars = (amount, more = {}) => cash('D1', amount, { account: 'usd', purpose: 'exchange', ...more });
const yuan = (amount) => cash('Y1', amount, { purpose: 'exchange' });
const RISING = [rated({ USD: '7.20' }, { date: MON }), rated({ USD: '7.20' }), rated({ USD: '7.30' }, { date: WED })];

test("dollars are bought at the bank's rate, and restated each day at the central one", async () => {
  const book = await ledgerOf([openedInCash(), ...RISING, yuan('-72100.00'), dollars('10000.00')], THU, DOLLAR_ACCOUNT);
  expect(book[TUE]).toMatchObject({ accounts: { '1002 usd USD': '72000.00', 6061: '100.00' }, flags: [] });
  expect(book[WED].cash[1]).toEqual({
    account: 'usd',
    code: '1002',
    balance: '10000.00',
    currency: 'USD',
    value: '73000.00',
  });
  expect(book[THU]).toMatchObject({
    accounts: { 6061: '-900.00' },
    profit: '900.00',
    flags: [`stale-rate USD ${WED}`],
  });
});

test('an exchange with one leg is flagged', async () => {
  const book = await ledgerOf(
    [openedInCash(), ...RISING, yuan('-72100.00'), dollars('10000.00', { date: WED })],
    WED,
    DOLLAR_ACCOUNT,
  );
  expect([book[TUE].flags, book[WED].flags]).toEqual([
    ['one-leg-exchange 6061 -72100.00'],
    ['one-leg-exchange 6061 73000.00'],
  ]);
});

test('a rate that the fund does not use is never stale', async () => {
  expect((await ledgerOf([openedInCash(), rated({ EUR: '7.80' })], WED))[WED].flags).toEqual([]);
});

describe('10,000 Singapore dollars', () => {
  const cross = (more = {}) => rated({ USD: '7.20' }, { perUsd: { SGD: '1.35' }, ...more });
  const valued = async (rates, terms = {}) => {
    const cashAccounts = [{ account: 'sgd', code: '1002', currency: 'SGD' }];
    const events = [openedInCash(), cash('I1', '10000.00', { account: 'sgd' }), ...rates];
    return ledgerOf(events, WED, { cashAccounts, ...terms });
  };

  test.each([
    ['are crossed through the dollar', [cross()], {}, '53333.33'], // 10,000 × 7.20 ÷ 1.35
    ['take a direct rate before a cross', [rated({ SGD: '5.40' }), cross()], {}, '54000.00'],
    [
      'unless the terms have them crossed',
      [cross(), rated({ SGD: '5.40' })],
      { valuation: { directRates: ['USD'] } },
      '53333.33',
    ],
    ['ignore a rate into another currency', [cross(), rated({ SGD: '5.80' }, { quote: 'HKD' })], {}, '53333.33'],
    [
      "take the fund's own rate before the market's",
      [rated({ SGD: '5.40' }), rated({ SGD: '5.50' }, { fund: undefined })],
      {},
      '54000.00',
    ],
    ['need one leg in a dollar fund', [cross()], { currency: 'USD' }, '7407.41'], // 10,000 ÷ 1.35
  ])('%s', async (_, rates, terms, profit) => {
    expect((await valued(rates, terms))[TUE]).toMatchObject({ profit, flags: [] });
  });

  test('follow either leg of their cross, and the old one is flagged', async () => {
    const book = await valued([cross(), rated({ USD: '7.29' }, { date: WED })]);
    expect(book[WED]).toMatchObject({ profit: '54000.00', flags: [`stale-rate SGD ${TUE}`] }); // 7.29 ÷ 1.35 = 5.40
  });

  test('take the greater id of two rates for one day, and flag it', async () => {
    const book = await valued([rated({ SGD: '5.40' }, { id: 'b' }), rated({ SGD: '5.50' }, { id: 'a' })]);
    expect(book[TUE]).toMatchObject({ profit: '54000.00', flags: ['contradiction SGD b'] });
  });
});

test("a foreign share's exchange difference is fair value, and that on its unpaid price is an exchange loss", async () => {
  const purchase = [defined('US', 'share', { currency: 'USD' }), bought('US', 100, '100', { settleDate: THU })];
  const book = await ledgerOf([openedInCash(), ...RISING, ...purchase, priced({ US: '110' }, { date: WED })], WED);
  expect(book[WED]).toMatchObject({
    accounts: { 6101: '-8300.00', 6061: '1000.00' }, // 11,000 × 7.30 − 72,000, and 10,000 × 0.10
    owed: [`settlement ${THU} -10000.00 USD`],
    profit: '7300.00',
  });
});

test("a foreign bond's is an exchange gain, apart from its price and its interest", async () => {
  const held = openedWith('BOND', 1000, '100000.00', '100', '733248.00'); // (100,000 + 184 days' 1,840) × 7.20
  const events = [held, bond({ currency: 'USD' }), RISING[0], rated({ USD: '7.30' }), priced({ BOND: '101' })];
  expect((await ledgerOf(events, TUE))[TUE]).toMatchObject({
    accounts: { 6061: '-10184.00', 6101: '-7300.00', 6111: '-73.00' }, // 101,840 × 0.10, 1,000 × 7.30, 10 × 7.30
    profit: '17557.00',
  });
});

describe('a class in another currency', () => {
  const classes = [
    { class: 'A', units: '600000.00', netAssets: '600000.00' },
    { class: 'U', units: '400000.00', netAssets: '400000.00' },
  ];
  const start = [opened({ classes }), rated({ USD: '7.20', HKD: '0.92' }, { date: MON }), priced({ AAA: '11.2345' })];
  const termsOf = (entry) => ({ classes: [{ id: 'A' }, { id: 'U', ...entry }] });

  test("is converted at the day's rate, and shares by units what its dealing gains on the rate", async () => {
    const subscription = confirmed('U1', '14260.00', { class: 'U', units: '100000.00', date: WED, settleDate: FRI });
    const events = [...start, rated({ USD: '7.10' }), rated({ USD: '7.20' }, { date: WED }), subscription];
    const book = await ledgerOf(events, WED, termsOf({ currency: 'USD', convertedFrom: 'A' }));
    expect(book[TUE].classes).toMatchObject([
      { netAssets: '607407.00', unitNav: '1.0123' },
      { netAssets: '404938.00', unitNav: '0.1426', currency: 'USD' }, // 1.0123 ÷ 7.10
    ]);
    // 1,012,345 + 14,260 × 7.20 is 1,115,017, for 1,100,000 units.
    expect(book[WED].classes).toMatchObject([
      { netAssets: '608191.09', unitNav: '1.0137' },
      { netAssets: '506825.91', unitNav: '0.1408' },
    ]);
    expect(book[WED].owed).toEqual([`subscription ${FRI} 14260.00 USD`]);
  });

  test.each([
    ['starts from the published NAV if it is converted', 'A', '1.1003'], // 1.0123 ÷ 0.92
    ['and is otherwise rounded once', undefined, '1.1004'], // 1.012345 ÷ 0.92
  ])('%s', async (_, convertedFrom, unitNav) => {
    const book = await ledgerOf(start, TUE, termsOf({ currency: 'HKD', convertedFrom }));
    expect(book[TUE].classes[1].unitNav).toBe(unitNav);
  });

  test("with no units yet has the other's NAV, and its first dealing buys into the same unrealised gains", async () => {
    const subscription = confirmed('U1', '10000.00', { class: 'U', units: '72000.00', date: WED });
    const book = await ledgerOf(
      [...RISING.slice(0, 2), subscription],
      WED,
      termsOf({ currency: 'USD', convertedFrom: 'A' }),
    );
    expect(book[TUE].classes[1]).toMatchObject({ netAssets: '0.00', unitNav: '0.1389' }); // 1 ÷ 7.20
    expect(book[WED].accounts['4011 U unrealised']).toBe('-1440.00'); // 72,000 × 20,000 ÷ 1,000,000
  });
});
