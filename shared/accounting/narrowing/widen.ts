import type { BookState } from '../../../contracts/books/closed-day';
import { orderBy } from '../../base/collections';
import { marketOn, orNone } from '../market/market';
import type { MarketDay } from '../market/market-day';
import { addLinked } from '../market/market-events';
import type { Rules } from '../terms/rules';
import { listedIn } from './narrow';

const joined = <T extends { security: string }>(own: T[] = [], others: T[] = []): T[] =>
  own.concat(others).sort(orderBy(({ security }) => security));

function leftOut(state: BookState, market: MarketDay, wanted?: Iterable<string>): string[] {
  const listed = listedIn(state);
  const securities = wanted ? addLinked(new Set(wanted), (each) => market.linkedTo(each)) : market.bySecurity.keys();
  return [...securities].filter((security) => !listed.has(security) && market.bySecurity.has(security));
}

/** Adds the market's prices and reference data to a stored state, for the `wanted` securities or else for all. */
export function widen(state: BookState, market: MarketDay, rules: Rules, wanted?: Iterable<string>): BookState {
  const events = market.about(leftOut(state, market, wanted));
  if (events.length === 0 || !rules.terms.covers(state.date)) return state;
  const more = marketOn(state.date, { closes: [] }, events, rules).carried([]);
  return {
    ...state,
    closes: joined(state.closes, more.closes),
    otherPrices: orNone(joined(state.otherPrices, more.otherPrices)),
    instruments: orNone(joined(state.instruments, more.instruments)),
  };
}

/** Adds reference data alone, which is much quicker. `widen` will not add prices for those securities afterwards. */
export function widenDefinitions(state: BookState, market: MarketDay, wanted?: Iterable<string>): BookState {
  const more = leftOut(state, market, wanted).flatMap((security) => market.definitions.get(security) ?? []);
  return more.length === 0 ? state : { ...state, instruments: joined(state.instruments, more) };
}
