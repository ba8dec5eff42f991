import {
  announced,
  bond,
  defined,
  ledgerOf,
  openedWith,
  pocketed,
  pocketPaid,
  sold,
} from '../../../../test/core/instrument-events';
import { cash, FRI, priced, sell, settled, THU, TUE, WED } from '../../../../test/core/small-fund';

// AAA, worth 100,000 of the fund's 1,000,000, is set aside at Tuesday's close.
const start = [pocketed('P'), priced({ AAA: '10.00' })];

test("a side pocket takes its holding's value and its losses out of the unit NAV", async () => {
  const book = await ledgerOf([...start, priced({ AAA: '6.00' }, { date: WED })], WED);
  expect(book[WED]).toMatchObject({
    netAssets: '960000.00',
    pockets: [{ pocket: 'P1', since: TUE, netAssets: '60000.00' }],
  });
  expect(book[WED].classes).toEqual([{ class: 'A', netAssets: '900000.00', units: '1000000.00', unitNav: '0.9000' }]);
});

test('it pays no management fee, and is still in custody', async () => {
  const book = await ledgerOf(start, WED, { fees: { management: '0.365', custody: '0.0365' } });
  // Tuesday's 1,000 and 100 leave 998,900. Wednesday takes 0.1% of 898,900 and 0.01% of 998,900.
  expect(book[WED]).toMatchObject({
    accounts: { 2206: '-1898.90', 2207: '-199.89' },
    classes: [{ netAssets: '897901.21' }],
    pockets: [{ netAssets: '100000.00' }],
  });
});

test('its income and proceeds are paid to its holders, and then it ends', async () => {
  const book = await ledgerOf(
    [
      ...start,
      announced('cash-dividend', '0.10', { date: WED, payDate: WED }),
      cash('D1', '1000.00', { purpose: 'dividend', date: WED }),
      sell('T1', 10000, '7.00', { date: WED, fees: '50.00' }),
      settled('S1', '69950.00'),
      pocketPaid('Q1', '70950.00', { date: THU }),
      cash('Q2', '-70950.00', { purpose: 'side-pocket', date: FRI }),
    ],
    FRI,
  );
  expect(book[WED].pockets).toMatchObject([{ securities: [], realised: '70950.00', netAssets: '70950.00' }]);
  expect(book[THU]).toMatchObject({ pockets: undefined, owed: [`side-pocket ${FRI} -70950.00`] });
  expect(book[FRI]).toMatchObject({ netAssets: '900000.00', cash: [{ balance: '900000.00' }], owed: [] });
  expect(Object.values(book).map(({ classes }) => classes[0].unitNav)).toEqual(Array(4).fill('0.9000'));
});

test("a bond's interest, coupon and redemption are the pocket's", async () => {
  const held = openedWith('BOND', 1000, '100000.00', '100', '103630.00');
  const book = await ledgerOf(
    [held, bond({ interestFrom: '2024-03-06', maturity: THU }), pocketed('P', { security: 'BOND' })],
    THU,
  );
  // The classes have Tuesday's 10.00, and the pocket Wednesday's.
  expect(book[THU]).toMatchObject({ pockets: [{ realised: '103650.00' }], classes: [{ netAssets: '896370.00' }] });
});

test('so is a coupon that stays with it after a sale', async () => {
  const held = [
    openedWith('BOND', 1000, '100000.00', '100', '103630.00'),
    bond({ interestFrom: '2024-03-06', maturity: '2028-03-06' }),
  ];
  const book = await ledgerOf(
    [...held, pocketed('P', { security: 'BOND' }), sold('BOND', 1000, '100', { date: WED, settleDate: THU })],
    WED,
  );
  expect(book[WED]).toMatchObject({ pockets: [{ realised: '103650.00' }], classes: [{ netAssets: '896370.00' }] });
});

test('rights follow their share into it, even if some are sold at once', async () => {
  const rights = [
    defined('AAA.R', 'right', { underlying: 'AAA', strike: '5', maturity: FRI }),
    announced('rights', '0.25', { into: 'AAA.R', date: WED }),
  ];
  const book = await ledgerOf(
    [...start, ...rights, priced({ AAA: '9' }, { date: WED }), sold('AAA.R', 500, '4', { date: WED })],
    WED,
  );
  expect(book[WED].pockets).toMatchObject([
    { securities: ['AAA', 'AAA.R'], realised: '2000.00', netAssets: '100000.00' },
  ]);
});

test.each([
  ['paying what it has not realised', pocketPaid('Q1', '0.01'), 'pocket-overdrawn P1 -0.01'],
  ['setting aside what is not held', pocketed('Q', { security: 'BBB' }), 'pocket-not-held BBB P1'],
  ['or what is set aside already', pocketed('Q', { pocket: 'P2' }), 'pocket-not-held AAA P2'],
])('%s is flagged, and leaves the classes alone', async (_, event, flag) => {
  expect((await ledgerOf([...start, event], TUE))[TUE]).toMatchObject({
    classes: [{ netAssets: '900000.00' }],
    flags: [flag],
  });
});
