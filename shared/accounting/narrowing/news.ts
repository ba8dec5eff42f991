import type { BookFlag } from '../../../contracts/books/closed-day';
import { eventsOfType } from '../events/precedence';
import { type EventFilter, type EventSet, standing } from '../feed/feed';
import { latestPrices } from '../market/closes';
import { latestDefinitions } from '../market/definitions';
import { MarketEvents } from '../market/market-events';

/** The events without a fund that join one day. */
export interface MarketNews {
  events: MarketEvents;
  flags: BookFlag[];
  /** The securities that they contradict each other on, which flags the day of every fund. */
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
