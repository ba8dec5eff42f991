import type { BookEvent } from '../../../contracts/events/events';
import { securitiesNamedIn } from '../market/market-events';
import { outstandingOn } from '../market/outstanding';
import { type Feed, marketFor, standing } from './feed';

/**
 * The events without a fund that a take-on rests on. The market forgets an instrument that has ended, but a fund may
 * still hold it, so the securities that the fund's `own` events name get every definition that they have had.
 */
export async function marketAtTakeOn(feed: Feed, through: string, own: readonly BookEvent[]): Promise<BookEvent[]> {
  const named = new Set(own.flatMap(securitiesNamedIn));
  const isOfNamed = (event: BookEvent) => event.type === 'instrument.defined' && named.has(event.security);
  const defined = (await standing(feed.market, { through, type: 'instrument.defined' })).events.filter(isOfNamed);
  const { events } = await marketFor(feed, { through }, { events: own.concat(defined) });
  return defined.concat(outstandingOn(through, events).filter((event) => !isOfNamed(event)));
}
