import type { InstrumentKind } from '../../../../../contracts/events/instruments';
import { decimal, format, mulDiv } from '../../../../../shared/accounting/decimal/decimal';
import { must } from '../../../../../shared/base/collections';
import type { BusinessDay } from '../../model/business-day';

export const DEBT: InstrumentKind[] = ['bond', 'convertible', 'abs'];
export const LOANS: InstrumentKind[] = ['deposit', 'reverse-repo', 'repo', 'borrowing'];
export const FUTURES: InstrumentKind[] = ['index-future', 'treasury-future'];
export const OPTIONS: InstrumentKind[] = ['option', 'warrant'];

export const closedOf = (day: BusinessDay) => must(day.closed, 'a closed day');

export const raised = (figure: string | undefined, percent: number): string =>
  format(mulDiv(decimal(figure ?? '0'), BigInt(100 + percent), 100n, 6));
