import {
  bought,
  defined,
  forward,
  ledgerOf,
  openedInCash,
  option,
  rated,
  sold,
} from '../../../../test/core/instrument-events';
import { priced, THU, TUE, WED } from '../../../../test/core/small-fund';

// One point of OPT is 100.00 a contract.
const at = (price, date = TUE) => priced({ OPT: price }, { date });

test('a bought option stands at its price, and in cash pays its final one', async () => {
  const book = await ledgerOf([option({ maturity: WED }), bought('OPT', 2, '50'), at('60'), at('75', WED)], WED);
  expect(book[TUE].accounts).toMatchObject({ '3102 options cost': '10000.00', '3102 options valuation': '2000.00' });
  expect(book[WED]).toMatchObject({
    owed: [`settlement ${TUE} -10000.00`, `settlement ${WED} 15000.00`],
    accounts: { 6111: '-5000.00' },
    profit: '5000.00',
  });
});

test("a written option's premium is owed until it is bought back or expires", async () => {
  const written = [openedInCash(), option({ maturity: THU, marginRate: '0.15' }), sold('OPT', 2, '50'), at('60')];
  const book = await ledgerOf([...written, bought('OPT', 1, '40', { date: WED }), at('40', WED), at('0', THU)], THU);
  expect(book[TUE]).toMatchObject({
    held: { OPT: { quantity: '-2', cost: '-10000.00', marketValue: '-12000.00' } },
    profit: '-2000.00',
    flags: ['margin-shortfall 1031 120000.00'], // 2 × 100 × 4,000 × 15%
  });
  expect(book[WED].accounts).toMatchObject({ 6111: '-1000.00', 6101: '-1000.00' }); // 10 points on each
  expect(book[THU]).toMatchObject({ positions: [], accounts: { 6111: '-6000.00' }, profit: '6000.00' }); // 10,000 − 4,000
});

test("an option's settlement price beats its close", async () => {
  const prices = [priced({ OPT: '61' }, { source: 'settlement' }), priced({ OPT: '70' }, { source: 'close' })];
  expect((await ledgerOf([option(), bought('OPT', 1, '50'), ...prices], TUE))[TUE].profit).toBe('1100.00');
});

test('a call on shares is exercised by two trades, and what is not exercised lapses', async () => {
  const call = option({ strike: '9.00', delivery: 'physical', maturity: WED });
  const exercise = [sold('OPT', 1, '0', { date: WED }), bought('AAA', 100, '9.00', { date: WED })];
  const book = await ledgerOf([call, bought('OPT', 2, '1.00'), at('1.00'), ...exercise], WED);
  // 200 of premium is spent, and 100 shares that cost 900 are worth 1,000.
  expect(book[WED]).toMatchObject({
    positions: [{ security: 'AAA', quantity: '10100', cost: '80900.00' }],
    profit: '-100.00',
  });
});

test('a warrant stands at cost until it lists, then at its close, and lapses', async () => {
  const warrant = defined('W', 'warrant', { maturity: THU, unlisted: true });
  const book = await ledgerOf(
    [openedInCash(), warrant, bought('W', 1000, '0.50'), priced({ W: '0.812' }, { date: WED })],
    THU,
  );
  expect(book[TUE]).toMatchObject({ accounts: { '3102 warrants cost': '500.00' }, profit: '0.00', flags: [] });
  expect([book[WED].profit, book[THU].profit, book[THU].positions]).toEqual(['312.00', '-500.00', []]);
});

describe('a forward sale of 10,000 dollars at 7.20', () => {
  const hedge = [openedInCash(), sold('FWD', 10000, '0'), priced({ FWD: '7.15' })];

  test('is worth the fall in the forward rate, and delivers both currencies', async () => {
    const book = await ledgerOf([forward({ maturity: WED }), ...hedge, rated({ USD: '7.10' }, { date: WED })], WED);
    expect(book[TUE]).toMatchObject({ accounts: { '3102 forwards valuation': '500.00' }, owed: [], profit: '500.00' });
    expect(book[WED]).toMatchObject({
      positions: [],
      owed: [`settlement ${WED} 72000.00`, `settlement ${WED} -10000.00 USD`],
      accounts: { '3003 USD': '-71000.00', 6111: '-1000.00' },
      profit: '1000.00',
    });
  });

  test('or pays the difference from its fixing', async () => {
    const book = await ledgerOf(
      [forward({ maturity: WED, delivery: 'cash' }), ...hedge, priced({ FWD: '7.23' }, { date: WED })],
      WED,
    );
    expect(book[WED]).toMatchObject({ positions: [], owed: [`settlement ${WED} -300.00`], profit: '-300.00' });
  });
});
