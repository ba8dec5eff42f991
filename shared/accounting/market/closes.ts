import type { BookFlag, Close, Definition } from '../../../contracts/books/closed-day';
import type { PricesPublished } from '../../../contracts/events/events';
import type { Terms } from '../../../contracts/terms/terms';
import { groupBy, indexBy, orderBy } from '../../base/collections';
import { respell } from '../decimal/decimal';
import { moduleOf } from '../instruments/modules';

const keyOf = ({ security, source }: Pick<Close, 'security' | 'source'>): string =>
  source ? `${security}\n${source}` : security;

export const inPriceOrder = orderBy(keyOf);

/** The latest price of each security from each source. `published` is in rising order of precedence. */
export function latestPrices(before: readonly Close[], published: readonly PricesPublished[]) {
  const latest = indexBy(before, keyOf);
  const flags = new Map<string, BookFlag>();
  for (const { id, date, fund, prices, source, until } of published) {
    const market = fund === undefined;
    for (const [security, text] of Object.entries(prices)) {
      const close: Close = { security, price: respell(text, 2), date, event: id, market };
      if (source) Object.assign(close, { source, until });
      const key = keyOf(close);
      const rival = latest.get(key);
      if (rival?.date !== date || rival.market !== market) flags.delete(key);
      else if (rival.price !== close.price || flags.has(key)) {
        flags.set(key, { code: 'contradiction', subject: security, value: id });
      }
      latest.set(key, close);
    }
  }
  return { prices: [...latest.values()], flags: [...flags.values()] };
}

interface PricingDay {
  /** The last trading day up to the day valued, so that a price agreed for a Friday holds on an extra day after it. */
  pricedOn: string;
  definitions: ReadonlyMap<string, Definition>;
  terms: Terms;
}

/**
 * Picks each security's price in force: an agreed one, else the latest from a source that its kind is valued at. On one
 * day the fund's own wins, then the better source. A price with no source counts as from the best one.
 */
export function choosePrices(prices: readonly Close[], { pricedOn, definitions, terms }: PricingDay) {
  const closes: Close[] = [];
  const otherPrices: Close[] = [];
  const current = prices.filter(({ source, date, until = date }) => source !== 'agreed' || until >= pricedOn);
  for (const [security, offered] of groupBy(current, (close) => close.security)) {
    const definition = definitions.get(security);
    const module = definition && moduleOf(definition.kind);
    const sources = definition && module?.sources(definition, terms);
    const rank = ({ source }: Close) => (source ? (sources?.indexOf(source) ?? 0) : 0);
    const usable = (close: Close) => (close.source ? rank(close) >= 0 : !module?.atPar);
    const best =
      offered.find(({ source }) => source === 'agreed') ??
      offered
        .filter(usable)
        .sort(
          orderBy(
            ({ date }) => date,
            ({ market }) => (market ? '0' : '1'),
            (close) => String(9 - rank(close)),
            ({ event }) => event,
          ),
        )
        .at(-1);
    for (const close of offered) (close === best ? closes : otherPrices).push(close);
  }
  return { closes: closes.sort(orderBy(({ security }) => security)), otherPrices };
}
