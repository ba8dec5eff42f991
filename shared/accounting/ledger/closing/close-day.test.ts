import { CHART } from '../../../../contracts/books/chart';
import {
  buy,
  cash,
  confirmed,
  DAILY_FEE,
  keepBook,
  MON2,
  opened,
  priced,
  SAT,
  sell,
  settled,
  THU,
  TUE,
  termsWith,
  WED,
} from '../../../../test/core/small-fund';
import { ACCOUNT } from '../../chart/accounts';
import { journalOf } from '../entries';

const balances = ({ accounts }) =>
  Object.fromEntries(accounts.map(({ code, detail, balance }) => [`${code} ${detail}`.trim(), balance]));

describe('trades', () => {
  test('a buy is owed until it settles, and its fees are an expense, not cost', async () => {
    const purchase = buy('T1', 1000, '10.20', { fees: '5.00', id: 'purchase' });
    const events = [purchase, priced({ AAA: '10.50' }, { id: 'closes' }), settled('S1', '-10205.00')];
    const [tuesday, wednesday] = (await keepBook(events, { until: WED })).days;
    expect(balances(tuesday.state)).toEqual({
      '1002 bank': '900000.00',
      '1102 cost': '90200.00',
      '1102 valuation': '25300.00', // 11,000 × 10.50 − 90,200
      '3003': '-10205.00',
      '4001 A': '-1000000.00',
      '6101': '-5300.00',
      '6407': '5.00',
    });
    expect(journalOf(tuesday).map(({ kind, event }) => [kind, event])).toEqual([
      ['trade', 'purchase'],
      ['valuation', 'closes'],
    ]);
    expect(tuesday.state.classes).toEqual([
      { class: 'A', netAssets: '1005295.00', units: '1000000.00', unitNav: '1.0053', unrealised: '25300.00' },
    ]);
    expect(wednesday.state).toMatchObject({ netAssets: '1005295.00', cash: [{ balance: '889795.00' }], dues: [] });
  });

  test('buys go in before sales, so a sale before its buy is fine', async () => {
    const { state, flags } = await keepBook([
      sell('T1', 12000, '11.00'),
      buy('T2', 5000, '11.00'),
      priced({ AAA: '11.00' }),
    ]);
    // 15,000 cost 135,000, and four fifths of them are sold for 132,000.
    expect(state.positions).toEqual([{ security: 'AAA', quantity: '3000', cost: '27000.00', marketValue: '33000.00' }]);
    expect([balances(state)['6111'], flags]).toEqual(['-24000.00', []]);
  });

  test("cost falls once for the day's sales, not once for each", async () => {
    const { state } = await keepBook([buy('T1', 20000, '1.00'), sell('T2', 1), sell('T3', 1)]);
    expect(state.positions[0].cost).toBe('99993.33'); // 100,000 × 2 ÷ 30,000 = 6.67, not 3.33 twice
  });

  test('selling a whole holding leaves no cost and no valuation behind', async () => {
    const { state } = await keepBook([sell('T1', 10000, '9.00', { fees: '10.00' })]);
    expect([state.netAssets, state.positions]).toEqual(['989990.00', []]);
    expect(state.accounts.filter(({ code }) => code === '1102')).toEqual([]);
  });

  test('gross value rounds half away from zero, and a stated amount overrides it', async () => {
    const { days } = await keepBook([buy('T1', 1, '1.005'), buy('T2', 3, '3.33', { amount: '10' })]);
    expect(days[0].records.trades.map(({ gross }) => gross)).toEqual(['1.01', '10.00']);
  });

  test('two real trades that look identical are both kept, and a repeat is not', async () => {
    const first = buy('T1', 100);
    const { state, counts } = await keepBook([first, first, buy('T1', 100)]);
    expect([state.positions[0].quantity, counts.duplicate]).toEqual(['10200', 1]);
  });

  test('amounts past 2^53 stay exact', async () => {
    const { state } = await keepBook([cash('I1', '9007199254740993.01'), cash('I2', '0.01')]);
    expect(state.classes[0]).toMatchObject({ netAssets: '9007199255740993.02', unitNav: '9007199255.7410' });
  });
});

test.each([
  ['interest', '6011', '999900.00'],
  ['bank-charge', '6605', '999900.00'],
  ['subscription', '1207', '1000000.00'],
  ['redemption', '2203', '1000000.00'],
  ['management-fee', '2206', '1000000.00'],
  ['custody-fee', '2207', '1000000.00'],
  ['sales-service-fee', '2208', '1000000.00'],
  ['unclassified', '1221', '1000000.00'],
])('100 paid out as %s is debited to %s and leaves net assets of %s', async (purpose, code, netAssets) => {
  const { state } = await keepBook([cash('P1', '-100', { purpose })]);
  expect([balances(state)[code], state.netAssets]).toEqual(['100.00', netAssets]);
});

test('every account that the books post to has both names in the chart', () => {
  for (const code of Object.values(ACCOUNT)) {
    expect(CHART.get(code)).toEqual({ en: expect.stringMatching(/^[A-Z]/), zh: expect.stringMatching(/\p{sc=Han}/u) });
  }
});

describe('fees', () => {
  const terms = termsWith({ fees: { management: '0.012', custody: '0.002' } });

  test("accrue for each calendar day, rounded daily, on that day's year", async () => {
    const { state } = await keepBook([opened({ date: '2023-12-29' })], { terms, until: '2024-01-02' });
    // Two days of 2023 at 32.88 and 5.48, and two of the leap year at 32.79 and 5.46.
    expect(balances(state)).toMatchObject({ '2206': '-131.34', '2207': '-21.88' });
  });

  test("accrue on the previous valuation day's net assets", async () => {
    const { days } = await keepBook([], { terms: termsWith(DAILY_FEE), until: WED });
    expect(days.map(({ state }) => state.netAssets)).toEqual(['999000.00', '998001.00']);
  });

  test('follow the version of the terms in force on each day, even within a weekend', async () => {
    const versions = [termsWith(), termsWith({ ...DAILY_FEE, effectiveFrom: '2025-03-09', navDecimals: 3 })];
    const { days } = await keepBook([], { terms: versions, until: MON2 });
    expect(days.slice(-2).map(({ state }) => state.classes[0].unitNav)).toEqual(['1.0000', '0.998']);
  });
});

describe('classes', () => {
  const takeOn = (sizes) =>
    opened({ classes: Object.entries(sizes).map(([id, size]) => ({ class: id, units: size, netAssets: size })) });

  test('share the result by base, with the day’s dealing, and each bears its own fee', async () => {
    const terms = termsWith({ classes: [{ id: 'A' }, { id: 'C', salesServiceFee: '0.0365' }] });
    const events = [
      takeOn({ A: '600000', C: '400000' }),
      confirmed('R1', '200000', { class: 'C' }),
      priced({ AAA: '11.20' }),
    ];
    // The bases are 600,000 each, the gain is 12,000, and C's fee is 40.
    expect((await keepBook(events, { terms })).state.classes).toEqual([
      { class: 'A', netAssets: '606000.00', units: '600000.00', unitNav: '1.0100', unrealised: '18000.00' },
      { class: 'C', netAssets: '605960.00', units: '600000.00', unitNav: '1.0099', unrealised: '18000.00' },
    ]);
  });

  test('the last class in the terms takes what rounding leaves', async () => {
    const terms = termsWith({ classes: [{ id: 'E' }, { id: 'C' }, { id: 'A' }] });
    const { state } = await keepBook([takeOn({ A: '500000', C: '250000', E: '250000' }), cash('I1', '0.02')], {
      terms,
    });
    expect(state.classes.map(({ netAssets }) => netAssets)).toEqual(['250000.01', '250000.01', '500000.00']);
  });

  test('a class that new terms add starts at par', async () => {
    const terms = [termsWith(), termsWith({ effectiveFrom: WED, classes: [{ id: 'A' }, { id: 'C' }] })];
    const { days } = await keepBook([confirmed('R1', '500', { class: 'C', date: THU })], { terms, until: THU });
    expect(days.map(({ state }) => state.classes[1]?.units)).toEqual([undefined, '0.00', '500.00']);
    expect(days[1].state.classes[1].unitNav).toBe('1.0000');
  });
});

describe('prices', () => {
  const market = { fund: undefined };

  test.each([
    ['a market price holds for the fund', [priced({ AAA: '11' }, market)], '110000.00'],
    ["the fund's own wins on the same day", [priced({ AAA: '12' }), priced({ AAA: '11' }, market)], '120000.00'],
    [
      "a later market price beats the fund's own",
      [priced({ AAA: '12' }, { date: SAT }), priced({ AAA: '11' }, { ...market, date: MON2 })],
      '110000.00',
    ],
    ['a price keeps all its decimals', [priced({ AAA: '10.0000005' })], '100000.01'],
  ])('%s', async (_name, events, marketValue) => {
    expect((await keepBook(events, { until: MON2 })).state.positions[0].marketValue).toBe(marketValue);
  });

  test('of two closes for one day the greater id stands, and the day is flagged', async () => {
    const { state, flags } = await keepBook([
      priced({ AAA: '11' }, { id: 'p2' }),
      priced({ AAA: '12' }, { id: 'p10' }),
    ]);
    expect([state.netAssets, flags]).toEqual(['1010000.00', [{ code: 'contradiction', subject: 'AAA', value: 'p2' }]]);
  });
});

test.each([
  ['oversale', sell('T1', 10500), 'AAA', '-500', '1000000.00'],
  ['overdraft', cash('P1', '-900000.01', { purpose: 'bank-charge' }), 'bank', '-0.01', '99999.99'],
  ['missing-price', buy('T1', 100, '7.00', { security: 'NEW' }), 'NEW', '700.00', '1000000.00'],
  ['over-redemption', confirmed('R1', '1', { kind: 'redemption', units: '1000001' }), 'A', '-1.00', '999999.00'],
])('%s is booked and flagged', async (code, event, subject, value, netAssets) => {
  const { state, flags } = await keepBook([event, priced({ AAA: '10.00' })]);
  expect([flags, state.netAssets]).toEqual([[{ code, subject, value }], netAssets]);
});

test('a holding with no close today keeps its last, and is flagged as stale', async () => {
  const { state, flags } = await keepBook([priced({ AAA: '11.00' })], { until: WED });
  expect([flags, state.netAssets]).toEqual([[{ code: 'stale-price', subject: 'AAA', value: TUE }], '1010000.00']);
});
