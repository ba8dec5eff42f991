import { announced, balancesOf, bought, defined, ledgerOf, sold } from '../../../test/core/instrument-events';
import { jsonLines, loadBook, rulesFor } from '../../../test/core/run-books';
import {
  buy,
  cancelled,
  cash,
  closed,
  opened,
  priced,
  sell,
  THU,
  TUE,
  termsWith,
  WED,
} from '../../../test/core/small-fund';

// The fund holds 10,000 AAA that cost 80,000 and closed at 10.00.
const dividend = (more = {}) => announced('cash-dividend', '0.50', { payDate: THU, ...more });

describe('a cash dividend', () => {
  test('is income on its ex-date, and owed until it is paid', async () => {
    const book = await ledgerOf(
      [dividend(), priced({ AAA: '9.50' }), cash('D1', '5000.00', { purpose: 'dividend', date: THU })],
      THU,
    );
    expect(book[TUE]).toMatchObject({
      accounts: { 1203: '5000.00', 6111: '-5000.00' },
      owed: [`dividend ${THU} 5000.00`],
      profit: '0.00',
    });
    expect(book[THU]).toMatchObject({ cash: [{ balance: '905000.00' }], owed: [], profit: '0.00' });
  });

  test.each([
    ['a buy on the ex-date has none', buy('T1', 5000)],
    ['a sale on the ex-date keeps it', sell('T1', 10000)],
  ])('%s', async (_, trade) => {
    expect((await ledgerOf([dividend(), trade], TUE))[TUE].accounts['1203']).toBe('5000.00');
  });

  test.each([
    ["the terms'", [], {}, '4500.00'],
    ["else the instrument's", [defined('AAA', 'share', { taxRate: '0.2' })], {}, '4000.00'],
    ['and above all its own', [defined('AAA', 'share', { taxRate: '0.2' })], { taxRate: '0' }, '5000.00'],
  ])('is net of tax at %s rate', async (_, definitions, fields, net) => {
    const book = await ledgerOf([...definitions, dividend(fields)], TUE, {
      withholding: [{ income: 'dividend', rate: '0.1' }],
    });
    expect(book[TUE].accounts['1203']).toBe(net);
  });

  test('on what the fund does not hold gives nothing', async () => {
    expect((await ledgerOf([dividend({ security: 'BBB', fund: undefined })], TUE))[TUE]).toMatchObject({
      owed: [],
      profit: '0.00',
    });
  });
});

test.each([
  ['bonus', '0.25', '8.00', '12500', '0.00'],
  ['bonus', '0.33339', '7.50', '13333', '-2.50'], // 3,333.9 new shares, and the fraction is lost
  ['split', '2', '5.00', '20000', '0.00'],
  ['split', '0.1', '100.00', '1000', '0.00'],
])('a %s of %s changes the quantity and not the cost', async (kind, perShare, price, quantity, profit) => {
  const book = await ledgerOf([announced(kind, perShare), priced({ AAA: price })], TUE);
  expect(book[TUE]).toMatchObject({ positions: [{ quantity, cost: '80000.00' }], profit });
});

test("a fund's units come in hundredths", async () => {
  const book = await ledgerOf([defined('AAA', 'fund'), announced('bonus', '0.0123456'), priced({ AAA: '9.88' })], TUE);
  expect(book[TUE].held.AAA.quantity).toBe('10123.45');
});

test("a bonus comes before the day's sale, and a dividend beside it is on the old shares", async () => {
  const book = await ledgerOf(
    [announced('bonus', '1'), dividend(), sell('T1', 5000, '4.75'), priced({ AAA: '4.75' })],
    TUE,
  );
  // 20,000 cost 4.00 each, so the sale makes 3,750.
  expect(book[TUE]).toMatchObject({
    positions: [{ quantity: '15000', cost: '60000.00' }],
    accounts: { 6111: '-8750.00' },
    profit: '0.00',
  });
});

test('bonus shares that are a line of their own have the listed price, and join it later', async () => {
  const line = defined('AAA.B', 'share', { pricedAs: 'AAA', lockedUntil: TUE });
  const book = await ledgerOf([line, announced('bonus', '0.25', { into: 'AAA.B' }), priced({ AAA: '8.00' })], WED);
  expect(book[TUE].held['AAA.B']).toMatchObject({ quantity: '2500', cost: '0.00', marketValue: '20000.00' });
  expect(book[WED]).toMatchObject({ positions: [{ quantity: '12500', cost: '80000.00' }], profit: '0.00' });
});

describe('rights to one share in four at 5.00', () => {
  // Ex rights, a share is worth (4 × 10.00 + 5.00) ÷ 5 = 9.00.
  const issue = [
    defined('AAA.R', 'right', { underlying: 'AAA', strike: '5.00', maturity: THU }),
    announced('rights', '0.25', { into: 'AAA.R' }),
    priced({ AAA: '9.00' }),
  ];

  test('are worth the close over that price, and are taken up without a gain', async () => {
    const book = await ledgerOf(
      [...issue, sold('AAA.R', 2500, '0', { date: WED }), bought('AAA', 2500, '5.00', { date: WED })],
      WED,
    );
    expect(book[TUE]).toMatchObject({ accounts: { '3102 rights valuation': '10000.00' }, profit: '0.00', flags: [] });
    expect(book[WED]).toMatchObject({ positions: [{ quantity: '12500', cost: '92500.00' }], profit: '0.00' });
  });

  test('are worth nothing below it', async () => {
    expect(
      (await ledgerOf([...issue, priced({ AAA: '4.00' }, { date: WED })], WED))[WED].held['AAA.R'].marketValue,
    ).toBe('0.00');
  });

  test('lapse at their end', async () => {
    expect((await ledgerOf(issue, THU))[THU]).toMatchObject({ positions: [{ security: 'AAA' }], profit: '-10000.00' });
  });
});

describe('an action takes effect once', () => {
  const price = priced({ AAA: '9.50' });
  const repeated = dividend();

  test.each([
    ['sent twice', [repeated, repeated], '5000.00', []],
    ['announced under two ids', [dividend({ ref: 'N1' }), dividend({ ref: 'N2', perShare: '0.500' })], '5000.00', []],
    [
      "where the fund's own beats the market's",
      [dividend({ perShare: '0.40' }), dividend({ fund: undefined })],
      '4000.00',
      [],
    ],
    ['replaced', [dividend({ id: 'a' }), dividend({ replaces: 'a', perShare: '0.60' })], '6000.00', []],
    ['cancelled', [dividend({ id: 'a' }), cancelled('a')], undefined, []],
    [
      'contradicted',
      [dividend({ id: 'b', perShare: '0.60' }), dividend({ id: 'a' })],
      '6000.00',
      ['contradiction AAA b'],
    ],
  ])('%s', async (_, events, owed, flags) => {
    const book = await ledgerOf([...events, price], WED);
    expect([book[WED].accounts['1203'], book[TUE].flags]).toEqual([owed, flags]);
  });

  test('however often its day is restated, and on the holding as it is restated', async () => {
    const events = [
      announced('bonus', '0.25', { date: WED }),
      dividend({ date: WED }),
      priced({ AAA: '7.60' }, { date: WED }),
    ];
    const book = await loadBook([opened(), ...events, closed(THU)], rulesFor(termsWith()));
    const after = async (...late) => {
      await book.load([Buffer.from(jsonLines(late))]);
      let state;
      for await (const day of book.days()) ({ state } = day);
      return [state.positions[0].quantity, balancesOf(state)['1203']];
    };
    expect(await after()).toEqual(['12500', '5000.00']);
    expect(await after(cash('I1', '1.00', { date: WED }))).toEqual(['12500', '5000.00']);
    expect(await after(buy('T1', 2000, '10.00', { id: 'late' }))).toEqual(['15000', '6000.00']);
    expect(await after(cancelled('late'))).toEqual(['12500', '5000.00']);
  });
});
