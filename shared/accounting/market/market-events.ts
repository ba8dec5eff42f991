import type { BookEvent, InstrumentDefined, PricesPublished } from '../../../contracts/events/events';
import type { Instrument } from '../../../contracts/events/instruments';
import { append } from '../../base/collections';

/** The securities whose prices or reference data can bear on this one. */
export const linkedSecurities = ({ pricedAs, mainListing, underlying }: Instrument): string[] =>
  [pricedAs, mainListing, underlying].flatMap((security) => security ?? []);

export function securitiesNamedIn(event: BookEvent): string[] {
  switch (event.type) {
    case 'fund.opened':
    case 'day.stated':
      return event.positions.map(({ security }) => security);
    case 'prices.published':
      return Object.keys(event.prices);
    case 'instrument.defined':
      return [event.security, ...linkedSecurities(event)];
    case 'action.announced':
      return event.into ? [event.security, event.into] : [event.security];
    case 'trade.executed':
    case 'pocket.opened':
      return [event.security];
    case 'settlement.completed':
    case 'cash.moved':
    case 'units.confirmed':
    case 'expense.accrued':
    case 'distribution.proposed':
    case 'distribution.declared':
    case 'pocket.paid':
    case 'rates.published':
    case 'day.closed':
    case 'event.cancelled':
      // A sender may add a field of this name to any event, with any value.
      return 'security' in event && typeof event.security === 'string' ? [event.security] : [];
  }
}

/** Adds to `securities` all that can be reached from them. */
export function addLinked(securities: Set<string>, linked: (security: string) => Iterable<string>): Set<string> {
  // A set's iterator also visits what is added on the way.
  for (const security of securities) for (const other of linked(security)) securities.add(other);
  return securities;
}

/** Events without a fund, filed by security, so that a fund pays only for the securities that it uses. */
export class MarketEvents {
  /** Rates, corporate actions and whatever else is neither a price nor reference data. */
  readonly others: BookEvent[] = [];
  readonly bySecurity = new Map<string, (PricesPublished | InstrumentDefined)[]>();
  private readonly links = new Map<string, string[]>();

  constructor(readonly events: readonly BookEvent[]) {
    for (const event of events) {
      if (event.type === 'prices.published') {
        for (const security of Object.keys(event.prices)) append(this.bySecurity, security, event);
      } else if (event.type === 'instrument.defined') {
        append(this.bySecurity, event.security, event);
        for (const other of linkedSecurities(event)) append(this.links, event.security, other);
      } else {
        this.others.push(event);
        if (event.type === 'action.announced' && event.into) append(this.links, event.security, event.into);
      }
    }
  }

  linkedTo(security: string): readonly string[] {
    return this.links.get(security) ?? [];
  }

  /** The prices and reference data of some securities. */
  about(securities: Iterable<string>): BookEvent[] {
    const defined: BookEvent[] = [];
    const priced = new Map<PricesPublished, string[]>();
    for (const security of securities) {
      for (const event of this.bySecurity.get(security) ?? []) {
        if (event.type === 'prices.published') append(priced, event, security);
        else defined.push(event);
      }
    }
    return defined.concat([...priced].map(([event, wanted]) => withPricesOf(event, wanted)));
  }
}

export const withPricesOf = (event: PricesPublished, securities: readonly string[]): PricesPublished => ({
  ...event,
  prices: Object.fromEntries(securities.map((security) => [security, event.prices[security] as string])),
});
