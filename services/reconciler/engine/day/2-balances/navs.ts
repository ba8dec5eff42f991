import { bothSides } from '../../../../../contracts/primitives';
import type { ClassReport } from '../../../../../contracts/reports/report';
import { decimal } from '../../../../../shared/accounting/decimal/decimal';
import { must } from '../../../../../shared/base/collections';
import { tolerates } from '../../matching/tolerance';
import type { DayContext } from '../context/day-context';
import type { Finding } from '../context/finding';
import type { InfluenceSource, SourceIndex } from '../context/influence';
import { classReport, unitNavDiffers } from './nav-grades';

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
  records: SourceIndex<InfluenceSource>,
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
