import type { Entitlement, Position } from '../../../../contracts/books/closed-day';
import type { TradeRecord } from '../../../../contracts/books/records';
import { groupBy, indexBy } from '../../../base/collections';
import { ACCOUNT } from '../../chart/accounts';
import { type Decimal, decimal, money, mulDiv } from '../../decimal/decimal';
import { moduleOf } from '../../instruments/modules';
import type { Market } from '../../market/market';
import { credit, debit, type Entry } from '../ledger';
import { holdingOf, turnoverOf } from '../position';

interface HistoricDay {
  closingEvent: string;
  trades: readonly TradeRecord[];
  entitlements: readonly Entitlement[];
  /** `realiseExchangeGains` sets `historicCost` on these. */
  positions: Position[];
  market: Market;
}

/**
 * Realises exchange gains on foreign shares as they are sold. Until then, the effect of the rate on their cost is a
 * change in fair value, which is not distributable.
 */
export function realiseExchangeGains(before: readonly Position[], day: HistoricDay): Entry[] {
  const carried = new Map<string, { cost: Decimal; gain: Decimal }>();
  for (const position of before) {
    const { security, kind, local, cost, historicCost = cost } = position;
    if (!local || moduleOf(kind).monetary) continue;
    const unlocked = day.entitlements.some((each) => each.kind === 'unlock' && each.security === security);
    const heldAs = (unlocked && day.market.catalogue.subject(security).instrument.pricedAs) || security;
    const { cost: earlier = 0n, gain = 0n } = carried.get(heldAs) ?? {};
    const today = day.market.rates.convert(decimal(local.cost), local.currency);
    carried.set(heldAs, { cost: earlier + decimal(local.cost), gain: gain + today - decimal(historicCost) });
  }
  if (carried.size === 0) return [];

  const held = indexBy(day.positions, ({ security }) => security);
  const traded = groupBy(day.trades, ({ security }) => security);
  return [...carried].map(([security, { cost, gain }]) => {
    const position = held.get(security);
    const { buy, sell } = turnoverOf(traded.get(security) ?? []);
    const pooled = cost < 0n ? cost - sell.cost : cost + buy.cost;
    const left = holdingOf(position).cost;
    const kept = pooled === 0n || left < 0n !== pooled < 0n ? 0n : mulDiv(gain, left, pooled);
    if (position && kept !== 0n) position.historicCost = money(decimal(position.cost) - kept);
    const postings = [debit(ACCOUNT.fairValueGains, gain - kept), credit(ACCOUNT.investmentIncome, gain - kept)];
    return { kind: 'exchange', event: day.closingEvent, subject: security, postings };
  });
}
