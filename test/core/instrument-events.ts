import { decimal, money } from '../../shared/accounting/decimal/decimal';
import { event, keepBook, MON, opened, termsWith } from './small-fund';

// Builders for the small fund's instruments, currencies and units. Pass `fund: undefined` for an event of every fund.

/** Reference data, known since before any take-on unless `date` says otherwise. */
export const defined = (security, kind, more = {}) =>
  event('instrument.defined', { date: '2015-01-05', security, kind, currency: 'CNY', ...more });

/** 3.65% a year on 100 is 0.01 a day for each unit. The coupon falls on 1 September. */
export const bond = (more = {}) =>
  defined('BOND', 'bond', {
    interestRate: '0.0365',
    couponsPerYear: 1,
    dayCount: 'ACT/365',
    interestFrom: '2023-09-01',
    maturity: '2028-09-01',
    ...more,
  });

/** A deposit, repo or borrowing named LOAN: 3.6% on ACT/360 is 10.00 a day on 100,000, from Tuesday to Friday. */
export const loan = (kind, more = {}) =>
  defined('LOAN', kind, {
    interestRate: '0.036',
    dayCount: 'ACT/360',
    interestFrom: '2025-03-04',
    maturity: '2025-03-07',
    ...more,
  });

export const future = (more = {}) =>
  defined('IF', 'index-future', { multiplier: '300', maturity: '2025-03-21', ...more });

export const option = (more = {}) =>
  defined('OPT', 'option', { multiplier: '100', strike: '4000', maturity: '2025-03-21', delivery: 'cash', ...more });

export const forward = (more = {}) =>
  defined('FWD', 'fx-forward', {
    underlying: 'USD',
    strike: '7.20',
    maturity: '2025-03-21',
    delivery: 'physical',
    ...more,
  });

const dealing =
  (side) =>
  (security, quantity, price, more = {}) => {
    const trade = event('trade.executed', { security, side, quantity: String(quantity), price, fees: '0.00' });
    return { ...trade, ref: `${side}-${security}`, settleDate: more.date ?? trade.date, ...more };
  };
/** A trade in any security, which settles on its own date unless `settleDate` says otherwise. */
export const bought = dealing('buy');
export const sold = dealing('sell');

export const rated = (rates, more = {}) => event('rates.published', { rates, ...more });
export const announced = (kind, perShare, more = {}) =>
  event('action.announced', { security: 'AAA', kind, perShare, ...more });
export const expensed = (ref, amount, more = {}) =>
  event('expense.accrued', { ref, kind: 'expense', name: 'audit', amount, ...more });
export const proposed = (ref, perUnit, more = {}) =>
  event('distribution.proposed', { ref, class: 'A', perUnit, ...more });
export const declared = (ref, perUnit, amount, more = {}) =>
  event('distribution.declared', { ref, class: 'A', perUnit, amount, payDate: '2025-03-06', ...more });
export const pocketed = (ref, more = {}) => event('pocket.opened', { ref, pocket: 'P1', security: 'AAA', ...more });
export const pocketPaid = (ref, amount, more = {}) =>
  event('pocket.paid', { ref, pocket: 'P1', amount, settleDate: '2025-03-07', ...more });

/** A take-on of 1,000,000.00 in the bank and nothing else. */
export const openedInCash = (date = MON, more = {}) =>
  opened({ date, cash: [{ account: 'bank', balance: '1000000.00' }], positions: [], ...more });

/** A take-on of one holding that adds `value` to net assets, with the rest of 1,000,000.00 in the bank. */
export const openedWith = (security, quantity, cost, price, value, more = {}) =>
  opened({
    cash: [{ account: 'bank', balance: money(decimal('1000000') - decimal(value)) }],
    positions: [{ security, quantity: String(quantity), cost, price, value }],
    ...more,
  });

/** Terms under which the account `usd` is in dollars. */
export const DOLLAR_ACCOUNT = { cashAccounts: [{ account: 'usd', code: '1002', currency: 'USD' }] };

/** The trial balance as `{ '1102 cost': '80000.00' }`. A foreign sub-account's name ends with its currency. */
export const balancesOf = ({ accounts }) =>
  Object.fromEntries(
    accounts.map(({ code, detail, currency, balance }) => [
      [code, detail, currency].filter(Boolean).join(' '),
      balance,
    ]),
  );

/**
 * Keeps one book up to `until`, and gives each day by its date, in the words that a test's working uses. `profit` is
 * the net assets over the opening 1,000,000.00. `terms` may be a list of versions. A refusal or a wait throws.
 */
export async function ledgerOf(events, until, terms = {}) {
  const { days, refusals, stopped } = await keepBook(events, { until, terms: [terms].flat().map(termsWith) });
  const fault = refusals[0] ?? stopped;
  if (fault) throw new Error(fault.reason);
  return Object.fromEntries(
    days.map((day) => [
      day.date,
      {
        ...day.state,
        day,
        profit: money(decimal(day.state.netAssets) - decimal('1000000')),
        accounts: balancesOf(day.state),
        held: Object.fromEntries(day.state.positions.map((position) => [position.security, position])),
        owed: day.state.dues.map(({ kind, settleDate, amount, currency }) =>
          [kind, settleDate, amount, currency].filter(Boolean).join(' '),
        ),
        flags: day.flags.map(({ code, subject, value }) => `${code} ${subject} ${value}`),
      },
    ]),
  );
}
