import type { StatedClass, StatedFigure, ValuationStatement } from '../../../../contracts/files/statements';
import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import type { ClassFigures, ClassReport, Difference, NotChecked } from '../../../../contracts/reports/report';
import type { Terms } from '../../../../contracts/terms/terms';
import { WHOLE_FUND } from '../../../../contracts/wording/causes';
import { decimal, divide, format, round } from '../../../../shared/accounting/decimal/decimal';
import { indexBy, sortedUnion } from '../../../../shared/base/collections';
import { classReport, gradeError } from '../day/2-balances/nav-grades';
import type { DayContext } from '../day/context/day-context';
import type { Finding } from '../day/context/finding';
import { tolerates } from '../matching/tolerance';
import type { SheetFinding } from './sheet-breaks/sheet-finding';

const FIELDS = ['netAssets', 'units', 'unitNav'] as const;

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

/** A table may show fewer or more decimals than the fund publishes, and the published ones are what is graded. */
function atPublishedDecimals(figures: ClassFigures, { classes, navDecimals }: Terms): ClassFigures {
  if (classes.length === 0 || decimal(figures.units) === 0n) return figures;
  const worked = (places: number) => divide(decimal(figures.netAssets), decimal(figures.units), places);
  const stated = decimal(figures.unitNav);
  const isRounded = [2, 3, 4, 5, 6, 7, 8].some((places) => worked(places) === stated);
  return isRounded ? { ...figures, unitNav: format(worked(navDecimals), navDecimals) } : figures;
}

/** A money fund's table may give only units for its classes, which are each worth 1. */
const atPar = (table: ValuationStatement, item: StatedClass): StatedClass =>
  table.netAssets === table.units ? { netAssets: item.units, ...item } : item;

export interface GradedClasses {
  classes: ClassReport[];
  /** The values of the classes that a table gives only in part, or not at all. */
  partial: { id: string; values: Difference[] }[];
}

/** Whether both tables have several classes, whose unit NAVs cannot be the same however their names are paired. */
function unitNavsDiffer(tables: BothSides<ValuationStatement>): boolean {
  const { manager, custodian } = bothSides((side) =>
    classesInUse(tables[side]).flatMap(({ unitNav }) => (unitNav === undefined ? [] : format(decimal(unitNav)))),
  );
  return manager.length > 1 && custodian.length > 1 && manager.sort().join() !== custodian.sort().join();
}

/** Grades each class that both tables give in full. */
export function compareClasses(
  tables: BothSides<ValuationStatement>,
  terms: Terms,
): GradedClasses & { notChecked: NotChecked[] } {
  const stated = bothSides((side) => indexBy(classesInUse(tables[side]), (item) => item.class));
  const ids = sortedUnion(stated.manager.keys(), stated.custodian.keys());
  const comparable = ids.some((id) => SIDES.every((side) => stated[side].has(id))) || unitNavsDiffer(tables);
  const grade = (id: string, figures: BothSides<ClassFigures>): ClassReport => {
    const { currency } = terms.classes.find((item) => item.id === id) ?? stated.manager.get(id) ?? {};
    const graded = gradeClass(
      id,
      bothSides((side) => atPublishedDecimals(figures[side], terms)),
    );
    return currency && currency !== terms.currency ? { ...graded, currency } : graded;
  };
  const classes: ClassReport[] = [];
  const partial = (comparable ? ids : []).flatMap((id) => {
    const pair = bothSides((side) => stated[side].get(id));
    const { manager, custodian } = bothSides((side) => figuresOf(pair[side] && atPar(tables[side], pair[side])));
    if (manager && custodian) {
      classes.push(grade(id, { manager, custodian }));
      return [];
    }
    const values = FIELDS.map((field) => ({ field, ...bothSides((side) => pair[side]?.[field] ?? null) })).filter(
      (value) => SIDES.every((side) => value[side] !== null || !pair[side]),
    );
    return { id, values };
  });
  const whole = grade(
    WHOLE_FUND,
    bothSides((side) => ({
      netAssets: tables[side].netAssets,
      units: tables[side].units,
      unitNav: tables[side].unitNav,
    })),
  );
  const addUp = SIDES.every((side) => tables[side].balanced);
  const inFull = SIDES.every((side) => [...stated[side].values()].every(({ netAssets }) => netAssets !== undefined));
  const covered = classes.length > 0 && partial.length === 0 && inFull && (addUp || whole.level === 'agreed');
  const named = SIDES.map((side) => `the ${side}'s table names ${[...stated[side].keys()].join(', ') || 'none'}`);
  const reason = `the classes were compared only as a whole fund: ${named.join(', and ')}`;
  const notChecked: NotChecked[] = comparable || ids.length === 0 ? [] : [{ area: 'nav', reason }];
  return { classes: covered ? classes : [whole, ...classes], partial, notChecked };
}

const soleClass = ({ classes: [only, other] }: Terms): string | undefined => (other ? undefined : only?.id);

/** A table need not name a fund's only class, or may give it a code. Its report and its break take the terms' name. */
export function withSoleClassNamed(
  context: DayContext,
  tables: BothSides<ValuationStatement>,
  classes: ClassReport[],
  findings: SheetFinding[],
): { classes: ClassReport[]; findings: SheetFinding[] } {
  const [name, last] = [soleClass(context.terms), classes.at(-1)];
  if (name === undefined || !last || SIDES.some((side) => classesInUse(tables[side]).length > 1))
    return { classes, findings };
  const old = findings.find(({ area, key }) => area === 'nav' && key === last.class);
  const { id, firstSeen } = context.balanceIdentity('nav', name);
  return {
    classes: classes.with(-1, { ...last, class: name }),
    findings: findings.map((item) =>
      item === old
        ? { ...item, id, firstSeen, key: name, anchor: undefined }
        : { ...item, causedBy: item.causedBy.map((cause) => (cause === old?.id ? id : cause)) },
    ),
  };
}

/** A finding for each class that differs, which has yet to be given its causes. */
export function classFindings(context: DayContext, { classes, partial }: GradedClasses): Finding[] {
  const finding = (id: string, values: Difference[]): Finding[] => {
    const item = context.balanceFinding('nav', id, values, []);
    const differs = (field: string) => item.differences.some((each) => each.field === field);
    const cause = differs('units') || differs('netAssets') ? undefined : 'stated-figure';
    return item.differences.length > 0 ? [{ ...item, cause, material: differs('units') || differs('unitNav') }] : [];
  };
  return [
    ...classes.flatMap(({ class: id, level, manager, custodian }) => {
      const values = FIELDS.map((field) => ({ field, manager: manager[field], custodian: custodian[field] }));
      const withinTolerance = tolerates(
        context.terms.tolerances?.nav,
        decimal(manager.netAssets),
        decimal(custodian.netAssets),
      );
      return level === 'agreed' ? [] : finding(id, values).map((item) => ({ ...item, withinTolerance }));
    }),
    ...partial.flatMap(({ id, values }) => finding(id, values)),
  ];
}

/** A table's figures. Those of its only class count as the fund's, since the other side may not name the class. */
export function figuresByClass(table: ValuationStatement): StatedFigure[] {
  const { figures = [] } = table;
  const [only, other] = classesInUse(table);
  if (!only || other) return figures;
  return figures.flatMap((item) => {
    if (item.class !== only.class || item.figure === 'other') return item;
    const ofFund = figures.find((each) => each.figure === item.figure && each.class === undefined);
    if (!ofFund) return { ...item, class: undefined };
    return decimal(ofFund.value) === decimal(item.value) ? [] : item;
  });
}

/** The net assets of each class of the terms, as far as a table gives them. */
export function classNetAssets(table: ValuationStatement, terms: Terms): { class: string; netAssets: string }[] {
  const [only, inUse] = [soleClass(terms), classesInUse(table)];
  if (only !== undefined && inUse.length <= 1) return [{ class: only, netAssets: table.netAssets }];
  return table.classes.flatMap((item) => {
    const { netAssets } = inUse.includes(item) ? atPar(table, item) : { netAssets: '0.00' };
    return netAssets === undefined ? [] : { class: item.class, netAssets };
  });
}
