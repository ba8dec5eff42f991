import type { ShownClass, ShownRate, TrialBalance, ValuedPosition } from '../../../contracts/books/book-views';
import { CHART } from '../../../contracts/books/chart';
import type { BookState, ClassValue, Position } from '../../../contracts/books/closed-day';
import type { Terms } from '../../../contracts/terms/terms';
import { groupBy, must } from '../../base/collections';
import { type Decimal, decimal, format, money, sum } from '../decimal/decimal';
import { Catalogue } from '../instruments/catalogue';
import { draftDefinition } from '../instruments/drafts';
import { carryingValue } from '../instruments/modules';
import { Rates } from '../market/rates';
import { totalAssetsOf } from './sides';
import { namedBalances } from './sub-accounts';

const columns = (balance: Decimal) => ({
  debit: money(balance > 0n ? balance : 0n),
  credit: money(balance < 0n ? -balance : 0n),
});

export function trialBalanceOf(state: BookState): TrialBalance {
  const accounts = [...groupBy(namedBalances(state), ({ code }) => code)].map(([code, parts]) => {
    const { en, zh } = must(CHART.get(code), `account ${code} of the chart`);
    const details = (parts.some(({ detail, currency }) => detail || currency) ? parts : []).map(
      ({ code: _, balance, ...part }) => ({ ...part, ...columns(decimal(balance)) }),
    );
    return { code, name: en, nameZh: zh, ...columns(sum(parts, ({ balance }) => decimal(balance))), details };
  });
  const total = (column: 'debit' | 'credit') => money(sum(accounts, (account) => decimal(account[column])));
  return { accounts, debit: total('debit'), credit: total('credit') };
}

export function totalsOf(state: BookState) {
  const assets = totalAssetsOf(state);
  return {
    totalAssets: money(assets),
    totalLiabilities: money(assets - decimal(state.netAssets)),
    marketValue: money(sum(state.positions, carryingValue)),
  };
}

/** A position as it is reported. Without reference data, its kind is the one that its valuation table gives it. */
export const withStatedKind = (position: Position): Position =>
  position.inTable?.kind && !position.kind ? { ...position, kind: position.inTable.kind } : position;

/** Each position with its reference data, and the price that values it, which may be another security's. */
export function valuedPositions(state: BookState, terms: Terms): ValuedPosition[] {
  const catalogue = new Catalogue(state, terms);
  return state.positions.map((position) => ({
    ...withStatedKind(position),
    gain: money(decimal(position.marketValue) - decimal(position.cost)),
    carryingValue: money(carryingValue(position)),
    close: catalogue.subject(position.security).close,
    instrument: catalogue.definitions.get(position.security) ?? draftDefinition(position, state.date, terms.currency),
  }));
}

export function withCumulativeNav(value: ClassValue): ShownClass {
  const { unitNav, distributed = '0' } = value;
  const { cumulativeNav = format(decimal(unitNav) + decimal(distributed), unitNav.split('.')[1]?.length) } = value;
  return { ...value, cumulativeNav };
}

/** A rate that is crossed through the dollar is left unset while the dollar has no quote. */
export function ratesOf({ rates = [] }: BookState): ShownRate[] {
  const known = new Rates(rates);
  const isWhole = (currency: string) => known.legsOf(currency).every((leg) => known.quotes.has(leg));
  return rates.map((quote) => ({
    ...quote,
    rate: isWhole(quote.currency) ? format(known.of(quote.currency), 2) : undefined,
  }));
}
