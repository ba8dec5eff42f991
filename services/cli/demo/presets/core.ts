import type { Instrument } from '../../../../contracts/events/instruments';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { type Decimal, decimal, integer, multiply, sum } from '../../../../shared/accounting/decimal/decimal';
import { addTo, must } from '../../../../shared/base/collections';
import { basisPoints, lotsFor } from '../model/amounts';
import { fillsOf, recordOrder } from '../plain/trading';
import { bondLag, DEALER, inventBond } from './bonds';
import { inventShare } from './equities';
import type { Scenario } from './scenario';

/** The share of net assets in the core kind, in basis points. Every preset's limits leave room on both sides of it. */
export const CORE_POINTS = 8700;

/** Shares, or bonds that outlast the run. */
export function inventCore(scenario: Scenario, index: number): Instrument {
  const { profile, settings, random, day } = scenario;
  if (profile.core === 'share') return inventShare(scenario);
  const currency = must(profile.currencies[index % profile.currencies.length], 'a currency');
  return inventBond(scenario, { currency, maturity: addDays(day.date, 2 * settings.days + random.between(400, 2500)) });
}

/** The day's orders. They keep the core at its weight, and no holding far above the others. */
export function tradeCore(scenario: Scenario): void {
  const { core, market, random, settings, profile } = scenario;
  const kinds = profile.core === 'share' ? ['share', 'depositary-receipt'] : ['bond'];
  scenario.every(1, 0, () => {
    const { day } = scenario;
    const inCore = day.before.positions.filter(({ kind = '' }) => kinds.includes(kind));
    let spare = scenario.budget(CORE_POINTS) - sum(inCore, ({ marketValue }) => decimal(marketValue));
    const even = scenario.budget(CORE_POINTS) / BigInt(core.length);
    const typical = scenario.budget(10_000) / BigInt(Math.max(settings.orders * 100, core.length * 40));
    const held = new Map(inCore.map(({ security, quantity }) => [security, decimal(quantity)]));

    for (let count = 0; count < settings.orders; count++) {
      const instrument = random.pick(core);
      const { security, currency } = instrument;
      const price = market.priceOf(security);
      const worth = (quantity: Decimal) => multiply(multiply(quantity, price), market.rateOf(currency));
      const fills = fillsOf(random, lotsFor(typical / 3n, worth(integer(1))), price);
      const quantity = sum(fills, ({ shares }) => integer(shares));
      const holding = held.get(security) ?? 0n;
      const heavy = worth(holding) > basisPoints(even, 13_000);
      const sells = quantity * 2n < holding && (heavy || random.between(1, 8) <= (spare < 0n ? 7 : 1));
      const side = sells ? 'sell' : 'buy';
      addTo(held, security, sells ? -quantity : quantity);
      spare += worth(sells ? quantity : -quantity);
      if (profile.core === 'bond') {
        scenario.trade(instrument, {
          side,
          quantity,
          price,
          lag: bondLag(instrument, scenario),
          costs: 1,
          counterparty: DEALER,
        });
      } else {
        const order = { security, side, fills, broker: scenario.brokerFor(worth(quantity)) } as const;
        recordOrder(day, order, random.oneIn(fills.length === 1 ? 2 : 4));
      }
    }
  });
}
