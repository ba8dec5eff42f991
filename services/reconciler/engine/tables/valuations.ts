import { DEALING_AREAS } from '../../../../contracts/books/record-areas';
import type { StatedClass, ValuationStatement } from '../../../../contracts/files/statements';
import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import type { ClassFigures, ClassReport, NotChecked } from '../../../../contracts/reports/report';
import { ACCOUNT } from '../../../../shared/accounting/chart/accounts';
import { decimal, divide, format, round } from '../../../../shared/accounting/decimal/decimal';
import { indexBy, sortedUnion } from '../../../../shared/base/collections';
import { isInvestmentCode } from '../../../../shared/formats/valuation/chart-code';
import { Sources } from '../day/influence';
import { classReport, compareNavs, gradeError } from '../day/nav';
import { sheetOfTable } from './balance-sheet';
import { blankContext, type Compared } from './blank-day';
import { compareSheets } from './compare-sheets';

type Tables = BothSides<ValuationStatement>;

/** The `class` of the figures of a whole fund. */
const WHOLE_FUND = 'fund';

const RECORDS_NOT_SHOWN: NotChecked[] = DEALING_AREAS.map((area) => ({
  area,
  reason: 'a valuation table shows balances, not records',
}));

const HOLDINGS_UNSORTED: NotChecked = {
  area: 'account',
  reason: "which account each holding is in, as a book's own table has them all in one",
};

/** Without reference data a book knows a security only by its code, and so cannot tell a bond from a share. */
const isOwnExport = ({ positions }: ValuationStatement): boolean =>
  positions.length > 0 && positions.every(({ code, name, security }) => code === ACCOUNT.shares && name === security);

const inOneAccount = (table: ValuationStatement): ValuationStatement => ({
  ...table,
  positions: table.positions.map((position) => ({ ...position, code: ACCOUNT.shares })),
});

const isLoan = ({ code }: { code: string }): boolean => !isInvestmentCode(code);

/** A book's own table lists each deposit and repo as a holding, where others have only a balance. */
const withLoansAsBalances = ({ positions, balances, ...table }: ValuationStatement): ValuationStatement => ({
  ...table,
  positions: positions.filter((position) => !isLoan(position)),
  balances: [
    ...balances,
    ...positions.filter(isLoan).map(({ marketValue, local: _, ...leaf }) => ({ ...leaf, balance: marketValue })),
  ],
});

export function compareValuations(fund: string, tables: Tables): Compared {
  const context = blankContext(fund, tables.manager.date);
  const unsorted = SIDES.some((side) => isOwnExport(tables[side]));
  const bothList = SIDES.every((side) => tables[side].positions.some(isLoan));
  const alike = bothSides((side) => (bothList ? tables[side] : withLoansAsBalances(tables[side])));
  const sheets = bothSides((side) => sheetOfTable(unsorted ? inOneAccount(alike[side]) : alike[side]));
  const { findings, navCauses } = compareSheets(context, sheets, sharesDialect(tables));
  const { classes, partial, notChecked } = compareClasses(tables);
  const navs = [
    ...compareNavs(context, classes, new Sources([]), navCauses),
    ...partial.flatMap(({ id, values }) => {
      const finding = context.balanceFinding('nav', id, values, []);
      const unitsAgree = finding.differences.every(({ field }) => field !== 'units');
      return finding.differences.length > 0 ? { ...finding, causedBy: unitsAgree ? navCauses : [] } : [];
    }),
  ];
  return {
    context,
    findings: [...findings, ...navs],
    classes,
    measure: 'net assets',
    difference: decimal(tables.manager.netAssets) - decimal(tables.custodian.netAssets),
    notChecked: [...RECORDS_NOT_SHOWN, ...notChecked, ...(unsorted ? [HOLDINGS_UNSORTED] : [])],
  };
}

/** Top accounts are much alike everywhere, so only those below them tell one keeper's chart from another's. */
function sharesDialect(tables: Tables): boolean {
  const { manager, custodian } = bothSides(
    (side) => new Set(tables[side].accounts.flatMap(({ code, name }) => (code.length > 4 ? `${code} ${name}` : []))),
  );
  const shared = [...manager].filter((row) => custodian.has(row)).length;
  return shared > 0 && shared >= 0.75 * Math.min(manager.size, custodian.size);
}

export function figuresOf({ netAssets, units, unitNav }: Partial<StatedClass> = {}): ClassFigures | undefined {
  if (netAssets === undefined || units === undefined) return undefined;
  const worked = decimal(units) === 0n ? 0n : divide(decimal(netAssets), decimal(units), 4);
  return { netAssets, units, unitNav: unitNav ?? format(worked, 4) };
}

/** A class that has been wholly redeemed may still show its last unit NAV. */
export const classesInUse = ({ classes }: ValuationStatement): StatedClass[] =>
  classes.filter(({ netAssets, units, unitNav }) =>
    [netAssets ?? units ?? unitNav, units].some((figure) => decimal(figure ?? '0')),
  );

/** A table's unit NAV is what it states, which need not follow from its net assets and units. */
function graded(id: string, stated: BothSides<ClassFigures>): ClassReport {
  const navs = bothSides((side) => decimal(stated[side].unitNav));
  // One table may show three decimals of the figure that the other shows to four.
  const rounds = (side: keyof typeof navs, places: number) =>
    navs[side] === divide(decimal(stated[side].netAssets), decimal(stated[side].units) || 1n, places);
  const report = classReport(id, stated);
  const coarser = round(navs.manager, 3) === navs.manager ? 'manager' : 'custodian';
  if (report.level !== 'agreed' || navs.manager === navs.custodian || rounds(coarser, 3)) return report;
  return { ...report, ...gradeError(navs.manager, navs.custodian) };
}

function compareClasses(tables: Tables) {
  const stated = bothSides((side) => indexBy(classesInUse(tables[side]), (item) => item.class));
  const ids = sortedUnion(stated.manager.keys(), stated.custodian.keys());
  const comparable = ids.some((id) => SIDES.every((side) => stated[side].has(id)));
  const classes: ClassReport[] = [];
  const partial = (comparable ? ids : []).flatMap((id) => {
    const pair = bothSides((side) => stated[side].get(id));
    const { manager, custodian } = bothSides((side) => figuresOf(pair[side]));
    if (manager && custodian) {
      classes.push(graded(id, { manager, custodian }));
      return [];
    }
    const values = (['netAssets', 'units', 'unitNav'] as const)
      .map((field) => ({ field, ...bothSides((side) => pair[side]?.[field] ?? null) }))
      .filter((value) => SIDES.every((side) => value[side] !== null || !pair[side]));
    return { id, values };
  });
  const whole = graded(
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
