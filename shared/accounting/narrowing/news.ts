import type { BookFlag } from '../../../contracts/books/closed-day';
import { eventsOfType } from '../events/precedence';
import { type EventFilter, type EventSet, standing } from '../feed/feed';
import { latestPrices } from '../market/closes';
import { latestDefinitions } from '../market/definitions';
import { MarketEvents } from '../market/market-events';

/** The events without a fund that fall in one valuation day. */
export interface MarketNews {
  events: MarketEvents;
  flags: BookFlag[];
  /** The securities on which these events contradict each other. Every fund's day is flagged for them. */
  disputed: string[];
}

export async function newsIn(market: EventSet, window: EventFilter): Promise<MarketNews> {
  const { events, flags } = await standing(market, window);
  const disputes = [
    ...latestDefinitions([], eventsOfType(events, 'instrument.defined')).flags,
    ...latestPrices([], eventsOfType(events, 'prices.published')).flags,
  ];
  return { events: new MarketEvents(events), flags, disputed: disputes.map(({ subject }) => subject) };
}
