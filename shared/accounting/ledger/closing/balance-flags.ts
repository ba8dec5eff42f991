import type { BookFlag, BookState, ClosedDay } from '../../../../contracts/books/closed-day';
import type { Terms } from '../../../../contracts/terms/terms';
import { sortedUnion } from '../../../base/collections';
import { ACCOUNT } from '../../chart/accounts';
import { abs, decimal, money, reachesShare, sum, withinShare } from '../../decimal/decimal';
import { carryingValue } from '../../instruments/modules';
import type { Market } from '../../market/market';
import { Rates } from '../../market/rates';

/**
 * How far the two legs of a currency exchange may differ, as a share of their sum. It allows a rate about 5% off the
 * central rate, which is more than any bank's spread.
 */
const WIDEST_SPREAD = decimal('0.025');

/** The foreign currencies whose quotes a day's figures depend on. */
export function currenciesUsed({
  state,
  records,
  entitlements = [],
}: Pick<ClosedDay, 'state' | 'records' | 'entitlements'>) {
  const rates = new Rates(state.rates);
  if (rates.quotes.size === 0) return [];
  const users: { currency?: string }[][] = [
    state.accounts,
    state.classes,
    records.trades,
    records.movements,
    records.expenses,
    ...entitlements.map(({ amounts }) => amounts),
    state.positions.flatMap(({ local }) => local ?? []),
  ];
  const used = new Set(users.flat().flatMap(({ currency }) => currency ?? []));
  return sortedUnion([...used].flatMap((currency) => rates.legsOf(currency))).filter((each) => rates.quotes.has(each));
}

/** Flags what looks wrong in the closed balances. `found` holds the flags already raised on holdings. */
export function* balanceFlags(
  day: Pick<ClosedDay, 'state' | 'records' | 'entitlements'>,
  previous: BookState,
  found: readonly BookFlag[],
  { rates, pricedOn }: Market,
  terms: Terms,
): Generator<BookFlag> {
  const { cash, classes, positions } = day.state;
  for (const { account, balance } of cash) {
    if (decimal(balance) < 0n) yield { code: 'overdraft', subject: account, value: balance };
  }
  for (const value of classes) {
    if (decimal(value.units) < 0n) yield { code: 'over-redemption', subject: value.class, value: value.units };
  }
  for (const subject of currenciesUsed(day)) {
    const date = rates.quotes.get(subject)?.date ?? '';
    if (date < pricedOn && subject !== terms.currency) yield { code: 'stale-rate', subject, value: date };
  }

  const legs = day.records.movements.flatMap(({ purpose, amount, currency }) =>
    purpose === 'exchange' ? rates.convert(decimal(amount), currency) : [],
  );
  const left = sum(legs, (leg) => leg);
  if (!withinShare(left, WIDEST_SPREAD, sum(legs, abs))) {
    yield { code: 'one-leg-exchange', subject: ACCOUNT.exchangeGains, value: money(left) };
  }

  yield* brokerFlags(day);

  const required = sum(positions, ({ margin = '0' }) => decimal(margin));
  const lodged = sum(cash, ({ code, balance, value = balance }) => (code === ACCOUNT.margin ? decimal(value) : 0n));
  if (required > 0n && required > lodged) {
    yield { code: 'margin-shortfall', subject: ACCOUNT.margin, value: money(required - lodged) };
  }

  const share = terms.valuation?.suspendAt;
  if (share === undefined) return;
  const unpriced = new Set(
    found.flatMap(({ code, subject }) => (code === 'stale-price' || code === 'missing-price' ? subject : [])),
  );
  const value = sum(positions, (held) => (unpriced.has(held.security) && !held.pocket ? abs(carryingValue(held)) : 0n));
  if (value > 0n && reachesShare(value, decimal(share), decimal(previous.netAssets))) {
    yield { code: 'suspension-threshold', subject: terms.fund, value: money(value) };
  }
}

/** Flags the rows of a broker's statement that went to suspense, or that paid for something that the book lacks. */
function* brokerFlags({ state, records }: Pick<ClosedDay, 'state' | 'records'>): Generator<BookFlag> {
  const stated = records.movements.filter(({ statedAs }) => statedAs);
  for (const { purpose, statedAs, ref, amount } of stated) {
    if (purpose === 'unclassified') yield { code: 'cash-unexplained', subject: `${statedAs}, ${ref}`, value: amount };
  }
  // A due with no date is cash that found nothing to pay.
  for (const { kind, currency, amount } of state.dues.filter(({ settleDate }) => !settleDate)) {
    const rows = stated.filter((movement) => movement.purpose === kind && movement.currency === currency);
    const subject = sortedUnion(rows.flatMap(({ statedAs }) => statedAs ?? [])).join('; ');
    if (subject) yield { code: 'cash-not-owed', subject, value: amount };
  }
}
