import type { BookEvent, RatesPublished } from '../../../contracts/events/events';
import { groupBy, indexBy } from '../../base/collections';
import { marketEventsIn } from '../events/precedence';
import { latestPrices } from './closes';
import { keptDefinitions, latestDefinitions, outlives } from './definitions';
import { withPricesOf } from './market-events';

/**
 * Reduces the events without a fund up to `date` to those still in force: the latest prices, reference data and rates.
 * The result for an earlier date can replace the events up to that date.
 */
export function outstandingOn(date: string, events: readonly BookEvent[]): BookEvent[] {
  const {
    'instrument.defined': defined,
    'prices.published': published,
    'rates.published': quoted,
    ...dropped
  } = marketEventsIn(events);
  dropped satisfies Record<string, never>;
  const { definitions, renewed } = latestDefinitions([], defined);
  const { kept, ended } = keptDefinitions(definitions.values(), new Set(), date);
  const inForce = new Set(kept.map(({ origin }) => origin.event));

  const prices = latestPrices([], published).prices.filter(
    (close) => outlives(close, renewed) && outlives(close, ended),
  );
  const byEvent = groupBy(prices, ({ event }) => event);
  return [
    ...defined.filter(({ id }) => inForce.has(id)),
    ...published.flatMap((event) => {
      const securities = byEvent.get(event.id)?.map(({ security }) => security);
      return securities ? withPricesOf(event, securities.sort()) : [];
    }),
    ...lastRates(quoted),
  ];
}

/** Which quote a fund uses depends on its terms, so all the events from each quote's last day are kept. */
function lastRates(published: readonly RatesPublished[]): RatesPublished[] {
  const quotesIn = ({ quote = '', rates = {}, perUsd = {}, date }: RatesPublished) =>
    [...Object.keys(rates).map((currency) => `${currency}/${quote}`), ...Object.keys(perUsd)].map((key) => ({
      key,
      date,
    }));
  const latest = indexBy(published.flatMap(quotesIn), ({ key }) => key);
  return published.filter((event) => quotesIn(event).some(({ key, date }) => latest.get(key)?.date === date));
}
