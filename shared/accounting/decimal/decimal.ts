import DecimalJs from 'decimal.js';

/**
 * An exact decimal, held as a count of 10^-18. One fixed scale lets `+`, `-`, `<` and `===` work as they are;
 * products and quotients go through this module, which rounds them once, half away from zero.
 */
export type Decimal = bigint;

export const MAX_DECIMALS = 18;
export const ONE: Decimal = 10n ** 18n;

const POWERS = Array.from({ length: MAX_DECIMALS + 1 }, (_, exponent) => 10n ** BigInt(exponent));
const PLAIN = /^-?\d+(\.\d{1,18})?$/;
const CHAR_ZERO = 48;
const CHAR_POINT = 46;
const CHAR_MINUS = 45;

/** The value of one unit in the last of `places` decimal places. */
function step(places: number): bigint {
  const power = POWERS[MAX_DECIMALS - places];
  if (power === undefined) throw new RangeError(`cannot round to ${places} places`);
  return power;
}

/** Reads plain decimal text such as `-12.50`. Throws on anything else. */
export function decimal(text: string): Decimal {
  if (!PLAIN.test(text)) throw new RangeError(`"${text.slice(0, 60)}" is not a plain decimal`);
  if (text.length > 15) {
    const [whole, fraction = ''] = text.split('.');
    return BigInt(whole + fraction) * step(fraction.length);
  }
  // Fifteen digits always fit an exact integer, and this is several times faster than BigInt(text).
  let digits = 0;
  let places = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === CHAR_POINT) places = text.length - at - 1;
    else if (code !== CHAR_MINUS) digits = digits * 10 + (code - CHAR_ZERO);
  }
  return BigInt(text.charCodeAt(0) === CHAR_MINUS ? -digits : digits) * step(places);
}

/**
 * Reads a number as a spreadsheet holds it. Spreadsheets show 15 significant digits and the rest is binary
 * noise, so 0.1 + 0.2 reads as 0.3. Text may have an exponent.
 */
export function fromSpreadsheet(value: number | string): Decimal {
  // Most figures are short, and need no rounding.
  const text = String(value);
  if (text.length <= 15 && PLAIN.test(text)) return decimal(text);
  const parsed = new DecimalJs(value);
  if (!parsed.isFinite() || parsed.e > 40) throw new RangeError(`${value} is not a usable figure`);
  const shown = typeof value === 'number' ? parsed.toSignificantDigits(15, DecimalJs.ROUND_HALF_UP) : parsed;
  return decimal(shown.toDecimalPlaces(MAX_DECIMALS, DecimalJs.ROUND_HALF_UP).toFixed());
}

export const integer = (count: number): Decimal => BigInt(count) * ONE;
export const abs = (value: Decimal): Decimal => (value < 0n ? -value : value);

export function sum<T>(items: Iterable<T>, figure: (item: T) => Decimal): Decimal {
  let total = 0n;
  for (const item of items) total += figure(item);
  return total;
}

/** round(a × b ÷ divisor), with nothing rounded on the way. */
export function mulDiv(a: Decimal, b: Decimal, divisor: Decimal, places = 2): Decimal {
  return roundedQuotient(a * b, divisor, places);
}

export const multiply = (a: Decimal, b: Decimal, places = 2): Decimal => mulDiv(a, b, ONE, places);
export const divide = (a: Decimal, b: Decimal, places = 2): Decimal => mulDiv(a, ONE, b, places);
export const round = (value: Decimal, places = 2): Decimal => roundedQuotient(value, 1n, places);

/** round(Σ a × b), for a figure that the rules round only once. */
export function sumOfProducts(pairs: Iterable<readonly [Decimal, Decimal]>, places = 2): Decimal {
  return roundedQuotient(
    sum(pairs, ([a, b]) => a * b),
    ONE,
    places,
  );
}

/** Whether |part| ≥ ratio × |whole|, exactly. */
export const reachesShare = (part: Decimal, ratio: Decimal, whole: Decimal): boolean =>
  abs(part) * ONE >= ratio * abs(whole);

/** Whether |part| ≤ ratio × |whole|, exactly. */
export const withinShare = (part: Decimal, ratio: Decimal, whole: Decimal): boolean =>
  abs(part) * ONE <= ratio * abs(whole);

function roundedQuotient(numerator: bigint, denominator: bigint, places: number): Decimal {
  const unit = step(places);
  const divisor = abs(denominator) * unit;
  const magnitude = ((abs(numerator) + (divisor >> 1n)) / divisor) * unit;
  return numerator < 0n === denominator < 0n ? magnitude : -magnitude;
}

/** Exact text with at least `minPlaces` decimals. It never rounds, so equal values give equal text. */
export function format(value: Decimal, minPlaces = 0): string {
  const digits = abs(value)
    .toString()
    .padStart(MAX_DECIMALS + 1, '0');
  const point = digits.length - MAX_DECIMALS;
  let end = digits.length;
  while (end > point + minPlaces && digits.charCodeAt(end - 1) === CHAR_ZERO) end--;
  const text = end > point ? `${digits.slice(0, point)}.${digits.slice(point, end)}` : digits.slice(0, point);
  return value < 0n ? `-${text}` : text;
}

export const money = (value: Decimal): string => format(value, 2);

/** `format(decimal(text), minPlaces)`, without the work where the text is in that form already, as most is. */
export function respell(text: string, minPlaces: 0 | 2): string {
  const canonical = minPlaces === 0 ? /^[1-9]\d*$/ : /^(0|[1-9]\d*)\.\d\d$/;
  return canonical.test(text) ? text : format(decimal(text), minPlaces);
}
