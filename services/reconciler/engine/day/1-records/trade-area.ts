import type { TradeRecord } from '../../../../../contracts/books/records';
import { bothSides } from '../../../../../contracts/primitives';
import { PASSES } from '../../../../../contracts/reports/report';
import { tradeTableOf } from '../../../../../shared/accounting/trade-columns/day-records';
import { siftTrades, unsifted } from '../../../../../shared/accounting/trade-columns/sieve';
import { matchAlike, weightOfCounts, withInterest } from '../../matching/alike';
import type { StoredMatches } from '../../matching/stored-matches';
import { matchTrades, TRADES } from '../../matching/trades';
import type { DayContext } from '../context/day-context';
import { postingRulesOf, tradeMoves } from '../context/moves';
import { type AreaResult, reconcileRecords } from './record-area';

export type TradeResult = AreaResult<TradeRecord> & { sifted: () => StoredMatches['sifted'] };

/** Matches the day's trades: first those that leave no doubt, then the rest with those carried over. */
export function reconcileTrades(context: DayContext): TradeResult {
  const { carry, days, terms, decisions } = context;
  const tables = bothSides((side) => tradeTableOf(days[side].records));
  const carriedRefs = carry.trades.flatMap(({ manager, custodian }) =>
    [...manager, ...custodian].map(({ ref }) => ref),
  );
  // People's decisions come before every pass, and can be about any trade.
  const { matches, left } = decisions.some(({ area }) => area === TRADES.area)
    ? unsifted(tables)
    : siftTrades(tables, carriedRefs, { labels: TRADES.labels, weightOfCounts, withInterest, matchAlike });
  const result = reconcileRecords(context, carry.trades, (side) => left[side], {
    kind: TRADES,
    movesOf: (trade) => tradeMoves(trade, postingRulesOf(context)),
    matchedUnlike: matches.differingIn(TRADES.descriptive ?? []),
    match: (items) => matchTrades(items, carry.date, terms.tolerances?.trade),
  });
  for (const pass of PASSES) result.counts.set(pass, (result.counts.get(pass) ?? 0) + matches.countOf(pass));
  return { ...result, sifted: () => matches.toStored() };
}
