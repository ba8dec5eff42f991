import type { Definition } from '../../../contracts/books/closed-day';
import type { BookEvent } from '../../../contracts/events/events';
import { eventsOfType } from '../events/precedence';
import { latestDefinitions } from './definitions';
import { MarketEvents } from './market-events';

/** The whole market at the end of a day, as `outstandingOn` gives it. It is stored once, for all funds. */
export class MarketDay extends MarketEvents {
  private defined?: Map<string, Definition>;

  constructor(
    readonly digest: string,
    events: readonly BookEvent[],
  ) {
    super(events);
  }

  get definitions(): ReadonlyMap<string, Definition> {
    this.defined ??= latestDefinitions([], eventsOfType(this.events, 'instrument.defined')).definitions;
    return this.defined;
  }
}

export const NO_MARKET = new MarketDay('', []);
