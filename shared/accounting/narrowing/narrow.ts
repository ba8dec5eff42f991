import type { BookState, ClosedDay } from '../../../contracts/books/closed-day';
import { append, sortedUnion } from '../../base/collections';
import type { EventFilter, Feed, OwnEvents } from '../feed/feed';
import { nextDay, type Step } from '../feed/next-day';
import { orNone } from '../market/market';
import type { MarketDay } from '../market/market-day';
import { addLinked, linkedSecurities, securitiesNamedIn } from '../market/market-events';
import type { Rules } from '../terms/rules';
import { tradeTableOf } from '../trade-columns/day-records';
import type { MarketNews } from './news';

// A stored state is narrow: it lists only the securities that its fund uses, or for which it has other data than the
// market. Prices and reference data for the rest are read from the market of that day, which is stored once.

export interface MarketHistory {
  on(date: string): Promise<MarketDay>;
  between(after: string, through: string): Promise<MarketNews>;
}

/** The securities that a state covers itself, so that the market is not asked about them. */
export function listedIn({ positions, closes, otherPrices = [], instruments = [], unknown = [] }: BookState) {
  const listed = new Set(unknown);
  for (const list of [positions, closes, otherPrices, instruments])
    for (const { security } of list) listed.add(security);
  return listed;
}

/**
 * `nextDay`, at a cost that does not grow with the market. `widen` turns its state into the one that `nextDay` gives.
 */
export async function nextNarrowDay(
  feed: Feed,
  history: MarketHistory,
  previous: BookState | undefined,
  rules: Rules,
): Promise<Step> {
  const listed = previous ? listedIn(previous) : new Set<string>();
  const used = new Set([...listed, ...(previous?.instruments?.flatMap(linkedSecurities) ?? [])]);
  const marketFor = async ({ after, through = '9999' }: EventFilter, own: OwnEvents) => {
    for (const security of own.events.flatMap(securitiesNamedIn)) used.add(security);
    for (const security of own.trades?.securities() ?? []) used.add(security);
    if (!after) {
      const market = await history.on(through);
      addLinked(used, (security) => market.linkedTo(security));
      return { events: market.about(used).concat(market.others), flags: [] };
    }
    const [before, { events, flags, disputed }] = [await history.on(after), await history.between(after, through)];
    for (const security of disputed) used.add(security);
    addLinked(used, (security) => [...before.linkedTo(security), ...events.linkedTo(security)]);
    const fresh = [...used].filter((security) => !listed.has(security));
    return { events: before.about(fresh).concat(events.about(used), events.others), flags };
  };
  const step = await nextDay({ ...feed, marketFor }, previous, rules);
  if (!step.day) return step;
  return { day: { ...step.day, state: narrowed(step.day, used, await history.on(step.day.date)) } };
}

/** The securities that the day's figures depend on. */
function securitiesOf({ state, records, entitlements = [] }: ClosedDay): Set<string> {
  const securities = new Set<string>();
  const { heads } = tradeTableOf(records);
  for (const list of [state.positions, heads, entitlements, entitlements.flatMap((each) => each.quantities)]) {
    for (const { security } of list) securities.add(security);
  }
  const links = new Map(state.instruments?.map((each) => [each.security, linkedSecurities(each)]));
  return addLinked(securities, (security) => links.get(security) ?? []);
}

function narrowed(day: ClosedDay, used: ReadonlySet<string>, market: MarketDay): BookState {
  const { state } = day;
  if (market.bySecurity.size === 0) return state;
  const needed = securitiesOf(day);
  const missed = [...needed].find((security) => !used.has(security));
  if (missed) throw new Error(`invariant broken: ${missed} was valued without the market's word on it`);
  const origins = new Map<string, { event: string; market: boolean }[]>();
  for (const close of [...state.closes, ...(state.otherPrices ?? [])]) append(origins, close.security, close);
  for (const { security, origin } of state.instruments ?? []) append(origins, security, origin);
  const isAsMarket = (security: string) => {
    const [ours = [], theirs = []] = [origins.get(security), market.bySecurity.get(security)];
    return ours.length === theirs.length && ours.every((it) => it.market && theirs.some(({ id }) => id === it.event));
  };
  const kept = new Set([...used].filter((security) => needed.has(security) || !isAsMarket(security)));
  const known = [...kept].filter((security) => market.bySecurity.has(security));
  const keep = <T extends { security: string }>(items: T[] = []) => items.filter(({ security }) => kept.has(security));
  return {
    ...state,
    closes: keep(state.closes),
    otherPrices: orNone(keep(state.otherPrices)),
    instruments: orNone(keep(state.instruments)),
    market: known.length < market.bySecurity.size ? market.digest : undefined,
    unknown: orNone(sortedUnion(known.filter((security) => !origins.has(security)))),
  };
}
