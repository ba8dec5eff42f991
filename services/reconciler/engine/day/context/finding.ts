import type { Break } from '../../../../../contracts/reports/report';
import type { Decimal } from '../../../../../shared/accounting/decimal/decimal';
import type { Influence } from './influence';

/** A difference between the books, before it is known whether a tolerance absorbs it. */
export interface Finding extends Omit<Break, 'summary'> {
  /** Its effect on net assets as a root cause. Ledger accounts and NAVs have none. */
  effect?: Decimal;
  /** The difference is within its own area's tolerance. */
  withinTolerance?: boolean;
  /** No tolerance can absorb it, whatever caused it. */
  material?: boolean;
  summary?: string;
  /** What its id goes by from day to day, where several findings have its area and key. */
  anchor?: string;
  /** The part of a published figure's difference that no other break accounts for. */
  ownGap?: Decimal;
}

/** A finding that may account for others. */
export interface Cause extends Finding {
  influence: Influence;
}
