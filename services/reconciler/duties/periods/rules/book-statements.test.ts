import { CHART } from '../../../../../contracts/books/chart';
import { noRecords } from '../../../../../contracts/books/records';
import { periodNamed } from '../../../../../shared/accounting/calendar/period';
import {
  announced,
  bond,
  bought,
  DOLLAR_ACCOUNT,
  declared,
  defined,
  forward,
  future,
  loan,
  openedInCash,
  option,
  pocketed,
  pocketPaid,
  rated,
  sold,
} from '../../../../../test/core/instrument-events';
import { rulesFor } from '../../../../../test/core/run-books';
import {
  cash,
  confirmed,
  FRI,
  MON,
  opened,
  priced,
  settled,
  THU,
  TUE,
  termsWith,
  WED,
} from '../../../../../test/core/small-fund';
import { addDay } from '../../months/rules/book-month';
import { bookStatements } from './book-statements';
import { statements } from './statements.fixture';

test('a fund of shares, bonds, repos, futures and dollars, with dealing and a distribution', async () => {
  const { sheet, income, changes, classes } = await statements(
    [
      opened(),
      bond({ dayCount: 'NL/365' }),
      loan('reverse-repo'),
      loan('repo', { security: 'REPO' }),
      future(),
      rated({ USD: '7.00' }),
      rated({ USD: '7.10' }, { date: WED }),
      // Tuesday. 185 days since 1 September at 0.01 is 1,850 of interest on 1,000 units.
      bought('BOND', 1000, '100.00', { accruedInterest: '1850.00' }),
      bought('LOAN', 100000, '1'),
      sold('REPO', 50000, '1'),
      bought('IF', 1, '4000'),
      sold('AAA', 1000, '11.00', { fees: '5.00' }),
      // −101,850 − 100,000 + 50,000 + 10,995
      settled('S1', '-140855.00', { date: TUE }),
      cash('X1', '-70000.00', { purpose: 'exchange' }),
      cash('X2', '10000.00', { purpose: 'exchange', account: 'usd' }),
      priced({ AAA: '11.00', BOND: '100.00', IF: '4010' }),
      // Wednesday
      priced({ AAA: '11.00', BOND: '100.50', IF: '4020' }, { date: WED }),
      sold('IF', 1, '4020', { date: WED }),
      announced('cash-dividend', '0.10', { date: WED, payDate: FRI }),
      confirmed('U1', '20400.00', { date: WED, units: '20000.00', settleDate: FRI }),
      confirmed('U2', '10150.00', {
        date: WED,
        kind: 'redemption',
        units: '10000.00',
        fundFee: '50.00',
        settleDate: FRI,
      }),
      declared('D1', '0.01', '10100.00', { date: WED }),
    ],
    DOLLAR_ACCOUNT,
  );
  expect(income).toEqual({
    interest: '20.00',
    'reverse-repo-interest': '20.00', // 2 days at 10.00
    investment: '9910.00',
    'share-gains': '3000.00', // 1,000 × (11.00 − 8.00)
    'bond-gains': '10.00', // Wednesday's coupon accrual
    'derivative-gains': '6000.00', // 20 points × 300
    dividends: '900.00', // 9,000 × 0.10
    'fair-value': '7500.00', // 9,000 × 3.00 less the 20,000 at take-on, and 500 on the bonds
    exchange: '1000.00', // 10,000 × 0.10
    'other-income': '50.00',
    'total-income': '18480.00',
    'transaction-costs': '5.00',
    'interest-expense': '10.00',
    'repo-expense': '10.00', // 2 days at 5.00
    'total-expenses': '15.00',
    profit: '18465.00',
    'net-profit': '18465.00',
    comprehensive: '18465.00',
  });
  expect(sheet).toEqual({
    cash: '760145.00', // 900,000 − 140,855 − 70,000 + 71,000
    'trading-assets': '201360.00',
    shares: '99000.00',
    bonds: '102360.00', // 100,500 + 1,860
    'reverse-repos': '100020.00',
    'settlement-receivable': '6000.00', // the future's variation
    'dividends-receivable': '900.00',
    'subscriptions-receivable': '20400.00',
    'total-assets': '1088825.00',
    repos: '50010.00',
    'redemptions-payable': '10150.00',
    'distributions-payable': '10100.00',
    'total-liabilities': '70260.00',
    capital: '1010000.00',
    undistributed: '8565.00',
    'net-assets': '1018565.00',
    'total-claims': '1088825.00',
  });
  expect(changes).toEqual({
    opening: '1000000.00 0.00 1000000.00',
    change: '10000.00 8565.00 18565.00',
    comprehensive: '0.00 18465.00 18465.00',
    dealing: '10000.00 200.00 10200.00',
    subscription: '20000.00 400.00 20400.00',
    redemption: '-10000.00 -200.00 -10200.00', // with the 50 that the fund keeps
    distributions: '0.00 -10100.00 -10100.00',
    closing: '1010000.00 8565.00 1018565.00',
  });
  expect(classes).toEqual({ 'class A': '1018565.00 1010000.00 1.0085' });
});

test('derivatives are not netted, and an open future is on neither side', async () => {
  const { sheet } = await statements([
    openedInCash(),
    ...[option(), forward(), future(), rated({ USD: '7.10' })],
    ...[
      bought('OPT', 1, '30'),
      bought('FWD', 10000, '0'),
      bought('IF', 1, '4000'),
      settled('S', '-3000.00', { date: TUE }),
    ],
    priced({ OPT: '35', FWD: '7.15', IF: '3999' }),
  ]);
  // 100 × 35; 10,000 × (7.15 − 7.20); 300 × −1
  expect(sheet).toMatchObject({
    'derivative-assets': '3500.00',
    'derivative-liabilities': '500.00',
    'settlement-payable': '300.00',
    'total-assets': '1000500.00',
  });
});

test('what matures keeps its line, though its reference data has gone', async () => {
  const ending = { interestRate: '0', interestFrom: '2024-03-05', maturity: WED };
  const { income } = await statements([
    openedInCash(),
    ...[bond(ending), bond({ ...ending, security: 'ABS', kind: 'abs' }), forward({ maturity: WED, delivery: 'cash' })],
    ...[defined('ETF', 'fund'), loan('borrowing'), loan('deposit', { security: 'DEP' }), rated({ USD: '7.20' })],
    ...[bought('BOND', 100, '99'), bought('ABS', 100, '98'), bought('FWD', 1000, '0'), bought('ETF', 1000, '1.00')],
    ...[sold('LOAN', 10000, '1'), bought('DEP', 20000, '1'), sold('ETF', 1000, '1.40', { date: WED })],
    priced({ BOND: '99', ABS: '98', FWD: '7.20', ETF: '1.00' }),
    priced({ FWD: '7.50' }, { date: WED }),
  ]);
  expect(income).toMatchObject({
    'bond-gains': '100.00',
    'abs-gains': '200.00',
    'derivative-gains': '300.00',
    'fund-gains': '400.00',
    'deposit-interest': '4.00',
    'borrowing-expense': '2.00',
    'net-profit': '1002.00',
  });
});

test("a side pocket's payment is a change of its own, and interest on cash is part of that cash", async () => {
  const { sheet, changes, classes } = await statements(
    [
      opened(),
      pocketed('P'),
      sold('AAA', 4000, '10.00', { date: WED, settleDate: THU }),
      pocketPaid('Q', '30000.00', { date: WED }),
    ],
    { cashAccounts: [{ account: 'bank', code: '1002', interestRate: '0.036' }] },
  );
  // 900,000 × 3.6% ÷ 360 is 90 a day. The pocket has 60,000 of shares, and 40,000 − 30,000.
  expect([sheet.cash, sheet['other-liabilities'], changes['pocket-payments'], classes]).toEqual([
    '900180.00',
    '30000.00',
    '0.00 -30000.00 -30000.00',
    { 'class A': '900180.00 1000000.00 0.9002', pockets: '70000.00' },
  ]);
});

test('netted registrar cash that is owed out is a liability', async () => {
  const dealing = [confirmed('U1', '100.00'), confirmed('U2', '300.00', { kind: 'redemption' })];
  const { sheet } = await statements([opened(), ...dealing], { registrar: { netted: true } });
  expect([sheet['subscriptions-receivable'], sheet['redemptions-payable']]).toEqual([undefined, '200.00']);
});

test('every account of the chart lands on a line, and a book that does not add up is untied', () => {
  const months = (accounts, netAssets) => {
    const state = {
      date: TUE,
      netAssets,
      accounts,
      classes: [{ class: 'A', netAssets }],
      cash: [],
      positions: [],
      dues: [],
    };
    const lines = accounts.map(({ balance, ...account }) => ({ ...account, amount: balance }));
    const day = {
      date: TUE,
      flags: [],
      records: noRecords(),
      closingEntries: [{ kind: 'expense', subject: TUE, lines }],
    };
    const all = [];
    addDay(all, {
      ...day,
      date: MON,
      closingEntries: [],
      state: { ...state, date: MON, netAssets: '0', accounts: [] },
    });
    addDay(all, { ...day, previousDate: MON, state });
    return bookStatements(all, periodNamed('2025'), rulesFor(termsWith())).basis.untied;
  };
  const against = (code) => [
    { code, detail: '', balance: '-1.00' },
    { code: '1002', detail: '', balance: '1.00' },
  ];
  const untied = [...CHART.keys()].filter((code) => months(against(code), code < '4' ? '0' : '1').length > 0);
  expect(untied).toEqual([]);
  expect(months(against('6011'), '3')).toEqual([{ check: 'closing', gap: '-2.00' }]);
});
