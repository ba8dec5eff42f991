import type { BookState } from '../../../../contracts/books/closed-day';
import type { LeafBalance, StatedFigure, ValuationStatement } from '../../../../contracts/files/statements';
import { bothSides, otherSide, SIDES } from '../../../../contracts/primitives';
import type { Terms } from '../../../../contracts/terms/terms';
import { FIGURE_NAMES } from '../../../../contracts/wording/stated-figures';
import { CASH_CODES } from '../../../../shared/accounting/chart/accounts';
import { decimal, format } from '../../../../shared/accounting/decimal/decimal';
import { groupBy, indexBy } from '../../../../shared/base/collections';
import { classReports } from '../day/2-balances/navs';
import { netAssetsGap } from '../day/4-report/conclusions';
import type { DayContext } from '../day/context/day-context';
import { TERM_DEPOSITS } from '../day/context/like-for-like';
import { sheetOfBook, sheetOfTable } from './balance-sheet';
import { classFindings, figuresByClass } from './compare-classes';
import { compareSheets } from './compare-sheets';
import { onlySummed, type ValuationComparison } from './conclude-valuations';
import { compareFigures } from './figures/compare-figures';
import { type BalanceSheet, type Leaf, totalOf } from './gaps/sheet';
import { accrualBase } from './yesterday/accrual-base';

/** Compares a day on which at most one book has kept a table. That one's detail and published figures are used. */
export function compareBooks(context: DayContext): ValuationComparison {
  const { days } = context;
  const cash = indexBy(
    SIDES.flatMap((side) => days[side].table?.cash ?? []),
    ({ account }) => account,
  );
  const booked = bothSides((side) => withCashNamed(sheetOfBook(days[side].state), cash));
  const sheets = bothSides((side) => detailedSheet(booked[side], days[side].table, booked[otherSide(side)]));
  const { findings, navCauses, explainNavs, summed, memory } = compareSheets(context, sheets, false);
  const classes = classReports(context);
  const found = [...findings, ...explainNavs(classFindings(context, { classes, partial: [] }))];
  const unitNavs = (id: string | undefined) =>
    bothSides((side) => (classes.find((item) => item.class === id) ?? classes[0])?.[side].unitNav ?? '0');
  // Where no table states a cumulative NAV, it says nothing new unless the books have distributed differently.
  const paid = bothSides((side) => days[side].state.classes.map(({ distributed }) => distributed).join());
  const isStated = SIDES.some((side) => days[side].table?.figures?.some(({ figure }) => figure === 'cumulativeNav'));
  const stated = bothSides((side) => {
    const { state, table } = days[side];
    const own = table ? figuresByClass(table) : [];
    return isStated || paid.manager !== paid.custodian ? withCumulativeNavs(own, state, context.terms) : own;
  });
  const figures = compareFigures(
    context,
    stated,
    { sheets, unitNavs, findings: found },
    { sameSystem: false, ofTables: false },
  );
  return {
    context,
    findings: [...found, ...figures.findings],
    classes,
    navCauses,
    memory,
    measure: 'net assets',
    difference: netAssetsGap(days),
    notChecked: [...onlySummed(summed), ...figures.notChecked],
    bases: bothSides((side) => accrualBase(days[side].state.netAssets, days[side].state.classes, sheets[side].leaves)),
  };
}

/** A book knows some cash accounts only by a table's code. Both sides get the same name, so that they still pair. */
function withCashNamed(sheet: BalanceSheet, stated: ReadonlyMap<string, LeafBalance>): BalanceSheet {
  const leaves = sheet.leaves.map((leaf) => {
    if (leaf.account === TERM_DEPOSITS) return { ...leaf, name: '定期存款', term: true };
    const row = stated.get(leaf.account);
    return row?.code === leaf.code ? { ...leaf, name: `${row.name} ${row.account}`, term: row.term } : leaf;
  });
  return { ...sheet, leaves };
}

/**
 * A book has put its table's figures where the other book keeps them, such as a bond's interest with the bond. So the
 * book gives the amounts, and the table gives its own accounts and names wherever they add up to the same.
 */
function detailedSheet(booked: BalanceSheet, table: ValuationStatement | undefined, other: BalanceSheet): BalanceSheet {
  if (!table) return booked;
  const stated = sheetOfTable(table);
  const rows = indexBy(stated.holdings, ({ security }) => security);
  const own = groupBy(stated.leaves, ({ code }) => code);
  const theirs = groupBy(other.leaves, ({ code }) => code);
  const text = (leaves: Leaf[] = []) => leaves.map(({ name, balance }) => `${name} ${balance}`).join();
  return {
    ...booked,
    chart: stated.chart,
    holdings: booked.holdings.map((holding) => {
      const [row] = rows.get(holding.security)?.parts ?? [];
      return {
        ...holding,
        parts: holding.parts.map((part) => (row ? { ...part, account: row.account, name: row.name } : part)),
      };
    }),
    leaves: [...groupBy(booked.leaves, ({ code }) => code)].flatMap(([code, leaves]) => {
      // Cash is paired by the names that the books share. Where both books say the same, there is nothing to tell apart.
      const detailed = CASH_CODES.includes(code) || text(leaves) === text(theirs.get(code)) ? undefined : own.get(code);
      return detailed && totalOf(detailed) === totalOf(leaves) ? detailed : leaves;
    }),
  };
}

/** A book publishes a cumulative NAV for each class, which is its table's where the table states one. */
function withCumulativeNavs(stated: StatedFigure[], state: BookState, terms: Terms): StatedFigure[] {
  const booked = state.classes.map(({ class: id, unitNav, distributed = '0' }): StatedFigure => {
    const value = format(decimal(unitNav) + decimal(distributed), terms.navDecimals);
    const only = state.classes.length === 1;
    return {
      figure: 'cumulativeNav',
      class: only ? undefined : id,
      value,
      label: `${FIGURE_NAMES.cumulativeNav[1]} ${id}`,
      row: 0,
    };
  });
  return [
    ...stated,
    ...booked.filter((own) => !stated.some((each) => each.figure === own.figure && each.class === own.class)),
  ];
}
