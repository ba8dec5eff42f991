import { DEALING_AREAS } from '../../../../contracts/books/record-areas';
import type { ValuationStatement } from '../../../../contracts/files/statements';
import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import type { NotChecked } from '../../../../contracts/reports/report';
import { ACCOUNT } from '../../../../shared/accounting/chart/accounts';
import { decimal } from '../../../../shared/accounting/decimal/decimal';
import { isInvestmentCode } from '../../../../shared/formats/valuation/chart-code';
import type { DayContext } from '../day/context/day-context';
import { sheetOfTable } from './balance-sheet';
import { classFindings, classNetAssets, compareClasses, figuresByClass, withSoleClassNamed } from './compare-classes';
import { compareSheets } from './compare-sheets';
import { onlySummed, type ValuationComparison } from './conclude-valuations';
import { compareFigures } from './figures/compare-figures';
import { accrualBase } from './yesterday/accrual-base';

type Tables = BothSides<ValuationStatement>;

export const RECORDS_NOT_SHOWN: NotChecked[] = DEALING_AREAS.map((area) => ({
  area,
  reason: 'a valuation table shows balances, not records',
}));

const HOLDINGS_UNSORTED: NotChecked = {
  area: 'account',
  reason: "which account each holding is in, as a book's own table has them all in one",
};

/** Whether the table is a book's own export. That names each security by its code and lists them all as shares. */
const isOwnExport = ({ positions }: ValuationStatement): boolean =>
  positions.length > 0 && positions.every(({ code, name, security }) => code === ACCOUNT.shares && name === security);

const inOneAccount = (table: ValuationStatement): ValuationStatement => ({
  ...table,
  positions: table.positions.map((held) => (isInvestmentCode(held.code) ? { ...held, code: ACCOUNT.shares } : held)),
});

/** The one comparison of two tables. `context` gives the terms, if there are any, and the breaks' identities. */
export function compareValuations(context: DayContext, tables: Tables): ValuationComparison {
  const unsorted = SIDES.some((side) => isOwnExport(tables[side]));
  const sheets = bothSides((side) => sheetOfTable(unsorted ? inOneAccount(tables[side]) : tables[side]));
  const sameChart = sharesChart(tables);
  const { findings, navCauses, explainNavs, summed, memory } = compareSheets(context, sheets, sameChart);
  const graded = compareClasses(tables, context.terms);
  const found = [...findings, ...explainNavs(classFindings(context, graded))];
  const unitNavs = (id: string | undefined) =>
    bothSides((side) => tables[side].classes.find((item) => item.class === id)?.unitNav ?? tables[side].unitNav);
  const stated = bothSides((side) => figuresByClass(tables[side]));
  const figures = compareFigures(
    context,
    stated,
    { sheets, unitNavs, findings: found },
    { sameSystem: sameChart, ofTables: true },
  );
  return {
    context,
    ...withSoleClassNamed(context, tables, graded.classes, [...found, ...figures.findings]),
    navCauses,
    memory,
    measure: 'net assets',
    difference: decimal(tables.manager.netAssets) - decimal(tables.custodian.netAssets),
    notChecked: [
      ...RECORDS_NOT_SHOWN,
      ...graded.notChecked,
      ...onlySummed(summed),
      ...(unsorted ? [HOLDINGS_UNSORTED] : []),
      ...figures.notChecked,
    ],
    bases: bothSides((side) =>
      accrualBase(tables[side].netAssets, classNetAssets(tables[side], context.terms), sheets[side].leaves),
    ),
  };
}

/**
 * Whether two tables use the same chart. Top-level accounts are much alike everywhere, so only sub-accounts are
 * compared.
 */
function sharesChart(tables: Tables): boolean {
  const { manager, custodian } = bothSides(
    (side) => new Set(tables[side].accounts.flatMap(({ code, name }) => (code.length > 4 ? `${code} ${name}` : []))),
  );
  const shared = [...manager].filter((row) => custodian.has(row)).length;
  return shared > 0 && shared >= 0.75 * Math.min(manager.size, custodian.size);
}
