import type { BookFlag } from '../../../contracts/books/closed-day';
import type { BookEvent } from '../../../contracts/events/events';
import type { TradeRows } from '../trade-columns/trade-lines';
import type { Corrections } from './corrections';

export interface EventFilter {
  /** Exclusive. */
  after?: string;
  /** Inclusive. */
  through?: string;
  type?: BookEvent['type'];
}

export interface Selection {
  events: BookEvent[];
  /** The trades that came by the fast path, and so are not among `events`. */
  trades: TradeRows;
  /** Enough to work out which of these events and trades are void. */
  corrections: Corrections;
}

/** One set of ids in one book: a fund's events, or the events without a fund. */
export interface EventSet {
  select(filter: EventFilter): Promise<Selection>;
  /** How many distinct events have this date, voided ones included. */
  countOn(date: string): Promise<number>;
  /** Those of `ids` that have not arrived. */
  lacks(ids: readonly string[]): Promise<string[]>;
}

/** The events that one book has for one fund, whether they are in a file or a database. */
export interface Feed {
  own: EventSet;
  market: EventSet;
  /** Selects only the market events in a window that bear on the fund. Without it, all of `market` is read. */
  marketFor?(window: EventFilter, own: OwnEvents): Promise<Standing>;
}

interface Standing {
  events: BookEvent[];
  flags: BookFlag[];
}

export interface OwnEvents {
  events: readonly BookEvent[];
  trades?: TradeRows;
}

export const marketFor = (feed: Feed, window: EventFilter, own: OwnEvents): Promise<Standing> =>
  feed.marketFor?.(window, own) ?? standing(feed.market, window);

/**
 * The events that stand, which is those that no correction voids. Fast-path trades are returned apart, and rival
 * corrections are flagged.
 */
export async function standingApart(set: EventSet, filter: EventFilter): Promise<Standing & { trades: TradeRows }> {
  const { events, trades, corrections } = await set.select(filter);
  if (corrections.voided.size === 0) return { events, trades, flags: [] };
  const flags = new Map<string, BookFlag>();
  for (const { id } of events) {
    const rivalry = corrections.rivalries.get(id);
    if (rivalry) flags.set(rivalry.target, { code: 'contradiction', subject: rivalry.target, value: rivalry.winner });
  }
  const { voided } = corrections;
  return {
    events: events.filter(({ id }) => !voided.has(id)),
    trades: trades.without(voided),
    flags: [...flags.values()],
  };
}

/** The same, with every trade among the events. */
export async function standing(set: EventSet, filter: EventFilter): Promise<Standing> {
  const { events, trades, flags } = await standingApart(set, filter);
  return { events: events.concat(trades.events()), flags };
}
