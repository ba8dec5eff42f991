import type { LotCase } from '../../../contracts/events/lots';
import { type Decimal, divide, format, ONE } from '../decimal/decimal';

const DAYS_A_YEAR = 365n;
const PLACES_SHOWN = 8;

/** A yearly return as an exact fraction, so that no rounding can move a lot across a threshold. `over` is above 0. */
export interface Return {
  gain: bigint;
  over: bigint;
}

const yearly = (gain: bigint, base: bigint, days: number): Return => ({
  gain: gain * DAYS_A_YEAR,
  over: base * BigInt(days),
});

export interface Navs {
  /** A */
  exitCumulative: Decimal;
  /** B */
  entryCumulative: Decimal;
  /** C */
  entry: Decimal;
}

/** R = (A − B) ÷ C × 365 ÷ D */
export const annualReturn = ({ exitCumulative, entryCumulative, entry }: Navs, days: number): Return =>
  yearly(exitCumulative - entryCumulative, entry, days);

/** R* = (F × (A − B) − Mc) ÷ (F × C) × 365 ÷ D */
export const netReturn = (navs: Navs, units: Decimal, excess: Decimal, days: number): Return =>
  yearly(units * (navs.exitCumulative - navs.entryCumulative) - excess * ONE, units * navs.entry, days);

/** Rb, made yearly in the same way as R. */
export const benchmarkReturn = (entry: Decimal, exit: Decimal, days: number): Return =>
  yearly(exit - entry, entry, days);

export const shownReturn = ({ gain, over }: Return): string => format(divide(gain, over, PLACES_SHOWN), PLACES_SHOWN);

/** Whether a > b + margin. */
const beats = (a: Return, b: Return, margin: Decimal): boolean =>
  (a.gain * b.over - b.gain * a.over) * ONE > margin * a.over * b.over;

interface Returns {
  annual: Return;
  benchmark: Return;
  net: Return | undefined;
}

/** The case of a lot that was held long enough. It is undefined where it turns on R*, and that is not known. */
export function caseOf(
  { annual, benchmark, net }: Returns,
  thresholds: { shortfall: Decimal; outperformance: Decimal },
): LotCase | undefined {
  const excels = (own: Return) => own.gain > 0n && beats(own, benchmark, thresholds.outperformance);
  if (!beats(annual, benchmark, -thresholds.shortfall)) return 'shortfall';
  if (!excels(annual)) return 'ordinary';
  return net && (excels(net) ? 'excess' : 'ordinary');
}
