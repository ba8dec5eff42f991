import { type Decimal, decimal, multiply } from '../../decimal/decimal';
import type { Subject } from './module';

type Income = 'dividend' | 'interest';

/** The instrument's own rate of tax at source, else that of the first rule in the terms that fits it. */
export function taxRateOf({ instrument, module, terms }: Subject, income: Income): string {
  // Interest that the fund pays is owed in full.
  if (module.direction === 'short') return '0';
  const rule = terms.withholding?.find(
    ({ income: taxed, kind, market, tag }) =>
      taxed === income &&
      (kind === undefined || kind === instrument.kind) &&
      (market === undefined || market === instrument.market) &&
      (tag === undefined || instrument.tags?.includes(tag)),
  );
  return instrument.taxRate ?? rule?.rate ?? '0';
}

export const netOfTax = (gross: Decimal, rate: string): Decimal => gross - multiply(gross, decimal(rate));
