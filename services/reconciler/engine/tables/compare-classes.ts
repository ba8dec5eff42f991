import type { StatedClass, ValuationStatement } from '../../../../contracts/files/statements';
import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import type { ClassFigures, ClassReport, NotChecked } from '../../../../contracts/reports/report';
import { WHOLE_FUND } from '../../../../contracts/wording/causes';
import { decimal, divide, format, round } from '../../../../shared/accounting/decimal/decimal';
import { indexBy, sortedUnion } from '../../../../shared/base/collections';
import { classReport, gradeError } from '../day/2-balances/nav-grades';

export function figuresOf({ netAssets, units, unitNav }: Partial<StatedClass> = {}): ClassFigures | undefined {
  if (netAssets === undefined || units === undefined) return undefined;
  const worked = decimal(units) === 0n ? 0n : divide(decimal(netAssets), decimal(units), 4);
  return { netAssets, units, unitNav: unitNav ?? format(worked, 4) };
}

/** The classes that have units or net assets. One that has been wholly redeemed may still show its last unit NAV. */
export const classesInUse = ({ classes }: ValuationStatement): StatedClass[] =>
  classes.filter(({ netAssets, units, unitNav }) =>
    [netAssets ?? units ?? unitNav, units].some((figure) => decimal(figure ?? '0')),
  );

/** Also compares the unit NAVs as stated, since a table's need not follow from its net assets and units. */
function gradeClass(id: string, stated: BothSides<ClassFigures>): ClassReport {
  const navs = bothSides((side) => decimal(stated[side].unitNav));
  // One table may show three decimals of the figure that the other shows to four.
  const rounds = (side: keyof typeof navs, places: number) =>
    navs[side] === divide(decimal(stated[side].netAssets), decimal(stated[side].units) || 1n, places);
  const report = classReport(id, stated);
  const coarser = round(navs.manager, 3) === navs.manager ? 'manager' : 'custodian';
  if (report.level !== 'agreed' || navs.manager === navs.custodian || rounds(coarser, 3)) return report;
  return { ...report, ...gradeError(navs.manager, navs.custodian) };
}

/** Grades each class that both tables give in full. `partial` has the values of the classes that one gives only in part. */
export function compareClasses(tables: BothSides<ValuationStatement>) {
  const stated = bothSides((side) => indexBy(classesInUse(tables[side]), (item) => item.class));
  const ids = sortedUnion(stated.manager.keys(), stated.custodian.keys());
  const comparable = ids.some((id) => SIDES.every((side) => stated[side].has(id)));
  const classes: ClassReport[] = [];
  const partial = (comparable ? ids : []).flatMap((id) => {
    const pair = bothSides((side) => stated[side].get(id));
    const { manager, custodian } = bothSides((side) => figuresOf(pair[side]));
    if (manager && custodian) {
      classes.push(gradeClass(id, { manager, custodian }));
      return [];
    }
    const values = (['netAssets', 'units', 'unitNav'] as const)
      .map((field) => ({ field, ...bothSides((side) => pair[side]?.[field] ?? null) }))
      .filter((value) => SIDES.every((side) => value[side] !== null || !pair[side]));
    return { id, values };
  });
  const whole = gradeClass(
    WHOLE_FUND,
    bothSides((side) => ({
      netAssets: tables[side].netAssets,
      units: tables[side].units,
      unitNav: tables[side].unitNav,
    })),
  );
  const addUp = SIDES.every((side) => tables[side].balanced);
  const covered = classes.length > 0 && partial.length === 0 && (addUp || whole.level === 'agreed');
  const named = SIDES.map((side) => `the ${side}'s table names ${[...stated[side].keys()].join(', ') || 'none'}`);
  const reason = `the classes were compared only as a whole fund: ${named.join(', and ')}`;
  const notChecked: NotChecked[] = comparable || ids.length === 0 ? [] : [{ area: 'nav', reason }];
  return { classes: covered ? classes : [whole, ...classes], partial, notChecked };
}
