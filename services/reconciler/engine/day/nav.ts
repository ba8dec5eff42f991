import { type BothSides, bothSides } from '../../../../contracts/primitives';
import type { ClassFigures, ClassReport, Level } from '../../../../contracts/reports/report';
import {
  abs,
  type Decimal,
  decimal,
  divide,
  format,
  reachesShare,
} from '../../../../shared/accounting/decimal/decimal';
import { must } from '../../../../shared/base/collections';
import { tolerates } from '../matching/tolerance';
import type { DayContext, Finding } from './finding';
import type { Source, Sources } from './influence';

const REPORT_AT = decimal('0.0025');
const ANNOUNCE_AT = decimal('0.005');

/** How grave it is that a unit NAV is `other` where `reference` is taken as right. Both are already rounded. */
export function gradeError(reference: Decimal, other: Decimal): { level: Level; deviation: string } {
  const gap = reference - other;
  const deviation = format(reference === 0n ? decimal(gap === 0n ? '0' : '1') : abs(divide(gap, reference, 6)), 6);
  if (gap === 0n) return { level: 'below-precision', deviation };
  if (reachesShare(gap, ANNOUNCE_AT, reference)) return { level: 'announce', deviation };
  return { level: reachesShare(gap, REPORT_AT, reference) ? 'report' : 'error', deviation };
}

export function classReport(
  id: string,
  { manager, custodian }: BothSides<ClassFigures>,
  converted = false,
): ClassReport {
  const same = (field: keyof ClassFigures) => decimal(manager[field]) === decimal(custodian[field]);
  // A class in another currency can have equal net assets and still another unit NAV, by the rate.
  const grade =
    same('netAssets') && same('units') && (same('unitNav') || !converted)
      ? ({ level: 'agreed', deviation: '0.000000' } as const)
      : gradeError(decimal(manager.unitNav), decimal(custodian.unitNav));
  return { class: id, level: grade.level, published: manager.unitNav, deviation: grade.deviation, manager, custodian };
}

export const unitNavDiffers = ({ level }: { level: Level }): boolean =>
  level !== 'agreed' && level !== 'below-precision';

export function classReports({ days, terms }: DayContext): ClassReport[] {
  return terms.classes.map(({ id, currency = terms.currency }) => ({
    ...classReport(
      id,
      bothSides((side) => {
        const { netAssets, units, unitNav } = must(
          days[side].state.classes.find((value) => value.class === id),
          `class ${id}`,
        );
        return { netAssets, units, unitNav };
      }),
      currency !== terms.currency,
    ),
    ...(currency !== terms.currency && { currency }),
  }));
}

export function compareNavs(
  context: DayContext,
  classes: readonly ClassReport[],
  records: Sources<Source>,
  navCauses: string[],
): Finding[] {
  // The cumulative NAV is published too, and can differ where the unit NAV does not.
  const distributed = (id: string) =>
    bothSides((side) => context.days[side].state.classes.find((value) => value.class === id)?.distributed ?? null);
  const paidAlike = (id: string) => distributed(id).manager === distributed(id).custodian;
  return classes
    .filter((report) => report.level !== 'agreed' || !paidAlike(report.class))
    .map((report) => {
      const { manager, custodian } = report;
      const unitsGap = decimal(manager.units) - decimal(custodian.units);
      // A difference that began with no cause is not explained by breaks that came later.
      const wasRoot = context.yesterday('nav', report.class)?.causedBy.length === 0;
      const accounted = !wasRoot && unitsGap === records.total('units', report.class);
      const values = (['netAssets', 'units', 'unitNav'] as const).map((field) => ({
        field,
        manager: manager[field],
        custodian: custodian[field],
      }));
      return {
        ...context.balanceFinding(
          'nav',
          report.class,
          [...values, { field: 'distributed', ...distributed(report.class) }],
          accounted ? navCauses : [],
        ),
        withinTolerance: tolerates(
          context.terms.tolerances?.nav,
          decimal(manager.netAssets),
          decimal(custodian.netAssets),
        ),
        material: unitsGap !== 0n || unitNavDiffers(report) || !paidAlike(report.class),
      };
    });
}
