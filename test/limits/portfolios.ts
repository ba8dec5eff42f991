import { PRESET_LIMITS } from '../../contracts/presets/limits';
import { ReplayedLimits } from '../../services/cli/replay/replay-limits';
import { decimal, money, multiply, sum } from '../../shared/accounting/decimal/decimal';
import { loadBook, rulesFor } from '../core/run-books';
import { buy, closed, MON, opened, priced, sell, TUE, termsWith } from '../core/small-fund';

// Funds of 1,000,000 in net assets, so that 1% is 10,000. Prices are 1 and nothing bears interest.

const TERM = { interestRate: '0', dayCount: 'ACT/365', interestFrom: '2025-01-02', maturity: '2030-01-02' };
const BOND = { ...TERM, couponsPerYear: 1, faceValue: '1' };
const FUTURE = { multiplier: '1', maturity: '2025-12-19', marginRate: '0.1' };
const LOAN = { ...TERM, maturity: '2025-12-01' };
const ECONOMICS = {
  bond: BOND,
  abs: BOND,
  warrant: { maturity: '2025-12-19' },
  'index-future': FUTURE,
  'treasury-future': FUTURE,
  option: { ...FUTURE, strike: '10', delivery: 'cash' },
  'fx-forward': { underlying: 'USD', strike: '1', maturity: '2025-12-19', delivery: 'cash' },
  deposit: LOAN,
  repo: LOAN,
  'reverse-repo': LOAN,
  borrowing: LOAN,
};

let serial = 0;
export const defined = (security, kind = 'share', more = {}) => ({
  id: `defined ${String(++serial).padStart(6, '0')}`,
  type: 'instrument.defined',
  fund: 'F1',
  date: MON,
  security,
  kind,
  currency: 'CNY',
  issuer: `${security} Ltd`,
  tags: [],
  ...ECONOMICS[kind],
  ...more,
});

/** Takes on `holdings`, each `[security, quantity, kind, reference data]`, with the rest of the million in the bank. */
export function holding(holdings, more = {}) {
  const worth = ([, quantity, kind = 'share']) => (/future|forward/.test(kind) ? 0n : decimal(String(quantity)));
  const cash = [{ account: 'bank', balance: money(decimal('1000000') - sum(holdings, worth)) }];
  const positions = holdings.map(([security, quantity, kind]) => ({
    security,
    quantity: String(quantity),
    cost: kind === 'fx-forward' ? '0' : money(multiply(decimal(String(quantity)), decimal('1'))),
    price: '1',
    value: money(worth([security, quantity, kind])),
  }));
  const described = holdings.filter(([, , kind]) => kind !== null);
  return [
    ...described.map(([security, , kind, data]) => defined(security, kind, data)),
    opened({ cash, positions, ...more }),
  ];
}

/** A trade at 1, and a close to value it at. Below zero it is a sale. */
export const traded = (security, quantity, more = {}) => [
  (quantity < 0 ? sell : buy)(`T${++serial}`, Math.abs(quantity), '1', { security, settleDate: '2025-12-31', ...more }),
  priced({ [security]: '1' }, { date: more.date ?? TUE }),
];

export const limitOf = (preset, id) => PRESET_LIMITS[preset].limits.find((limit) => limit.id === id);

/** Keeps a real book from the events, and watches it as `replay` does. */
export async function watched(limits, events, { until = TUE, terms = {} } = {}) {
  const rules = rulesFor(termsWith({ limits: [limits].flat(), ...terms }));
  const book = await loadBook([...events, closed(until)], rules);
  const watch = new ReplayedLimits(rules);
  for await (const day of book.days()) watch.take({ custodian: day });
  const fault = book.refusals[0] ?? book.stopped;
  if (fault) throw new Error(fault.reason);
  const { days, breaches } = watch.outcome();
  return { days, breaches, result: days.at(-1).results[0], verdicts: days.map(({ results }) => results[0].verdict) };
}
