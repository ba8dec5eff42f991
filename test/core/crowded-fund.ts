import { Random } from '../../services/cli/demo/model/random';
import { Calendar } from '../../shared/accounting/calendar/calendar';

// A fund in which everything happens within a fortnight, so that random faults keep running into each other.
const TAKE_ON = '2025-03-03';
const calendar = new Calendar('XSHG');
const DAYS = Array.from({ length: 10 }, (_, index) => calendar.shift(TAKE_ON, index + 1));

const interest = (interestRate, maturity, more = {}) => ({
  interestRate,
  couponsPerYear: 2,
  dayCount: 'ACT/ACT',
  interestFrom: '2023-01-10',
  maturity,
  ...more,
});
const loan = (kind, currency, maturity) => ({
  kind,
  currency,
  ...interest('0.0237', maturity, { couponsPerYear: 0, dayCount: 'ACT/360', interestFrom: DAYS[0] }),
});
const option = { multiplier: '100', strike: '3.9', maturity: DAYS[7] };
const forward = { kind: 'fx-forward', underlying: 'USD', strike: '7.1234', maturity: DAYS[6] };

// Each is [reference data, its price in 10,000ths, the price's source]. Plain shares are priced in whole fen.
const INSTRUMENTS = {
  SHARE: [{ kind: 'share' }, 123_400],
  LOCKED: [{ kind: 'share', pricedAs: 'SHARE', lockedUntil: DAYS[6] }],
  RIGHT: [{ kind: 'right', underlying: 'SHARE', strike: '8.88', maturity: DAYS[8] }],
  HK: [{ kind: 'share', currency: 'HKD' }, 456_700],
  SG: [{ kind: 'depositary-receipt', currency: 'SGD' }, 31_230],
  ETF: [{ kind: 'fund' }, 39_870],
  BOND: [{ kind: 'bond', ...interest('0.0313', '2027-09-07') }, 1_012_345, 'third-party'],
  SHORT: [{ kind: 'bond', currency: 'USD', ...interest('0.0475', DAYS[5], { dayCount: '30/360' }) }, 999_876],
  CB: [{ kind: 'convertible', ...interest('0.015', '2028-03-11', { dayCount: 'NL/365' }) }, 1_234_560],
  ABS: [{ kind: 'abs', ...interest('0.04', '2026-03-10', { repayments: [{ date: '2025-03-10', perUnit: '25' }] }) }],
  DEPOSIT: [loan('deposit', 'USD', DAYS[7])],
  LENT: [loan('reverse-repo', 'CNY', DAYS[4])],
  OWED: [loan('repo', 'CNY', DAYS[8])],
  FUTURE: [{ kind: 'index-future', multiplier: '300', maturity: DAYS[8] }, 39_012_000, 'settlement'],
  UST: [{ kind: 'treasury-future', currency: 'USD', multiplier: '1000', maturity: '2025-06-20' }, 1_105_625],
  OPTION: [{ kind: 'option', delivery: 'cash', ...option }, 1234],
  FORWARD: [{ ...forward, delivery: 'physical' }, 71_500],
  NDF: [{ ...forward, delivery: 'cash' }, 71_500],
};
const isLoan = ({ dayCount }) => dayCount === 'ACT/360';

const termsOf = (random) => ({
  fund: 'F1',
  currency: 'CNY',
  calendar: 'XSHG',
  navDecimals: 4,
  fees: { management: '0.006', custody: '0.002', floating: { contingent: '0.006', excess: '0.003' } },
  classes: [{ id: 'A' }, { id: 'U', currency: 'USD', convertedFrom: 'A' }, { id: 'C', salesServiceFee: '0.004' }],
  cashAccounts: [
    { account: 'bank', code: '1002', interestRate: '0.0035' },
    { account: 'usd', code: '1002', currency: 'USD', interestRate: '0.02' },
    { account: 'hkd', code: '1002', currency: 'HKD' },
  ],
  valuation: { convertibles: random.pick(['clean', 'full']) },
  withholding: [{ income: 'interest', kind: 'convertible', rate: '0.2' }],
  registrar: { netted: random.oneIn(2) },
});

/** A whole number of `10 ** -places`, as decimal text. */
export const figure = (count, places) => (count / 10 ** places).toFixed(places);

function* trades(random, date, settleDate) {
  for (const [security, [data, price = 1_000_000]] of Object.entries(INSTRUMENTS)) {
    const opens = date === DAYS[0];
    if (security === 'RIGHT' || date >= (data.maturity ?? data.lockedUntil ?? '9') || !(opens || random.oneIn(4)))
      continue;
    const adds = opens || random.oneIn(2);
    const eitherWay = data.multiplier || data.underlying;
    const size = data.kind.endsWith('future') ? 1 : isLoan(data) || data.underlying ? 1013 : 113;
    yield {
      type: 'trade.executed',
      security,
      side: (eitherWay ? random.oneIn(2) : adds !== (data.kind === 'repo')) ? 'buy' : 'sell',
      quantity: String(size * (opens ? random.between(30, 60) : random.between(1, 3))),
      price: isLoan(data) ? '1' : data.underlying ? '0' : figure(price + random.between(0, 99), 4),
      fees: figure(random.between(0, 999), 2),
      settleDate,
      ...(security === 'HK' && { settlementRate: '0.92345' }),
      ...(security === 'BOND' && random.oneIn(2) && { accruedInterest: figure(random.between(1, 99_999), 2) }),
    };
  }
}

function* market(random) {
  const near = (count, places) => figure(count + random.between(-300, 300), places);
  yield {
    type: 'rates.published',
    rates: { USD: near(71_700, 4), HKD: near(92_200, 5) },
    perUsd: { SGD: near(13_400, 4) },
  };
  for (const [security, [, price, source]] of Object.entries(INSTRUMENTS)) {
    if (!price) continue;
    const close = security === 'SHARE' ? near(price / 100, 2) : near(price, 4);
    yield { type: 'prices.published', source, prices: { [security]: close } };
  }
}

function* cashAndUnits(random, settleDate) {
  const amount = () => figure(random.between(1, 9_999_999), 2);
  const [account, purpose] = [
    random.pick(['bank', 'usd', 'hkd']),
    random.pick([
      'interest',
      'dividend',
      'coupon',
      'exchange',
      'variation-margin',
      'registrar-net',
      'redemption',
      'tax',
    ]),
  ];
  yield { type: 'cash.moved', account, purpose, amount: amount() };
  yield { type: 'settlement.completed', account: random.pick(['bank', 'usd']), amount: `-${amount()}` };
  const kind = random.pick(['subscription', 'redemption']);
  const charges = kind === 'redemption' && { fundFee: '12.34', agentFee: '5.67', contingentRefund: '8.90' };
  yield {
    type: 'units.confirmed',
    class: random.pick(['A', 'U', 'C']),
    kind,
    units: amount(),
    amount: amount(),
    settleDate,
    ...charges,
  };
}

const action = (security, kind, perShare, more = {}) => ({
  type: 'action.announced',
  security,
  kind,
  perShare,
  ...more,
});
const OCCASIONS = [
  [{ type: 'expense.accrued', kind: 'expense', name: 'audit', amount: '77777.77', until: '2025-12-31' }],
  [action('SHARE', 'cash-dividend', '0.333', { payDate: DAYS[4] }), action('SHARE', 'bonus', '0.35')],
  [action('HK', 'cash-dividend', '0.777', { payDate: DAYS[6], currency: 'CNY' }), action('ETF', 'split', '1.37')],
  [action('SHARE', 'rights', '0.3', { into: 'RIGHT' }), { type: 'pocket.opened', pocket: 'P', security: 'ABS' }],
  [action('SG', 'cash-dividend', '0.0123', { payDate: DAYS[8] })],
  [{ type: 'distribution.declared', class: 'U', perUnit: '0.001', amount: '1000.01', payDate: DAYS[8] }],
  [{ type: 'pocket.paid', pocket: 'P', amount: '1234.56', settleDate: DAYS[9] }],
  [action('SHARE', 'split', '2'), { type: 'expense.accrued', kind: 'tax', name: 'VAT', amount: '321.09' }],
];

/** The terms, and one true feed. */
export function crowdedFund(seed) {
  const random = new Random(String(seed));
  const opening = {
    type: 'fund.opened',
    cash: [{ account: 'bank', balance: '90000000.00' }],
    positions: [],
    classes: ['A', 'U', 'C'].map((id) => ({ class: id, units: '25000000.00', netAssets: '30000000.00' })),
  };
  const definitions = Object.entries(INSTRUMENTS).map(([security, [data]]) => ({
    type: 'instrument.defined',
    security,
    currency: 'CNY',
    ...data,
  }));
  const dated = (date, events) => events.map((event) => ({ date, ...event }));
  const numbered = (event, index) => ({ ref: `R${index}`, ...event });
  const events = [
    ...dated(TAKE_ON, [opening, ...definitions, ...market(random)]),
    ...DAYS.flatMap((date, index) => {
      const next = calendar.shift(date, 2);
      const records = [...trades(random, date, next), ...cashAndUnits(random, next), ...(OCCASIONS[index] ?? [])];
      return dated(date, [...market(random), ...records.map((event, at) => numbered(event, 100 * index + at))]);
    }),
  ].map((event, index) => ({ id: `e${index}`, fund: 'F1', ...event }));
  return { random, terms: termsOf(random), events, days: DAYS };
}
