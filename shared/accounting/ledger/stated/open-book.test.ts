import {
  bond,
  DOLLAR_ACCOUNT,
  defined,
  future,
  ledgerOf,
  loan,
  openedInCash,
  openedWith,
  rated,
} from '../../../../test/core/instrument-events';
import { cash, MON, opened, priced, TUE, WED } from '../../../../test/core/small-fund';

const world = [bond(), future(), loan('repo', { interestFrom: MON }), rated({ USD: '7.20' }, { date: MON })];

/** 1,000,000.00 in all. */
const balances = (more = {}) => ({
  cash: [
    { account: 'bank', balance: '914970.00' },
    { account: 'usd', balance: '10000.00', value: '72000.00' },
  ],
  positions: [
    { security: 'BOND', quantity: '1000', cost: '100000.00', price: '101', value: '102840.00' }, // and 184 days
    { security: 'IF', quantity: '-1', cost: '-1203000.00', price: '4000', value: '0' },
    { security: 'LOAN', quantity: '-100000', cost: '-100000.00', price: '1', value: '-100010.00' }, // and one day
  ],
  receivables: [
    { account: '3003', amount: '1000.00', currency: 'USD', value: '7200.00', settleDate: WED },
    { account: '3102', detail: 'futures offset', amount: '3000.00' },
  ],
  ...more,
});

test('bonds, futures, repos and foreign cash are taken on, and the next day earns only its own result', async () => {
  const tuesday = [
    priced({ BOND: '101', IF: '3990' }),
    rated({ USD: '7.21' }),
    cash('V1', '3000.00', { purpose: 'variation-margin' }),
  ];
  const book = await ledgerOf([opened(balances()), ...world, ...tuesday], TUE, DOLLAR_ACCOUNT);
  expect(book[TUE]).toMatchObject({
    accounts: { 6111: '-10.00', 6411: '10.00', 6101: '-3000.00', 6061: '-110.00' }, // 10 points, and 11,000 × 0.01
    owed: [`settlement ${WED} 1000.00 USD`, `variation-margin ${TUE} 3000.00`],
    classes: [{ unrealised: '7000.00' }], // 1,000 on the bond, and 20 points on the future
    profit: '3110.00',
    flags: [],
  });
});

test('an ABS that is taken on at cost stays there, with no price to go stale', async () => {
  const held = openedWith('BOND', 1000, '100100.00', '100.10', '101940.00');
  expect((await ledgerOf([held, bond({ kind: 'abs' })], TUE))[TUE]).toMatchObject({ profit: '10.00', flags: [] });
});

test('a deposit can be taken on written down', async () => {
  const held = openedWith('LOAN', 100000, '100000.00', '0.9', '90000.00');
  expect((await ledgerOf([held, loan('deposit')], TUE))[TUE].held.LOAN.marketValue).toBe('90000.00');
});

test("a locked line's price at take-on stands for its listed share's", async () => {
  const events = [
    openedWith('NEW.L', 1000, '20000.00', '30', '30000.00'),
    defined('NEW.L', 'share', { pricedAs: 'NEW' }),
  ];
  const book = await ledgerOf([...events, priced({ NEW: '31' }, { date: WED })], WED);
  expect([book[TUE].profit, book[WED].profit]).toEqual(['0.00', '1000.00']);
});

test("the take-on's unrealised gain is shared by net assets, unless a class states its own", async () => {
  const classes = [
    { class: 'A', units: '750000.00', netAssets: '750000.00' },
    { class: 'C', units: '250000.00', netAssets: '250000.00', unrealised: '-1.00', distributed: '0.05' },
  ];
  const book = await ledgerOf([opened({ classes })], TUE, { classes: [{ id: 'A' }, { id: 'C' }] });
  expect(book[TUE].classes).toMatchObject([{ unrealised: '15000.00' }, { unrealised: '-1.00', distributed: '0.0500' }]);
});

describe('a valuation table', () => {
  // Monday's figures, for a Tuesday on which the bond has earned 10.00 more and the repo has cost as much.
  const table = opened({ ...balances(), type: 'day.stated', date: TUE });

  test('stands, and each value that the book would put otherwise is flagged', async () => {
    const book = await ledgerOf([openedInCash(), ...world, rated({ USD: '7.21' }), table], TUE, DOLLAR_ACCOUNT);
    expect(book[TUE].profit).toBe('0.00');
    expect(book[TUE].flags.toSorted()).toEqual([
      'stated-value 3003 7210.00',
      'stated-value BOND 102850.00',
      'stated-value LOAN -100020.00',
      'stated-value usd 72100.00',
    ]);
  });

  test('is followed by a day of events that values everything by the rules again', async () => {
    const book = await ledgerOf([openedInCash(), ...world, rated({ USD: '7.21' }), table], WED, DOLLAR_ACCOUNT);
    expect(book[WED]).toMatchObject({
      held: {
        BOND: { marketValue: '101000.00', interest: '1860.00' },
        LOAN: { marketValue: '-100000.00', interest: '-30.00' },
      },
      profit: '110.00', // 11,000 dollars × 0.01
    });
  });
});
