import { declared, ledgerOf, openedInCash, proposed, rated } from '../../../../test/core/instrument-events';
import { cash, confirmed, FRI, MON, MON2, opened, priced, sell, THU, TUE, WED } from '../../../../test/core/small-fund';

// 800,000 units stand at 1.2500, so 200,000 is undistributed. With 20,000 unrealised, 180,000 or 0.225 a unit may go.
const takeOn = (unrealised = '20000.00') =>
  opened({
    cash: [{ account: 'bank', balance: '1000000.00' }],
    positions: [],
    classes: [{ class: 'A', units: '800000.00', netAssets: '1000000.00', unrealised }],
  });
const reinvested = confirmed('U1', '23000.00', { units: '20000.00', via: 'reinvestment', date: WED });

test('a distribution leaves the NAV on its ex-date, and is paid or reinvested', async () => {
  const events = [
    takeOn(),
    declared('D1', '0.10', '80000.00'),
    reinvested,
    cash('P1', '-57000.00', { purpose: 'distribution', date: THU }),
  ];
  const book = await ledgerOf(events, THU);
  expect(book[TUE]).toMatchObject({
    classes: [{ netAssets: '920000.00', unitNav: '1.1500', distributed: '0.1000' }],
    accounts: { 2232: '-80000.00', '4104 A': '-120000.00' },
    flags: [],
  });
  // 23,000 buys 20,000 units at 1.1500, and buys into 23,000 × 20,000 ÷ 920,000 of unrealised gain.
  expect(book[WED]).toMatchObject({
    classes: [{ units: '820000.00', unitNav: '1.1500' }],
    accounts: { '4011 A': '-2500.00', '4011 A unrealised': '-500.00' },
    owed: [`distribution ${THU} -57000.00`],
  });
  expect(book[THU]).toMatchObject({ netAssets: '943000.00', cash: [{ balance: '943000.00' }], owed: [], flags: [] });
});

test("one class's distribution leaves the other's NAV alone", async () => {
  const classes = [
    { class: 'A', units: '400000.00', netAssets: '500000.00' },
    { class: 'C', units: '400000.00', netAssets: '500000.00' },
  ];
  const book = await ledgerOf([opened({ classes }), declared('D1', '0.10', '40000.00')], TUE, {
    classes: [{ id: 'A' }, { id: 'C' }],
  });
  expect(book[TUE].classes).toMatchObject([{ unitNav: '1.1500' }, { unitNav: '1.2500' }]);
});

test.each([
  ['20000.00', '0.225', []],
  ['20000.00', '0.2251', ['distribution-over-profit D1 180000.00']],
  // With an unrealised loss, 250,000 is realised, and the undistributed 200,000 is the lower.
  ['-50000.00', '0.25', []],
  ['-50000.00', '0.2501', ['distribution-below-par D1 0.9999', 'distribution-over-profit D1 200000.00']],
])('with %s unrealised, a plan of %s a unit books nothing and has the flags %j', async (unrealised, perUnit, flags) => {
  expect((await ledgerOf([takeOn(unrealised), proposed('D1', perUnit)], TUE))[TUE]).toMatchObject({
    profit: '0.00',
    flags,
  });
});

test('a gain becomes distributable when it is realised', async () => {
  const plans = [
    proposed('D1', '0.01'),
    sell('T1', 5000, '10.00', { date: WED }),
    proposed('D2', '0.01', { date: WED }),
  ];
  const book = await ledgerOf([...plans, priced({ AAA: '10.00' }), priced({ AAA: '10.00' }, { date: WED })], WED, {
    classes: [{ id: 'A', par: '0.98' }],
  });
  // All 20,000 over par is unrealised, until half of the holding is sold.
  expect([book[TUE].flags, book[WED].flags]).toEqual([['distribution-over-profit D1 0.00'], []]);
});

describe('after a loss of 100,000 on Wednesday, only 80,000 may go', () => {
  const loss = cash('L1', '-100000.00', { purpose: 'bank-charge', date: WED });
  const OVER = ['distribution-below-par D2 0.9250', 'distribution-over-profit D2 80000.00']; // 1.1250 − 0.20

  test.each([
    ["but Tuesday's plan stands", [proposed('D1', '0.20')], []],
    ['so one with no plan is flagged', [], OVER],
    ['as is one above its plan', [proposed('D1', '0.19')], OVER],
    ['or one whose plan failed', [proposed('D1', '0.30')], OVER],
  ])('%s', async (_, plans, flags) => {
    const book = await ledgerOf([takeOn(), loss, ...plans, declared('D2', '0.20', '160000.00', { date: THU })], THU);
    expect(book[THU].flags).toEqual(flags);
  });
});

test.each([
  ['80080.00', [], []],
  ['80080.01', [], ['distribution-amount D1 80000.00']], // More than 0.1% off
  ['90000.00', [confirmed('U1', '125000.00', { units: '100000.00' })], []],
])("an amount of %s is held to the units, the ex-date's confirmations included", async (amount, dealing, flags) => {
  expect((await ledgerOf([takeOn(), declared('D1', '0.10', amount), ...dealing], TUE))[TUE].flags).toEqual(flags);
});

test.each([
  [FRI, []],
  [MON2, [`distribution-late D2 ${FRI}`]],
])('payment on %s is held to three working days from the plan', async (payDate, flags) => {
  const events = [takeOn(), proposed('D1', '0.10'), declared('D2', '0.10', '80000.00', { date: THU, payDate })];
  expect((await ledgerOf(events, THU, { distributions: { payWithinDays: 3 } }))[THU].flags).toEqual(flags);
});

test('a reinvestment that the terms do not allow is booked, and flagged', async () => {
  const book = await ledgerOf([takeOn(), declared('D1', '0.10', '80000.00'), reinvested], WED, {
    distributions: { reinvestment: false },
  });
  expect(book[WED]).toMatchObject({
    classes: [{ units: '820000.00' }],
    flags: ['reinvestment-not-allowed U1 23000.00'],
  });
});

describe('classes that share a NAV', () => {
  const classes = ['A', 'U'].map((id) => ({ class: id, units: '400000.00', netAssets: '500000.00' }));
  const start = [
    openedInCash(MON, { classes }),
    rated({ USD: '8' }, { date: MON }),
    rated({ USD: '8' }),
    declared('D1', '0.10', '40000.00'),
  ];
  const terms = { classes: [{ id: 'A' }, { id: 'U', currency: 'USD', convertedFrom: 'A' }] };

  test('distribute each in its own currency', async () => {
    const book = await ledgerOf([...start, declared('D2', '0.0125', '5000.00', { class: 'U' })], TUE, terms);
    expect(book[TUE]).toMatchObject({
      classes: [{ unitNav: '1.1500' }, { unitNav: '0.1438', distributed: '0.0125' }], // 1.1500 ÷ 8
      owed: [`distribution ${THU} -40000.00`, `distribution ${THU} -5000.00 USD`],
      flags: [],
    });
  });

  test('and are flagged if one is left out', async () => {
    expect((await ledgerOf(start, TUE, terms))[TUE].flags).toEqual(['distribution-one-currency D1 U']);
  });
});
