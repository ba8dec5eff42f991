import { type Decimal, decimal, integer, mulDiv } from '../../../../shared/accounting/decimal/decimal';

const FEN = decimal('0.01');

export const fen = (count: number): Decimal => BigInt(count) * FEN;

/** `points` hundredths of a percent of an amount. */
export const basisPoints = (amount: Decimal, points: number): Decimal =>
  mulDiv(amount, integer(points), integer(10_000));

/** The whole board lots of 100 shares that an amount buys, and at least one. */
export const lotsFor = (amount: Decimal, price: Decimal): number => Math.max(1, Number(amount / (price * 100n)));
