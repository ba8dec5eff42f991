import type { TradeExecuted } from '../../../../contracts/events/events';
import {
  type Decimal,
  decimal,
  divide,
  format,
  integer,
  money,
  sum,
} from '../../../../shared/accounting/decimal/decimal';
import { must } from '../../../../shared/base/collections';
import { basisPoints, fen, lotsFor } from '../model/amounts';
import type { BusinessDay, EventPair } from '../model/business-day';
import type { Random } from '../model/random';

interface Fill {
  shares: number;
  price: Decimal;
}

type Order = Pick<TradeExecuted, 'security' | 'side' | 'broker'> & { fills: Fill[] };

const grossOf = ({ shares, price }: Fill): Decimal => price * BigInt(shares);

/** Commission and levies, with stamp duty on a sale. */
const feesOf = (fill: Fill, side: Order['side']): Decimal => basisPoints(grossOf(fill), side === 'buy' ? 3 : 8);

/** One to four fills, each of about this many lots and near the close. */
export function fillsOf(random: Random, lots: number, close: Decimal): Fill[] {
  const parts = random.oneIn(2) ? 1 : random.between(2, 4);
  // A whole order is always larger than any fill of another, so the two cannot pair by chance.
  const least = parts === 1 ? 2 * lots : lots;
  return Array.from({ length: parts }, () => ({
    shares: 100 * random.between(least, 2 * least - 1),
    price: basisPoints(close, 10_000 + random.between(-60, 60)),
  }));
}

/** Moves every close, and has the fund trade near those prices. It never sells out or spends its cash reserve. */
export function trade(day: BusinessDay, orders: number): void {
  const { before, random } = day;
  const held = new Map(before.positions.map(({ security, quantity }) => [security, Number(quantity)]));
  const trend = random.between(-80, 85);
  const closes = before.closes.map(({ security, price }) => {
    const moved = basisPoints(decimal(price), 10_000 + trend + random.between(-200, 200));
    return { security, close: moved < fen(100) ? decimal(price) : moved };
  });

  const netAssets = decimal(before.netAssets);
  const typical = netAssets / BigInt(Math.max(orders * 100, closes.length * 40));
  let spare = basisPoints(netAssets, 9000) - sum(before.positions, ({ marketValue }) => decimal(marketValue));
  for (let count = 0; count < orders; count++) {
    const { security, close } = random.pick(closes);
    const fills = fillsOf(random, lotsFor(typical / 3n, close), close);
    const shares = fills.reduce((total, fill) => total + fill.shares, 0);
    const holding = must(held.get(security), 'a holding');
    const sells = shares * 2 < holding && random.between(1, 4) <= (spare < 0n ? 3 : 1);
    held.set(security, holding + (sells ? -shares : shares));
    spare += sum(fills, grossOf) * (sells ? 1n : -1n);
    recordOrder(day, { security, side: sells ? 'sell' : 'buy', fills }, random.oneIn(fills.length === 1 ? 2 : 4));
  }
  const prices = Object.fromEntries(closes.map(({ security, close }) => [security, money(close)]));
  day.record([{ type: 'prices.published', prices }]);
}

/** The manager books the order, and the custodian its fills. */
export function recordOrder(day: BusinessDay, { security, side, fills, broker }: Order, sharesRef: boolean): EventPair {
  const common = {
    type: 'trade.executed',
    security,
    side,
    settleDate: day.settleDate,
    ...(broker && { broker }),
  } as const;
  const ref = day.name(sharesRef ? 'X' : 'O');
  const orderRef = !sharesRef && fills.length > 1 && day.random.oneIn(2) ? { orderRef: day.name('N') } : {};
  const quantity = sum(fills, ({ shares }) => integer(shares));
  const gross = sum(fills, grossOf);
  // A random charge makes equal fills differ, so that on a busy day the wrong fills do not add up to an order.
  const charged = fills.map((fill) => ({ ...fill, fees: feesOf(fill, side) + fen(day.random.between(0, 1999)) }));
  const order = {
    ...common,
    ref,
    quantity: format(quantity),
    price: money(divide(gross, quantity, 4)),
    ...(fills.length > 1 && { amount: money(gross) }),
    fees: money(sum(charged, ({ fees }) => fees)),
  };
  const executions = charged.map((fill) => ({
    ...common,
    ref: sharesRef ? ref : day.name('F'),
    quantity: String(fill.shares),
    price: money(fill.price),
    fees: money(fill.fees),
    ...orderRef,
  }));
  return day.record([order], executions);
}
