import type { Decimal } from '../../../../../../shared/accounting/decimal/decimal';

/**
 * A figure that may be only partly known. `known` is the part that is certain, and the whole lies between `least` and
 * `most`. An end that is left out is unbounded.
 */
export interface Span {
  known: Decimal;
  least?: Decimal;
  most?: Decimal;
}

export const positive = (value: Decimal): Decimal => (value > 0n ? value : 0n);

export const exactly = (known: Decimal): Span => ({ known, least: known, most: known });

const both = (a?: Decimal, b?: Decimal) => (a === undefined || b === undefined ? undefined : a + b);

export const total = (spans: readonly Span[]): Span =>
  spans.reduce(
    (a, b) => ({ known: a.known + b.known, least: both(a.least, b.least), most: both(a.most, b.most) }),
    exactly(0n),
  );

export const negated = ({ known, least, most }: Span): Span => ({
  known: -known,
  least: most && -most,
  most: least && -least,
});

/** An amount that may or may not count. */
export const maybeCounted = ({ least, most }: Span): Span => ({
  known: 0n,
  least: least === undefined || least < 0n ? least : 0n,
  most: most === undefined || most > 0n ? most : 0n,
});

export const UNKNOWN_SIZE: Span = { known: 0n, least: 0n };
