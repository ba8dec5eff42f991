import type { BookFlag, BookState, Close, Position } from '../../../contracts/books/closed-day';
import type { BookEvent } from '../../../contracts/events/events';
import { orderBy } from '../../base/collections';
import { marketEventsIn } from '../events/precedence';
import { Catalogue } from '../instruments/catalogue';
import type { Span } from '../instruments/kinds/module';
import type { Rules } from '../terms/rules';
import { choosePrices, inPriceOrder, latestPrices } from './closes';
import { keptDefinitions, latestDefinitions, outlives } from './definitions';
import { latestRates, Rates } from './rates';

type MarketState = Pick<BookState, 'closes' | 'otherPrices' | 'instruments' | 'rates'>;

/** What a book knows of the world outside the fund on one day. */
export interface Market {
  catalogue: Catalogue;
  rates: Rates;
  /** The date that prices and rates are expected to have. On an extra valuation day it is the trading day before. */
  pricedOn: string;
  flags: BookFlag[];
  /** The part of the book's state that carries this to the next day. */
  carried(positions: readonly Position[]): MarketState;
}

export const spanOf = (after: string, through: string, { calendar }: Rules): Span => ({
  after,
  through,
  payDay: calendar.onOrAfter(through) ?? through,
});

/** A list that is empty is left out of a closed day, so a fund pays nothing for what it does not use. */
export const orNone = <T>(items: T[]): T[] | undefined => (items.length > 0 ? items : undefined);

/** The prices of a take-on or a valuation table, by security. One that stands at cost has none. */
export type StatedPrices = ReadonlyMap<string, Close | undefined>;

/**
 * Brings reference data, rates and prices up to `date`. `stated` prices override published ones for that day, but an
 * agreed price that has not expired applies again the next day.
 */
export function marketOn(
  date: string,
  before: MarketState & Partial<Pick<BookState, 'positions'>>,
  events: readonly BookEvent[],
  rules: Rules,
  stated: (catalogue: Catalogue) => StatedPrices = () => new Map(),
): Market {
  const terms = rules.terms.on(date);
  const {
    'instrument.defined': defined,
    'prices.published': published,
    'rates.published': quoted,
    ...unused
  } = marketEventsIn(events);
  unused satisfies Record<string, never>;
  const { calendar } = rules;
  const pricedOn = calendar.isTradingDay(date) === false ? (calendar.shift(date, -1) ?? date) : date;

  const { definitions, renewed, flags } = latestDefinitions(before.instruments ?? [], defined);
  for (const { security } of before.positions ?? []) renewed.delete(security);
  const instruments = [...definitions.values()];
  const rates = latestRates(before.rates ?? [], quoted, terms);
  const latest = latestPrices([...before.closes, ...(before.otherPrices ?? [])], published);
  const given = stated(new Catalogue({ instruments, closes: [] }, terms));
  const prices = [
    ...latest.prices.filter((close) => !given.has(close.security) && outlives(close, renewed)),
    ...[...given.values()].flatMap((close) => close ?? []),
  ];
  const { closes, otherPrices } = choosePrices(prices, { pricedOn, definitions, terms });
  otherPrices.push(...latest.prices.filter(({ security, until = '' }) => until > date && given.has(security)));

  return {
    catalogue: new Catalogue({ instruments, closes }, terms),
    rates: new Rates(rates.quotes),
    pricedOn,
    flags: [...flags, ...rates.flags, ...latest.flags],
    carried(positions) {
      const { kept, ended } = keptDefinitions(instruments, new Set(positions.map(({ security }) => security)), date);
      const live = ({ security }: Close) => !ended.has(security);
      // A price from after its instrument was forgotten is that of a security with no reference data.
      const late = ended.size > 0 ? prices.filter((close) => !live(close) && outlives(close, ended)) : [];
      const more = choosePrices(late, { pricedOn, definitions: new Map(), terms });
      return {
        closes: closes
          .filter(live)
          .concat(more.closes)
          .sort(orderBy(({ security }) => security)),
        otherPrices: orNone(otherPrices.filter(live).concat(more.otherPrices).sort(inPriceOrder)),
        instruments: orNone(kept),
        rates: orNone(rates.quotes),
      };
    },
  };
}
