import type { Contribution, Finding } from '../../../../../../contracts/duties/limit-results';
import { abs, type Decimal, decimal, format, ONE } from '../../../../../../shared/accounting/decimal/decimal';
import { byCodePoint } from '../../../../../../shared/base/collections';
import type { Span } from './span';

export interface Bounds {
  min?: string;
  max?: string;
}

const FEN = ONE / 100n;
const RATIO_STEP = ONE / 1_000_000n;

const floorDiv = (a: bigint, b: bigint): bigint => a / b - (a % b < 0n ? 1n : 0n);

/** Whether amount > bound × base, exactly. It is unknown if either is. */
const above = (amount: Decimal | undefined, bound: string, base: Decimal | undefined) =>
  amount === undefined || base === undefined ? undefined : amount * ONE > decimal(bound) * base;
const below = (amount: Decimal | undefined, bound: string, base: Decimal | undefined) =>
  above(amount && -amount, bound, base && -base);

function stateOf(amount: Span, base: Span, { min, max }: Bounds): Finding['state'] {
  if (base.known < 0n) return 'unknown';
  if ((max && above(amount.least, max, base.most)) || (min && below(amount.most, min, base.least))) return 'outside';
  const underMax = !max || above(amount.most, max, base.least) === false;
  const overMin = !min || below(amount.least, min, base.most) === false;
  return underMax && overMin ? 'inside' : 'unknown';
}

/**
 * Judges a ratio against its bounds exactly. The ratio shown is rounded up under a maximum and down over a minimum, so
 * a breach never looks as if it were just on the bound.
 */
export function judgeRatio(
  amount: Span,
  base: Span,
  bounds: Bounds,
  places: 0 | 2,
): Omit<Finding, 'subject' | 'holdings'> {
  const { min, max } = bounds;
  const state = stateOf(amount, base, bounds);
  const figures = { state, amount: format(amount.known, places) };
  if (base.most === undefined) return figures;
  const toMax = max === undefined ? undefined : decimal(max) * base.known - amount.known * ONE;
  const toMin = min === undefined ? undefined : amount.known * ONE - decimal(min) * base.known;
  const bound = toMax !== undefined && (toMin === undefined || toMax <= toMin) ? 'max' : 'min';
  const room = (bound === 'max' ? toMax : toMin) ?? 0n;
  const away = bound === 'max' ? -1n : 1n;
  const steps = base.known > 0n ? away * floorDiv(away * amount.known * ONE, base.known * RATIO_STEP) : undefined;
  return {
    ...figures,
    base: format(base.known, places),
    ratio: steps === undefined ? undefined : format(steps * RATIO_STEP, 6),
    headroom: format(floorDiv(room, ONE * FEN) * FEN, places),
    bound,
  };
}

const sizeOf = ({ amount, quantity }: Contribution): Decimal => abs(decimal(amount ?? quantity ?? '0'));

export const largestFirst = (holdings: readonly Contribution[]): Contribution[] =>
  holdings
    .map((holding) => ({ holding, size: sizeOf(holding) }))
    .sort((a, b) => Number(b.size - a.size) || byCodePoint(a.holding.name, b.holding.name))
    .map(({ holding }) => holding);
