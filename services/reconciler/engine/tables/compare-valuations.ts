import { DEALING_AREAS } from '../../../../contracts/books/record-areas';
import type { ValuationStatement } from '../../../../contracts/files/statements';
import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import type { NotChecked } from '../../../../contracts/reports/report';
import { ACCOUNT } from '../../../../shared/accounting/chart/accounts';
import { decimal } from '../../../../shared/accounting/decimal/decimal';
import { isInvestmentCode } from '../../../../shared/formats/valuation/chart-code';
import { compareNavs } from '../day/2-balances/navs';
import { SourceIndex } from '../day/context/influence';
import { sheetOfTable } from './balance-sheet';
import { blankContext } from './blank-context';
import { compareClasses } from './compare-classes';
import { compareSheets } from './compare-sheets';
import type { StatementComparison } from './comparison';

type Tables = BothSides<ValuationStatement>;

const RECORDS_NOT_SHOWN: NotChecked[] = DEALING_AREAS.map((area) => ({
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

export function compareValuations(fund: string, tables: Tables): StatementComparison {
  const context = blankContext(fund, tables.manager.date);
  const unsorted = SIDES.some((side) => isOwnExport(tables[side]));
  const bothList = SIDES.every((side) => tables[side].positions.some(isLoan));
  const alike = bothSides((side) => (bothList ? tables[side] : withLoansAsBalances(tables[side])));
  const sheets = bothSides((side) => sheetOfTable(unsorted ? inOneAccount(alike[side]) : alike[side]));
  const { findings, navCauses, explainNavs } = compareSheets(context, sheets, sharesChart(tables));
  const { classes, partial, notChecked } = compareClasses(tables);
  const navs = [
    ...compareNavs(context, classes, new SourceIndex([]), navCauses),
    ...partial.flatMap(({ id, values }) => {
      const finding = context.balanceFinding('nav', id, values, []);
      const unitsAgree = finding.differences.every(({ field }) => field !== 'units');
      return finding.differences.length > 0 ? { ...finding, causedBy: unitsAgree ? navCauses : [] } : [];
    }),
  ];
  return {
    context,
    findings: [...findings, ...explainNavs(navs)],
    classes,
    measure: 'net assets',
    difference: decimal(tables.manager.netAssets) - decimal(tables.custodian.netAssets),
    notChecked: [...RECORDS_NOT_SHOWN, ...notChecked, ...(unsorted ? [HOLDINGS_UNSORTED] : [])],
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
