import { bond, bought, ledgerOf, openedInCash, openedWith, sold } from '../../../../test/core/instrument-events';
import { cash, FRI, MON2, priced, settled, THU, TUE, WED } from '../../../../test/core/small-fund';

// 1,000 units of BOND earn 10.00 a day. From 1 September through Tuesday is 185 days, or 1,850.00.
const at = (price, date = TUE, more = {}) => priced({ BOND: price }, { date, ...more });
/** Its year ends on Thursday instead, so through Monday it has accrued 363 days, or 3,630.00. */
const PAYS_THURSDAY = { interestFrom: '2024-03-06', maturity: '2028-03-06' };

test('a bond is bought, accrues, and is partly sold', async () => {
  const book = await ledgerOf(
    [
      openedInCash(),
      bond(),
      bought('BOND', 1000, '101.00', { fees: '5.00', settleDate: WED }),
      at('101.20'),
      settled('S1', '-102855.00'),
      at('101.20', WED),
      sold('BOND', 400, '101.50', { date: THU, settleDate: FRI }),
      at('101.50', THU),
    ],
    THU,
  );
  expect(book[TUE]).toMatchObject({
    accounts: { '1103 cost': '101000.00', '1103 valuation': '200.00', '1103 interest': '1850.00', 6407: '5.00' },
    owed: [`settlement ${WED} -102855.00`], // 101,000 + 1,850 + 5
    profit: '195.00',
  });
  expect(book[WED]).toMatchObject({ held: { BOND: { interest: '1860.00' } }, owed: [], profit: '205.00' });
  expect(book[THU]).toMatchObject({
    held: { BOND: { quantity: '600', cost: '60600.00', marketValue: '60900.00', interest: '1122.00' } }, // 187 × 6.00
    owed: [`settlement ${FRI} 41348.00`], // 40,600 + 187 × 4.00
    accounts: { 6111: '-220.00', 6101: '-300.00' }, // Two days' interest, and 400 × 0.50
    flags: [],
  });
});

describe("a trade's interest", () => {
  test.each([
    ['runs up to a settlement on the day', {}, { settleDate: TUE }, '-101840.00'], // 184 days
    ['or on the next Monday', {}, { settleDate: MON2 }, '-101900.00'], // 190 days
    ['runs through the trade date on an exchange', { dayCount: 'NL/365' }, { settleDate: MON2 }, '-101850.00'],
    ['is what the trade states', {}, { accruedInterest: '1849.99' }, '-101849.99'],
    ['even if that is nothing', {}, { accruedInterest: '0.00' }, '-100000.00'],
    ['is paid before tax', { taxRate: '0.2' }, { settleDate: WED }, '-101850.00'],
    ['is nothing for a new issue', { interestFrom: THU }, { settleDate: THU }, '-100000.00'],
  ])('%s', async (_, fields, trade, amount) => {
    const book = await ledgerOf([bond(fields), bought('BOND', 1000, '100.00', trade)], TUE);
    expect(book[TUE].dues).toMatchObject([{ amount }]);
  });

  test('earns the buyer nothing before settlement', async () => {
    const book = await ledgerOf([bond(), bought('BOND', 1000, '100.00', { settleDate: THU })], THU);
    // It pays 1,860 for the days through Wednesday, against accruals of 1,850, 1,860 and 1,870.
    expect([TUE, WED, THU].map((date) => book[date].profit)).toEqual(['-10.00', '0.00', '10.00']);
  });
});

describe('a coupon', () => {
  const held = openedWith('BOND', 1000, '100000.00', '100.00', '103630.00');

  test('between a trade and its settlement does not go to the buyer', async () => {
    const purchase = bought('BOND', 1000, '100.00', { settleDate: FRI });
    const book = await ledgerOf([bond(PAYS_THURSDAY), purchase, settled('S1', '-100010.00', { date: FRI })], FRI);
    // It pays for Thursday alone, and earns Friday alone.
    expect(book[THU].owed).toEqual([`settlement ${FRI} -100010.00`]);
    expect(book[FRI]).toMatchObject({ held: { BOND: { interest: '20.00' } }, owed: [], profit: '10.00' });
    expect(book[FRI].accounts['1204']).toBeUndefined();
  });

  test.each([
    [FRI, '100010.00', '30.00'], // Tuesday, Wednesday and Thursday are still the seller's
    [THU, '100000.00', '20.00'],
  ])('stays with a seller who settles on %s', async (settleDate, proceeds, profit) => {
    const book = await ledgerOf([held, bond(PAYS_THURSDAY), sold('BOND', 1000, '100.00', { settleDate })], TUE);
    expect(book[TUE]).toMatchObject({
      owed: [`settlement ${settleDate} ${proceeds}`, `coupon ${THU} 3650.00`],
      profit,
    });
  });

  test('goes to one who buys on an exchange the evening before, and pays for all of it', async () => {
    const purchase = bought('BOND', 1000, '100.00', { date: WED, settleDate: THU });
    const book = await ledgerOf([bond({ ...PAYS_THURSDAY, dayCount: 'NL/365' }), purchase], THU);
    expect(book[THU]).toMatchObject({
      owed: [`settlement ${THU} -103650.00`, `coupon ${THU} 3650.00`],
      profit: '10.00',
    });
  });

  test('on a holiday is due on the next working day, and the new period accrues from its own date', async () => {
    const events = [
      bond({ interestFrom: '2024-04-04', maturity: '2028-04-04' }),
      openedWith('BOND', 1000, '100000.00', '100.00', '103640.00', { date: '2025-04-02' }), // 364 days
      cash('C1', '3650.00', { purpose: 'coupon', date: '2025-04-08' }),
    ];
    const book = await ledgerOf(events, '2025-04-08');
    expect(book['2025-04-03']).toMatchObject({ held: { BOND: { interest: '3650.00' } }, owed: [] });
    expect(book['2025-04-07']).toMatchObject({
      accounts: { 1204: '3650.00', '1103 interest': '40.00' }, // 4 to 7 April
      owed: ['coupon 2025-04-07 3650.00'],
      profit: '50.00',
    });
    expect(book['2025-04-08']).toMatchObject({ owed: [], profit: '60.00' });
  });

  test('accrues and is paid net of the first withholding rule that fits', async () => {
    const withholding = [
      { income: 'dividend', rate: '0.5' },
      { income: 'interest', tag: 'government', rate: '0' },
      { income: 'interest', kind: 'bond', market: 'XSHG', rate: '0.2' },
      { income: 'interest', rate: '0.1' },
    ];
    const taxed = openedWith('BOND', 1000, '100000.00', '100.00', '102904.00'); // 3,630 × 80%
    const book = await ledgerOf([taxed, bond({ ...PAYS_THURSDAY, market: 'XSHG' })], THU, { withholding });
    expect(book[THU]).toMatchObject({
      held: { BOND: { interest: '8.00' } },
      owed: [`coupon ${THU} 2920.00`],
      profit: '24.00',
    });
  });
});

test.each([
  ['a new price', [at('60.50', THU)], '60500.00'],
  ['the old price, in proportion', [], '60600.00'], // 101,000 × 60 ÷ 100
])('a repayment of 40 comes off cost, and the rest stands at %s', async (_, prices, marketValue) => {
  const amortising = bond({ ...PAYS_THURSDAY, repayments: [{ date: THU, perUnit: '40' }] });
  const book = await ledgerOf(
    [amortising, openedWith('BOND', 1000, '101000.00', '101.00', '104630.00'), ...prices],
    THU,
  );
  expect(book[THU]).toMatchObject({
    held: { BOND: { quantity: '1000', cost: '61000.00', marketValue, interest: '6.00' } },
    owed: [`coupon ${THU} 43650.00`],
  });
});

test.each([
  [{}, '103650.00', '-1020.00'], // 1,000 over cost, and Tuesday's and Wednesday's interest
  [{ redemptionPrice: '108' }, '111650.00', '-9020.00'],
])('at maturity %j is redeemed with its last coupon, and the gain is realised', async (fields, due, income) => {
  const maturing = bond({ ...PAYS_THURSDAY, maturity: THU, ...fields });
  const book = await ledgerOf([maturing, openedWith('BOND', 1000, '99000.00', '100.00', '103630.00')], FRI);
  expect(book[FRI]).toMatchObject({
    positions: [],
    owed: [`settlement ${THU} ${due}`],
    accounts: { 6111: income, 6101: '1000.00' },
  });
  expect(Object.keys(book[FRI].accounts).filter((name) => name.startsWith('1103'))).toEqual([]);
});

describe('a convertible', () => {
  const convertible = (more = {}) => bond({ kind: 'convertible', dayCount: 'NL/365', ...more });
  const FULL = { valuation: { convertibles: 'full' } };
  const start = [openedInCash(), bought('BOND', 1000, '120.00'), at('121.00')];

  test.each([
    ['has its interest taken out of cost and close', {}, {}, ['118150.00', '119150.00', '1850.00']],
    ['after tax, so that it still stands at its close', { taxRate: '0.2' }, {}, ['118520.00', '119520.00', '1480.00']],
    ['or stands at its full price', {}, FULL, ['120000.00', '121000.00', undefined]],
  ])('%s', async (_, fields, terms, figures) => {
    const { held, owed, profit } = (await ledgerOf([convertible(fields), ...start], TUE, terms))[TUE];
    expect([held.BOND.cost, held.BOND.marketValue, held.BOND.interest]).toEqual(figures);
    expect([owed, profit]).toEqual([[`settlement ${TUE} -120000.00`], '1000.00']);
  });

  test('is sold for a clean price and its interest', async () => {
    const book = await ledgerOf(
      [convertible(), ...start, sold('BOND', 400, '122.00', { date: WED }), at('122.00', WED)],
      WED,
    );
    expect(book[WED]).toMatchObject({
      held: { BOND: { cost: '70890.00', marketValue: '72084.00', interest: '1116.00' } }, // 73,200 − 186 × 6.00
      accounts: { 6111: '-806.00' }, // 48,800 − 744 of interest − 47,260 of cost, and the day's 10
      profit: '2000.00',
    });
  });

  test('that states its interest was dealt at a clean price', async () => {
    const purchase = bought('BOND', 1000, '118.15', { accruedInterest: '1850.00' });
    const book = await ledgerOf([convertible(), purchase, at('120.00')], TUE);
    expect(book[TUE].held.BOND).toMatchObject({ cost: '118150.00', marketValue: '118150.00', interest: '1850.00' });
  });

  test("with no close today keeps the last one's clean price, and goes on accruing", async () => {
    const book = await ledgerOf([convertible(), ...start], WED);
    expect(book[WED]).toMatchObject({
      held: { BOND: { marketValue: '119150.00', interest: '1860.00' } },
      profit: '1010.00',
    });
  });

  test('at a full price has its coupon as income when it falls due', async () => {
    const held = openedWith('BOND', 1000, '120000.00', '120.00', '120000.00');
    const book = await ledgerOf([convertible(PAYS_THURSDAY), held, at('116.35', THU)], THU, FULL);
    expect(book[THU]).toMatchObject({
      accounts: { 1204: '3650.00', 6111: '-3650.00', 6101: '3650.00' },
      profit: '0.00',
    });
  });
});

test("an ABS stands at cost until there is a technique's price, which beats a third party's", async () => {
  const events = [
    openedInCash(),
    bond({ kind: 'abs' }),
    bought('BOND', 1000, '100.10', { settleDate: WED }),
    at('105.00', TUE, { source: 'close' }),
    at('99.00', WED, { source: 'technique' }),
    at('98.00', WED, { source: 'third-party' }),
  ];
  const book = await ledgerOf(events, WED);
  expect(book[TUE]).toMatchObject({
    accounts: { '1104 cost': '100100.00', '1104 interest': '1850.00' },
    profit: '0.00',
    flags: [],
  });
  expect(book[WED]).toMatchObject({ accounts: { '1104 valuation': '-1100.00' }, profit: '-1090.00', flags: [] });
});
