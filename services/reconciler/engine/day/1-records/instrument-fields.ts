import type { ECONOMIC_FIELDS } from '../../../../../contracts/events/instruments';
import { decimal, format } from '../../../../../shared/accounting/decimal/decimal';
import type { Subject } from '../../../../../shared/accounting/instruments/kinds/module';
import { taxRateOf } from '../../../../../shared/accounting/instruments/kinds/withholding';

type Field = (typeof ECONOMIC_FIELDS)[number];

const FIGURES = new Set([
  'multiplier',
  'faceValue',
  'interestRate',
  'redemptionPrice',
  'taxRate',
  'strike',
  'rate',
  'perUnit',
]);

/** One text for each value, so that "0.030" equals "0.03" and the order of a schedule does not matter. */
function canonicalText(field: string, value: unknown): string {
  if (Array.isArray(value)) {
    const parts = value.map(({ from, date = from, ...figures }) =>
      [date, ...['rate', 'perUnit'].flatMap((key) => (key in figures ? canonicalText(key, figures[key]) : []))].join(
        ' ',
      ),
    );
    return parts.sort().join(', ');
  }
  return FIGURES.has(field) ? format(decimal(String(value))) : String(value);
}

/** A field of an instrument as text that can be compared. A default gives the same text whether or not it is stated. */
export function meaningOf(subject: Subject, field: Field): string | null {
  const { instrument, module, terms } = subject;
  const defaults: Partial<Record<Field, unknown>> = {
    multiplier: '1',
    unlisted: false,
    ...(module.interestCode && { faceValue: module.atPar ? '1' : '100', couponsPerYear: 0 }),
  };
  if (field === 'taxRate')
    return canonicalText(field, taxRateOf(subject, module.interestCode ? 'interest' : 'dividend'));
  if (field === 'mainListing' && terms.valuation?.dualListed !== 'main-market') return null;
  const value = instrument[field] ?? defaults[field];
  return (value !== undefined && canonicalText(field, value)) || null;
}
