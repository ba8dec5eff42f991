import type { Position } from '../../../contracts/books/closed-day';
import type { TradeRecord } from '../../../contracts/books/records';
import { type Decimal, decimal, format, money, mulDiv } from '../decimal/decimal';
import type { Holding, Subject, Worth } from '../instruments/kinds/module';
import type { Rates } from '../market/rates';

export type Dealing = Pick<TradeRecord, 'side' | 'quantity' | 'gross'>;

/** A position's quantity, and its cost in its own currency. */
export const holdingOf = (position?: Pick<Position, 'quantity' | 'cost' | 'local'>): Holding => ({
  quantity: decimal(position?.quantity ?? '0'),
  cost: decimal((position?.local ?? position)?.cost ?? '0'),
});

export function worthOf(position?: Position): Worth {
  const { marketValue = '0', interest = '0' } = position?.local ?? position ?? {};
  return { marketValue: decimal(marketValue), interest: decimal(interest) };
}

/** A day's buys and sales, each side summed. */
export function turnoverOf(trades: readonly Dealing[]): Record<Dealing['side'], Holding> {
  const sides = { buy: { quantity: 0n, cost: 0n }, sell: { quantity: 0n, cost: 0n } };
  for (const { side, quantity, gross } of trades) {
    sides[side].quantity += decimal(quantity);
    sides[side].cost += decimal(gross);
  }
  return sides;
}

/** Moves a holding through one day's trades in it, at the moving weighted average. Buys go in first. */
export function afterTrades(before: Holding, { buy, sell }: ReturnType<typeof turnoverOf>): Holding {
  const [held, cost] = [before.quantity + buy.quantity, before.cost + buy.cost];
  // With nothing held there is no average: an oversale is carried at its proceeds, and a covered one is written off.
  const costOfSales = held === 0n ? cost + sell.cost : mulDiv(cost, sell.quantity, held);
  return { quantity: held - sell.quantity, cost: cost - costOfSales };
}

const negated = ({ quantity, cost }: Holding): Holding => ({ quantity: -quantity, cost: -cost });

/** The same for what may be short. Trades that add to the holding go in first, and any past zero open a new one. */
export function afterTradesEitherWay(before: Holding, { buy, sell }: ReturnType<typeof turnoverOf>): Holding {
  if (before.quantity < 0n || (before.quantity === 0n && sell.quantity > buy.quantity)) {
    return negated(afterTradesEitherWay(negated(before), { buy: sell, sell: buy }));
  }
  const left = before.quantity + buy.quantity - sell.quantity;
  if (left >= 0n) return afterTrades(before, { buy, sell });
  return { quantity: left, cost: mulDiv(sell.cost, left, sell.quantity) };
}

export function positionOf(subject: Subject, { quantity, cost }: Holding, worth: Worth, rates: Rates): Position {
  const { instrument, module, currency, event } = subject;
  const figures = (convert: (amount: Decimal) => Decimal) => ({
    cost: money(convert(cost)),
    marketValue: money(convert(worth.marketValue)),
    ...(worth.interest !== 0n && { interest: money(convert(worth.interest)) }),
  });
  const margin = module.margin?.(subject, quantity);
  return {
    security: instrument.security,
    quantity: format(quantity),
    ...figures((amount) => rates.convert(amount, currency)),
    ...(event !== undefined && { kind: instrument.kind }),
    ...(currency && { local: { currency, ...figures((amount) => amount) } }),
    ...(margin !== undefined && { margin: money(rates.convert(margin, currency)) }),
  };
}
