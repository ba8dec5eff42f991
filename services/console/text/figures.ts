import { grouped as withCommas } from '../../../contracts/words';

const PLAIN = /^(-?)(\d+)(?:\.(\d+))?$/;

const placesOf = (figure: string): number => figure.split('.')[1]?.length ?? 0;

function scaled(figure: string, places: number): bigint {
  const [whole = '', fraction = ''] = figure.split('.');
  return BigInt(whole + fraction.padEnd(places, '0'));
}

function written(value: bigint, places: number): string {
  const digits = (value < 0n ? -value : value).toString().padStart(places + 1, '0');
  return `${value < 0n ? '-' : ''}${places > 0 ? `${digits.slice(0, -places)}.${digits.slice(-places)}` : digits}`;
}

export const isFigure = (text: string): boolean => PLAIN.test(text);
export const isZero = (figure: string): boolean => !/[1-9]/.test(figure);

/** Groups a figure's thousands. Other text is left alone, such as a date or a security's code with its market. */
export const grouped = (figure: string): string => (isFigure(figure) ? withCommas(figure) : figure);

export const signed = (figure: string): string =>
  `${isZero(figure) || figure.startsWith('-') ? '' : '+'}${grouped(figure)}`;

export function minus(a: string, b: string): string {
  const places = Math.max(placesOf(a), placesOf(b));
  return written(scaled(a, places) - scaled(b, places), places);
}

export const plus = (a: string, b: string): string => minus(a, minus('0', b));
export const magnitude = (figure: string): string => figure.replace('-', '');

/** For sorting, the largest in size first. */
export function bySize(a: string, b: string): number {
  const gap = minus(magnitude(b), magnitude(a));
  return isZero(gap) ? 0 : gap.startsWith('-') ? -1 : 1;
}

export function percent(ratio: string): string {
  const places = Math.max(2, placesOf(ratio));
  return `${grouped(written(scaled(ratio, places), places - 2))}%`;
}

export const ratioOf = (percentage: string): string =>
  written(scaled(percentage, placesOf(percentage)), placesOf(percentage) + 2);
