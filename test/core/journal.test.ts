import fc from 'fast-check';
import { isBalanceSheet } from '../../contracts/books/chart';
import { CASH_PURPOSES } from '../../contracts/kinds';
import { decimal, money, sum } from '../../shared/accounting/decimal/decimal';
import { carryingValue, isHoldingAccount } from '../../shared/accounting/instruments/modules';
import { journalOf } from '../../shared/accounting/ledger/entries';
import { addTo } from '../../shared/base/collections';
import {
  announced,
  bond,
  bought,
  declared,
  defined,
  expensed,
  forward,
  future,
  loan,
  option,
  pocketed,
  pocketPaid,
  rated,
  sold,
} from './instrument-events';
import { loadBook, rulesFor } from './run-books';
import {
  cash,
  closed,
  confirmed,
  FRI,
  MON,
  MON2,
  opened,
  priced,
  SAT,
  settled,
  THU,
  TUE,
  TUE2,
  termsWith,
  WED,
} from './small-fund';

const DAYS = [TUE, WED, THU, FRI, SAT, MON2, TUE2];
const PAYS = { interestFrom: '2024-03-06', maturity: '2027-03-06' };

// One of every kind, with coupons, repayments and ends that fall within the run.
const instrumentsIn = (currency) => [
  defined('X', 'share', { currency }),
  defined('X.L', 'share', { currency, pricedAs: 'X', lockedUntil: THU }),
  defined('X.R', 'right', { currency, underlying: 'X', strike: '3', maturity: MON2 }),
  defined('FUND', 'fund', { currency, unlisted: true }),
  defined('W', 'warrant', { currency, maturity: FRI }),
  bond({ ...PAYS, currency, taxRate: '0.2', repayments: [{ date: THU, perUnit: '30' }] }),
  bond({ ...PAYS, currency, security: 'CB', kind: 'convertible', dayCount: 'NL/365', taxRate: '0.2' }),
  bond({ currency, security: 'ABS', kind: 'abs', dayCount: '30/360', couponsPerYear: 4, maturity: SAT }),
  ...['deposit', 'reverse-repo', 'repo', 'borrowing'].map((kind) => loan(kind, { security: kind, currency })),
  future({ currency, maturity: MON2, marginRate: '0.1' }),
  option({ currency, maturity: FRI }),
  forward({ currency, maturity: FRI, underlying: 'HKD' }),
];
const SECURITIES = instrumentsIn('CNY').map(({ security }) => security);
const FIXED_PRICES = { deposit: '1', 'reverse-repo': '1', repo: '1', borrowing: '1', FWD: '0' };

const figure = (max, places) =>
  fc.integer({ min: 1, max: max * 10 ** places }).map((count) => (count / 10 ** places).toFixed(places));
const oneOf = (items) => fc.constantFrom(...items);
const dated = (fields, build) =>
  fc
    .record({ at: fc.nat(DAYS.length - 1), lag: fc.nat(2), ...fields })
    .map(({ at, lag, ...drawn }) => build(drawn, DAYS[at], DAYS[at + lag] ?? '2025-03-12'));
const amount = figure(20000, 2);

const trades = dated(
  {
    security: oneOf(SECURITIES),
    deal: oneOf([bought, sold]),
    quantity: figure(300, 0),
    price: figure(120, 3),
    fees: figure(9, 2),
    connect: fc.boolean(),
  },
  ({ security, deal, quantity, price, fees, connect }, date, settleDate) => ({
    ...deal(security, quantity, FIXED_PRICES[security] ?? price, { date, settleDate, fees }),
    settlementRate: connect ? '7.2345' : undefined,
  }),
);
const others = fc.oneof(
  dated(
    { amount, sign: oneOf(['', '-']), account: oneOf(['bank', 'usd']), purpose: oneOf(CASH_PURPOSES) },
    ({ amount, sign, ...fields }, date) => cash('C', sign + amount, { ...fields, date }),
  ),
  dated({ amount, account: oneOf(['bank', 'usd']) }, ({ amount, account }, date) =>
    settled('S', amount, { account, date }),
  ),
  dated(
    { amount, units: amount, class: oneOf(['A', 'U', 'C']), redeems: fc.boolean() },
    ({ amount, redeems, ...fields }, date, settleDate) =>
      confirmed('U', amount, {
        ...fields,
        date,
        settleDate,
        ...(redeems && { kind: 'redemption', fundFee: '1.25', agentFee: '3.75' }),
      }),
  ),
  dated(
    { perShare: figure(2, 3), kind: oneOf(['cash-dividend', 'bonus', 'split', 'rights']) },
    ({ kind, perShare }, date, payDate) =>
      announced(kind, perShare, { security: 'X', date, payDate, into: kind === 'rights' ? 'X.R' : undefined }),
  ),
  dated({ amount, kind: oneOf(['expense', 'prepaid', 'tax']) }, ({ amount, kind }, date, until) =>
    expensed('E', amount, { kind, date, until }),
  ),
  dated({ amount, class: oneOf(['A', 'U']) }, ({ amount, ...fields }, date, payDate) =>
    declared('D', '0.01', amount, { ...fields, date, payDate }),
  ),
  dated({ security: oneOf(['AAA', 'BOND', 'deposit']) }, ({ security }, date) => pocketed('P', { security, date })),
  dated({ amount }, ({ amount }, date, settleDate) => pocketPaid('Q', amount, { date, settleDate })),
);
const market = fc.record({
  prices: fc.record(Object.fromEntries(SECURITIES.map((security) => [security, figure(120, 3)]))),
  rates: fc.record({ USD: figure(8, 4), HKD: figure(1, 5) }),
});

const funds = fc
  .record({
    currency: oneOf(['CNY', 'USD']),
    convertibles: oneOf(['clean', 'full']),
    netted: fc.boolean(),
    extraDays: oneOf([[], [SAT]]),
    markets: fc.array(market, { minLength: DAYS.length, maxLength: DAYS.length }),
    events: fc.array(fc.oneof(trades, others), { minLength: 30, maxLength: 80, size: 'max' }),
  })
  .map(({ currency, convertibles, netted, extraDays, markets, events }) => ({
    terms: termsWith({
      fees: { management: '0.012', custody: '0.002' },
      classes: [{ id: 'A' }, { id: 'U', currency: 'USD', convertedFrom: 'A' }, { id: 'C', salesServiceFee: '0.004' }],
      cashAccounts: [{ account: 'usd', code: '1002', currency: 'USD', interestRate: '0.02' }],
      valuation: { convertibles, extraDays },
      registrar: { netted },
    }),
    events: [
      opened(),
      rated({ USD: '7.20' }, { date: MON }),
      ...instrumentsIn(currency),
      ...markets.flatMap(({ prices, rates }, at) => [
        priced(prices, { date: DAYS[at] }),
        rated(rates, { date: DAYS[at] }),
      ]),
      ...events.map((each) => (currency === 'CNY' ? { ...each, settlementRate: undefined } : each)),
      closed(TUE2),
    ],
  }));

/** The sub-accounts whose lines do not come to nothing, in the fund's currency or in their own. */
function leftOver(added, taken) {
  const gaps = new Map();
  for (const [sign, lines] of [
    [1n, added],
    [-1n, taken],
  ]) {
    for (const { code, detail = '', currency, local, balance, amount = balance } of lines) {
      const name = `${code} ${detail} ${(isBalanceSheet(code) && currency) || ''}`;
      addTo(gaps, name, sign * decimal(amount));
      if (currency && isBalanceSheet(code)) addTo(gaps, `${name} local`, sign * decimal(local));
    }
  }
  return [...gaps].filter(([, gap]) => gap !== 0n).map(([name]) => name);
}

const total = (items, field) => money(sum(items, (item) => decimal(item[field])));
const OWED = {
  3003: ['settlement'],
  1203: ['dividend'],
  1204: ['coupon'],
  2232: ['distribution'],
  2241: ['side-pocket'],
  2203: ['redemption'],
  1207: ['subscription', 'registrar-net'],
};

function checkDay(day, before) {
  const journal = journalOf(day);
  const { accounts, netAssets, classes, pockets = [], positions, dues } = day.state;
  expect(journal.filter(({ lines }) => total(lines, 'amount') !== '0.00')).toEqual([]);
  expect(leftOver([...before, ...journal.flatMap(({ lines }) => lines)], accounts)).toEqual([]);
  expect([
    total(
      accounts.filter(({ code }) => isBalanceSheet(code)),
      'balance',
    ),
    total([...classes, ...pockets], 'netAssets'),
  ]).toEqual([netAssets, netAssets]);

  const held = accounts.filter(({ code, detail }) => isHoldingAccount(code, detail) && !detail.startsWith('futures'));
  expect(total(held, 'balance')).toBe(money(sum(positions, carryingValue)));

  // What is listed as due, less cash that nothing was due for, is what the ledger has owing.
  const listed = dues.flatMap(({ kind, settleDate, amount, currency }) => {
    const code = Object.keys(OWED).find((each) => OWED[each].includes(kind));
    return code ? { code, detail: currency, amount: settleDate ? amount : money(-decimal(amount)) } : [];
  });
  const owing = accounts.flatMap(({ code, detail, currency, balance, local = balance }) =>
    code in OWED && !detail ? { code, detail: currency, amount: local } : [],
  );
  expect(leftOver(listed, owing)).toEqual([]);
}

test("whatever a fund holds, each day's journal balances and leads from yesterday's accounts to today's", () =>
  fc.assert(
    fc.asyncProperty(funds, async ({ terms, events }) => {
      const book = await loadBook(events, rulesFor(terms));
      let last;
      for await (const day of book.days()) {
        checkDay(day, last?.state.accounts ?? []);
        last = day;
      }
      expect([book.refusals, book.stopped, last.date]).toEqual([[], undefined, TUE2]);
    }),
    { seed: 20250304, numRuns: 25, endOnFailure: true },
  ));
