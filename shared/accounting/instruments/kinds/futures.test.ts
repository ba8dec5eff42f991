import { bought, future, ledgerOf, openedInCash, rated, sold } from '../../../../test/core/instrument-events';
import { cash, priced, settled, THU, TUE, WED } from '../../../../test/core/small-fund';
import { totalsOf } from '../../ledger/views';

// One point of IF is 300.00 a contract.
const at = (price, date = TUE) => priced({ IF: price }, { date, source: 'settlement' });
const variation = (amount, date = TUE) => cash('V1', amount, { account: 'margin', purpose: 'variation-margin', date });
const lodged = (amount) => [
  cash('M1', `-${amount}`, { purpose: 'transfer' }),
  cash('M2', amount, { account: 'margin', purpose: 'transfer' }),
];

test('a long future costs only its fees, and is settled each day', async () => {
  const book = await ledgerOf(
    [
      openedInCash(),
      future({ marginRate: '0.12' }),
      ...lodged('300000.00'),
      bought('IF', 2, '4000', { fees: '20.00' }),
      at('4010'),
      settled('S1', '-20.00', { date: TUE }),
      variation('6000.00'), // 2 × 10 points
      sold('IF', 1, '4020', { date: WED }),
      at('3990', WED),
    ],
    WED,
  );
  expect(book[TUE]).toMatchObject({
    held: { IF: { cost: '2400000.00', marketValue: '2406000.00', margin: '288720.00' } },
    accounts: { '3102 futures offset': '-2406000.00', '1031 margin': '306000.00', 6101: '-6000.00' },
    owed: [],
    profit: '5980.00',
    flags: [],
  });
  expect(totalsOf(book[TUE].day.state)).toEqual({
    totalAssets: '1005980.00',
    totalLiabilities: '0.00',
    marketValue: '0.00',
  });
  expect(book[WED]).toMatchObject({
    owed: [`variation-margin ${WED} -3000.00`], // From 4,010: 10 points up on one, and 20 down on the other
    accounts: { 6111: '-6000.00', 6101: '3000.00' }, // From 4,000: 20 points realised, and 10 down on what is left
    profit: '2980.00',
  });
});

test("a short future loses on a rise, and the day's sales go into its average before a buy", async () => {
  const wednesday = [bought('IF', 1, '4005', { date: WED }), sold('IF', 1, '4020', { date: WED }), at('4000', WED)];
  const book = await ledgerOf([future(), sold('IF', 1, '4000'), at('4010'), ...wednesday], WED);
  expect(book[WED]).toMatchObject({
    held: { IF: { quantity: '-1', cost: '-1203000.00', marketValue: '-1200000.00' } }, // Sold at 4,010 on average
    accounts: { 6111: '-1500.00', 6101: '-3000.00' }, // 5 points realised, and 10 not
    owed: [`variation-margin ${TUE} 4500.00`], // 3,000 lost on Tuesday and 7,500 gained on Wednesday, neither paid
  });
});

test('a sale past zero closes the long at its cost, and opens a short at its own price', async () => {
  const book = await ledgerOf(
    [future(), bought('IF', 1, '4000'), at('4000'), sold('IF', 3, '4020', { date: WED }), at('4010', WED)],
    WED,
  );
  expect(book[WED]).toMatchObject({
    held: { IF: { quantity: '-2', cost: '-2412000.00' } },
    accounts: { 6111: '-6000.00', 6101: '-6000.00' }, // 20 points on one, and 10 on each of two
    owed: [`variation-margin ${WED} 12000.00`],
  });
});

test('a round trip within a day needs no price', async () => {
  const book = await ledgerOf([openedInCash(), future(), sold('IF', 1, '4004'), bought('IF', 1, '4000')], TUE);
  expect(book[TUE]).toMatchObject({
    positions: [],
    owed: [`variation-margin ${TUE} 1200.00`],
    profit: '1200.00',
    flags: [],
  });
});

test("at expiry only the last day's points move, and the whole gain is realised", async () => {
  const events = [openedInCash(), future({ maturity: WED }), bought('IF', 1, '4000'), at('4010'), variation('3000.00')];
  const book = await ledgerOf([...events, at('4030', WED), variation('6000.00', THU)], THU);
  expect(book[WED]).toMatchObject({ positions: [], owed: [`variation-margin ${WED} 6000.00`] });
  expect(book[THU].accounts).toEqual({
    '1002 bank': '1000000.00',
    '1031 margin': '9000.00',
    '4001 A': '-1000000.00',
    6111: '-9000.00',
  });
});

test('a treasury future keeps its last settlement price, and never takes a close', async () => {
  const events = [
    openedInCash(),
    future({ kind: 'treasury-future', multiplier: '10000' }),
    bought('IF', 1, '108.005'),
    at('108.120'),
  ];
  const book = await ledgerOf([...events, priced({ IF: '109' }, { date: WED, source: 'close' })], WED);
  expect(book[WED]).toMatchObject({ profit: '1150.00', flags: [`stale-price IF ${TUE}`] }); // 0.115 × 10,000
});

test('a foreign future is exposed to the rate only on its gain', async () => {
  const rates = [rated({ USD: '7.20' }), rated({ USD: '7.30' }, { date: WED })];
  const book = await ledgerOf(
    [future({ currency: 'USD', multiplier: '50' }), ...rates, bought('IF', 1, '5000'), at('5010')],
    WED,
  );
  expect(book[TUE].profit).toBe('3600.00'); // 500 dollars
  expect(book[WED]).toMatchObject({
    owed: [`variation-margin ${TUE} 500.00 USD`],
    accounts: { 6061: '-50.00' },
    profit: '3650.00',
  });
});

test.each([
  ['144000.00', []], // 1,200,000 × 12%, short or long
  ['143999.99', ['margin-shortfall 1031 0.01']],
])('margin of %s gives the flags %j', async (amount, flags) => {
  const book = await ledgerOf(
    [openedInCash(), future({ marginRate: '0.12' }), ...lodged(amount), sold('IF', 1, '4000'), at('4000')],
    TUE,
  );
  expect(book[TUE].flags).toEqual(flags);
});

test('a trade after expiry is flagged, and settled at the final price', async () => {
  const book = await ledgerOf(
    [openedInCash(), future({ maturity: TUE }), at('4010'), bought('IF', 1, '4000', { date: WED })],
    WED,
  );
  expect(book[WED]).toMatchObject({ positions: [], profit: '3000.00', flags: [`past-maturity IF ${TUE}`] });
});
