import type { Tolerance } from '../../../../contracts/terms/terms';
import { abs, type Decimal, decimal, withinShare } from '../../../../shared/accounting/decimal/decimal';

/** Whether two figures are equal, or differ by no more than either bound allows. */
export function tolerates(tolerance: Tolerance | undefined, manager: Decimal, custodian: Decimal): boolean {
  const gap = manager - custodian;
  return (
    abs(gap) <= decimal(tolerance?.absolute ?? '0') || withinShare(gap, decimal(tolerance?.relative ?? '0'), manager)
  );
}
