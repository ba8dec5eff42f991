import { ledgerOf, openedInCash } from '../../../../test/core/instrument-events';
import { cash, confirmed, opened, priced, THU, TUE, WED } from '../../../../test/core/small-fund';

// 800,000 units stand at 1.2500. Of the net assets, 20,000 or 2% is unrealised gain.
const takeOn = opened({ classes: [{ class: 'A', units: '800000.00', netAssets: '1000000.00' }] });
const redeemed = (ref, amount, more = {}) => confirmed(ref, amount, { kind: 'redemption', ...more });

describe('equalisation', () => {
  test('takes what a subscription pays over par, split as the NAV was', async () => {
    const book = await ledgerOf([takeOn, confirmed('U1', '125000.00', { units: '100000.00' })], TUE);
    expect(book[TUE]).toMatchObject({
      accounts: { '4001 A': '-900000.00', '4011 A': '-22500.00', '4011 A unrealised': '-2500.00', 1207: '125000.00' },
      classes: [{ unitNav: '1.2500', unrealised: '22500.00' }],
    });
  });

  test("uses the last close's proportion, and not the day's", async () => {
    const book = await ledgerOf(
      [takeOn, confirmed('U1', '125000.00', { units: '100000.00' }), priced({ AAA: '15' })],
      TUE,
    );
    expect(book[TUE]).toMatchObject({
      accounts: { '4011 A unrealised': '-2500.00' },
      classes: [{ unrealised: '72500.00' }],
    });
  });

  test('counts from the par that the terms give', async () => {
    const book = await ledgerOf([takeOn, confirmed('U1', '125000.00', { units: '100000.00' })], TUE, {
      classes: [{ id: 'A', par: '1.20' }],
    });
    expect(book[TUE].accounts).toMatchObject({ '4001 A': '-1080000.00', '4104 A': '-40000.00', '4011 A': '-2500.00' });
  });
});

test("a redemption's fee is partly the fund's income, and partly owed to the agent", async () => {
  // 80,000 units are dealt for 100,000, less 0.5%, of which the fund keeps a quarter.
  const redemption = redeemed('U1', '99500.00', { units: '80000.00', fundFee: '125.00', agentFee: '375.00' });
  const paid = [
    cash('P1', '-99500.00', { purpose: 'redemption', date: WED }),
    cash('P2', '-375.00', { purpose: 'redemption-fee', date: WED }),
  ];
  const book = await ledgerOf([takeOn, redemption, ...paid], WED);
  expect(book[TUE].accounts).toMatchObject({
    2203: '-99500.00',
    2204: '-375.00',
    6302: '-125.00',
    '4011 A': '18000.00',
    '4011 A unrealised': '2000.00',
  });
  expect(book[WED]).toMatchObject({
    classes: [{ netAssets: '900125.00', unitNav: '1.2502' }],
    cash: [{ balance: '800125.00' }],
    owed: [],
  });
});

test('a conversion between classes moves units, and where cash is netted no money', async () => {
  const legs = [
    redeemed('V1', '100000.00', { units: '80000.00', via: 'conversion' }),
    confirmed('V2', '100000.00', { class: 'C', via: 'conversion' }),
  ];
  const book = await ledgerOf([takeOn, ...legs], WED, {
    classes: [{ id: 'A' }, { id: 'C' }],
    registrar: { netted: true },
  });
  expect(book[WED]).toMatchObject({
    classes: [
      { units: '720000.00', unitNav: '1.2500' },
      { units: '100000.00', unitNav: '1.0000' },
    ],
    owed: [],
  });
  expect([book[WED].accounts['1207'], book[WED].accounts['2203']]).toEqual([undefined, undefined]);
});

describe('T+n', () => {
  const registrar = { subscriptionDays: 2, redemptionDays: 7, conversionDays: 3 };

  // A confirmation of Thursday 3 April was dealt on the 2nd, and Friday the 4th is a holiday.
  test.each([
    [{}, {}, '2025-04-07'],
    [{ kind: 'redemption' }, {}, '2025-04-14'],
    [{ via: 'conversion' }, {}, '2025-04-08'],
    [{ via: 'conversion' }, { registrar: { subscriptionDays: 2 } }, '2025-04-07'],
    [{ dealDate: '2025-04-01' }, {}, '2025-04-03'],
    [{}, { confirmationLagDays: 2 }, '2025-04-03'],
  ])('%j under %j settles on %s, and any other date is flagged', async (fields, terms, due) => {
    const on = (ref, settleDate) => confirmed(ref, '100.00', { date: '2025-04-03', settleDate, ...fields });
    const events = [openedInCash('2025-04-02'), on('right', due), on('wrong', '2025-04-30')];
    expect((await ledgerOf(events, '2025-04-03', { registrar, ...terms }))['2025-04-03'].flags).toEqual([
      `settle-date wrong ${due}`,
    ]);
  });
});

describe('net settlement', () => {
  const NETTED = { registrar: { netted: true } };
  const dealing = [
    confirmed('U1', '30000.00'),
    redeemed('U2', '50000.00'),
    redeemed('U3', '7000.00', { settleDate: THU }),
  ];
  const paid = (amount, purpose) => cash(purpose, amount, { purpose, date: WED });

  test('makes one amount of what falls due on a day', async () => {
    const book = await ledgerOf(dealing, WED, NETTED);
    expect(book[TUE].accounts).toMatchObject({ 1207: '30000.00', 2203: '-57000.00' });
    expect(book[WED].owed).toEqual([`redemption ${THU} -7000.00`, `registrar-net ${WED} -20000.00`]);
  });

  test.each([
    ['the net amount', [paid('-20000.00', 'registrar-net')]],
    ['the net amount, marked as a redemption', [paid('-20000.00', 'redemption')]],
    ['both gross amounts', [paid('30000.00', 'subscription'), paid('-50000.00', 'redemption')]],
  ])('is cleared by %s', async (_, payments) => {
    const { owed, accounts } = (await ledgerOf([...dealing, ...payments], WED, NETTED))[WED];
    expect([owed, accounts['1207'], accounts['2203']]).toEqual([[`redemption ${THU} -7000.00`], undefined, '-7000.00']);
  });

  test('does not happen unless the terms say so', async () => {
    const book = await ledgerOf([...dealing, paid('-20000.00', 'redemption')], WED);
    expect(book[WED].accounts).toMatchObject({ 1207: '30000.00', 2203: '-37000.00' });
  });
});
