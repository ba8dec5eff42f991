import type { BothSides } from '../../../../../contracts/primitives';
import type { ClassFigures, ClassReport, Level } from '../../../../../contracts/reports/report';
import {
  abs,
  type Decimal,
  decimal,
  divide,
  format,
  reachesShare,
} from '../../../../../shared/accounting/decimal/decimal';

const REPORT_AT = decimal('0.0025');
const ANNOUNCE_AT = decimal('0.005');

/** Grades the error of publishing `other` when `reference` is the right unit NAV. Both are already rounded. */
export function gradeError(reference: Decimal, other: Decimal): { level: Level; deviation: string } {
  const gap = reference - other;
  const deviation = format(reference === 0n ? decimal(gap === 0n ? '0' : '1') : abs(divide(gap, reference, 6)), 6);
  if (gap === 0n) return { level: 'below-precision', deviation };
  if (reachesShare(gap, ANNOUNCE_AT, reference)) return { level: 'announce', deviation };
  return { level: reachesShare(gap, REPORT_AT, reference) ? 'report' : 'error', deviation };
}

/** `converted` says that the class is in another currency than the fund. */
export function classReport(
  id: string,
  { manager, custodian }: BothSides<ClassFigures>,
  converted = false,
): ClassReport {
  const same = (field: keyof ClassFigures) => decimal(manager[field]) === decimal(custodian[field]);
  // A class in another currency can have equal net assets and units but a different unit NAV, if the rates differ.
  const grade =
    same('netAssets') && same('units') && (same('unitNav') || !converted)
      ? ({ level: 'agreed', deviation: '0.000000' } as const)
      : gradeError(decimal(manager.unitNav), decimal(custodian.unitNav));
  return { class: id, level: grade.level, published: manager.unitNav, deviation: grade.deviation, manager, custodian };
}

export const unitNavDiffers = ({ level }: { level: Level }): boolean =>
  level !== 'agreed' && level !== 'below-precision';
