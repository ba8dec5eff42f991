import type { Page } from '../../../contracts/files/statements';
import { isDate } from '../../../contracts/primitives';
import { type Decimal, decimal } from '../../accounting/decimal/decimal';
import { quoted } from '../../base/input-error';
import { type Element, textAt } from '../file/xml';
import { invalidAt } from '../reading/refusals';

export const lacks = (element: Element, what: string): Error =>
  invalidAt(`line ${element.line}`, `<${element.name}> has no ${what}`);

export function figureOf(element: Element): Decimal {
  const match = /^([+-]?)(?=\.?\d)(\d{0,24})(?:\.(\d{0,18}))?$/.exec(element.text.trim());
  if (!match) throw invalidAt(`line ${element.line}`, `<${element.name}> ${quoted(element.text)} is not a figure`);
  return decimal(`${match[1] === '-' ? '-' : ''}${match[2] || '0'}.${match[3] || '0'}`);
}

/** The day as the sender wrote it: a business date is not moved to another time zone. */
export function dateOf(element: Element | undefined): string | undefined {
  const text = textAt(element, 'Dt', 'DtTm') ?? element?.text.trim();
  if (!element || !text) return undefined;
  if (!isDate(text.slice(0, 10))) throw invalidAt(`line ${element.line}`, `${quoted(text)} is not a date`);
  return text.slice(0, 10);
}

export const isTrue = (text: string | undefined): boolean => /^(true|1|yes)$/i.test(text ?? '');

export function pageOf(pagination: Element | undefined): Page | undefined {
  const number = Number.parseInt(textAt(pagination, 'PgNb') ?? '', 10) || 1;
  const last = isTrue(textAt(pagination, 'LastPgInd') ?? 'true');
  return number === 1 && last ? undefined : { number, first: number === 1, last };
}
