import { PUBLISHED_FIGURES, type PublishedFigure } from '../../../../../contracts/files/published-figures';
import type { StatedFigure } from '../../../../../contracts/files/statements';
import type { BothSides } from '../../../../../contracts/primitives';
import type { NotChecked } from '../../../../../contracts/reports/report';
import { figureField, isIncomeFigure } from '../../../../../contracts/reports/stated-figures';
import { groupBy } from '../../../../../shared/base/collections';
import type { DayContext } from '../../day/context/day-context';
import type { Finding } from '../../day/context/finding';
import { causesOf, type Found } from './figure-causes';
import { pairFigures } from './pair-figures';

/** Compares what two sides publish beside the NAV. A figure is one break, however many classes it differs in. */
export function compareFigures(
  context: DayContext,
  stated: BothSides<readonly StatedFigure[]>,
  found: Found,
  { sameSystem, ofTables }: { sameSystem: boolean; ofTables: boolean },
): { findings: Finding[]; notChecked: NotChecked[] } {
  const { differing, notChecked } = pairFigures(stated, sameSystem);
  const byFigure = groupBy(differing, ({ figure }): PublishedFigure => figure);
  const findings: Finding[] = [];
  // In this list, a figure comes after those that it is worked out from.
  for (const figure of PUBLISHED_FIGURES) {
    const pairs = byFigure.get(figure);
    if (!pairs) continue;
    const causes = pairs.map((pair) => causesOf(pair, { ...found, findings: [...found.findings, ...findings] }));
    const own = causes.find(({ causedBy }) => causedBy.length === 0);
    const values = pairs.map(({ manager, custodian, class: id }) => ({
      field: figureField(figure, id),
      manager,
      custodian,
    }));
    const causedBy = own ? [] : [...new Set(causes.flatMap((each) => each.causedBy))];
    // A cumulative NAV that only follows the unit NAVs is judged with them, so that a tail difference stays one.
    const disputed =
      ofTables &&
      figure === 'cumulativeNav' &&
      causes.some(({ causedBy, ownGap }) => causedBy.length === 0 && ownGap !== 0n);
    findings.push({
      ...context.balanceFinding('nav', figure, values, causedBy),
      ...(own && { cause: 'stated-figure', effect: 0n, ownGap: own.ownGap }),
      ...(disputed && { disputed }),
      material: disputed || isIncomeFigure(figure),
    });
  }
  return { findings, notChecked };
}
