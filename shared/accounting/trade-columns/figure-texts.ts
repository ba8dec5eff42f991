import { type Decimal, decimal, money, multiply, ONE, respell } from '../decimal/decimal';
import type { Texts } from './texts';

// Unsigned figures that are held as `Texts`. Most are a whole count of hundredths, which a number holds exactly.
// Any other goes through `decimal`, so nothing here ever rounds.

const ZERO = 48;
const POINT = 46;
const MOST_HUNDREDTHS = 1e15;
const HUNDREDTH = ONE / 100n;

/** The figure as a count of hundredths, or -1 if it has more decimals or is too large. No text is 0. */
export function hundredthsAt(texts: Texts, index: number): number {
  const { bytes } = texts;
  const end = texts.end(index);
  let digits = 0;
  let places = 0;
  for (let at = texts.start(index); at < end; at++) {
    const digit = (bytes[at] as number) - ZERO;
    if (digit >= 0) digits = digits * 10 + digit;
    else if (digit === POINT - ZERO) places = end - at - 1;
    else return -1;
  }
  const count = places === 2 ? digits : digits * (places === 1 ? 10 : 100);
  return places > 2 || count >= MOST_HUNDREDTHS ? -1 : count;
}

function pushHundredths(texts: Texts, count: number): void {
  let length = 4;
  for (let limit = 1000; limit <= count; limit *= 10) length++;
  const start = texts.open(length);
  const end = start + length;
  const { bytes } = texts;
  for (let at = end - 1, rest = count; at >= start; at--) {
    if (at === end - 3) bytes[at--] = POINT;
    const tens = Math.floor(rest / 10);
    bytes[at] = ZERO + (rest - tens * 10);
    rest = tens;
  }
  texts.close(end);
}

function isSpeltRight(texts: Texts, index: number, minPlaces: 0 | 2): boolean {
  const { bytes } = texts;
  const start = texts.start(index);
  const end = texts.end(index);
  let point = start;
  while (point < end && bytes[point] !== POINT) point++;
  const places = Math.max(end - point - 1, 0);
  if (bytes[start] === ZERO && point > start + 1) return false;
  return places === minPlaces || (places > minPlaces && bytes[end - 1] !== ZERO);
}

/** Adds `respell` of a figure. */
export function pushRespelt(to: Texts, from: Texts, index: number, minPlaces: 0 | 2): void {
  if (isSpeltRight(from, index, minPlaces)) to.pushFrom(from, index);
  else if (minPlaces === 2 && hundredthsAt(from, index) >= 0) pushHundredths(to, hundredthsAt(from, index));
  else to.push(respell(from.at(index), minPlaces));
}

/** Adds the product of a quantity and a price, rounded to the fen. */
export function pushProduct(to: Texts, from: Texts, quantityIndex: number, priceIndex: number): void {
  const quantity = hundredthsAt(from, quantityIndex);
  const price = hundredthsAt(from, priceIndex);
  const product = (quantity / 100) * price;
  if (quantity >= 0 && price >= 0 && quantity % 100 === 0 && product < MOST_HUNDREDTHS) pushHundredths(to, product);
  else to.push(money(multiply(decimal(from.at(quantityIndex)), decimal(from.at(priceIndex)))));
}

/** `hundredthsAt` of every figure, with NaN for one that cannot be counted. */
export function allHundredths(texts: Texts): Float64Array {
  const counts = new Float64Array(texts.length);
  for (let index = 0; index < counts.length; index++) {
    const count = hundredthsAt(texts, index);
    counts[index] = count < 0 ? Number.NaN : count;
  }
  return counts;
}

/** The sum of each group, where `groupOf` gives every figure's. */
export function groupSums(texts: Texts, groupOf: Int32Array, groups: number): Decimal[] {
  const hundredths = new Float64Array(groups);
  const rest = new Array<Decimal>(groups).fill(0n);
  for (let index = 0; index < groupOf.length; index++) {
    const group = groupOf[index] as number;
    const count = hundredthsAt(texts, index);
    const sum = hundredths[group] as number;
    if (count >= 0 && sum < MOST_HUNDREDTHS) hundredths[group] = sum + count;
    else rest[group] = (rest[group] as Decimal) + decimal(texts.at(index) || '0');
  }
  return rest.map((sum, group) => sum + BigInt(hundredths[group] as number) * HUNDREDTH);
}
