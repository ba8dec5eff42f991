import type { ReadOptions } from '../../../contracts/files/read-options';
import type { AccountRow, ValuationStatement } from '../../../contracts/files/statements';
import { type Decimal, decimal, format, integer, money, ONE, withinShare } from '../../accounting/decimal/decimal';
import { quoted } from '../../base/input-error';
import type { Notes } from '../reading/notes';
import { invalidAt } from '../reading/refusals';
import { Dates } from '../table/dates';
import { Figures } from '../table/figures';
import { placeOf, type Sheet, sourceOf, textAt } from '../table/sheet';
import { titleDate } from '../table/title';
import { isCashCode } from './chart-code';
import { fundOf } from './fund';
import { splitLeaves } from './holdings';
import { foreignAt, type Layout } from './layout';
import { scaleOf, unitsCorrection } from './multiples';
import { gapsOf } from './proof';
import { deviationOf, publishedFigures } from './published';
import { classifyRows } from './rows';
import { Summary } from './summary';
import { isAtCost, totalsOf } from './totals';
import { type Account, buildTree, leavesOf } from './tree';

export function readValuation(sheet: Sheet, layout: Layout, options: ReadOptions, notes: Notes): ValuationStatement {
  const title = sheet.rows.slice(0, layout.header);
  const columns = [layout.cost, layout.marketValue, layout.quantity, layout.price];
  const figures = new Figures(sheet, { header: layout.header, end: sheet.rows.length }, columns, options.decimalMark);
  const scale = scaleOf(sheet, layout, figures, notes);
  const { multiple, precision } = scale;
  const { accounts, lines, remarks, labelled } = classifyRows(sheet, layout, figures, multiple > 1n, notes);
  const summary = new Summary(sheet, layout, figures, lines);
  const atMarket = !isAtCost(summary, remarks);
  const worth = (account: Account) => (atMarket ? (account.marketValue ?? account.cost) : account.cost) ?? 0n;
  const roots = buildTree(accounts).filter(({ code }) => code < '4');
  const { leaves, mismatches } = leavesOf(roots, worth, atMarket, precision);
  const quoteOf = ({ row }: Account) => ({
    price: shown(figures.exact(row, layout.price) || undefined, format),
    currency: /^[A-Z]{3}$/.exec(textAt(sheet, row, layout.currency))?.[0],
  });
  const securityOf = ({ row }: Account) => textAt(sheet, row, layout.security);
  const foreignOf = ({ row }: Account) => {
    const currency = foreignAt(sheet, row, layout);
    const [cost, value] = [layout.localCost, layout.localValue].map((at) =>
      currency ? figures.amount(row, at) : undefined,
    );
    return { currency, cost, worth: atMarket ? value : cost };
  };
  const parts = {
    classes: summary.classes(atMarket),
    sidePockets: shown(summary.fund('sidePockets', atMarket)?.value, money),
    ...splitLeaves(leaves, { worth, atMarket, quoteOf, securityOf, foreignOf }),
  };
  for (const { class: id, currency } of parts.classes.filter((stated) => stated.currency))
    notes.info(
      'unit-nav-foreign',
      `the unit NAV of class ${id} is in ${currency}, so net assets ÷ units does not prove it`,
    );
  for (const { account, code, balance, row } of parts.balances.filter(({ code }) => code.startsWith('11'))) {
    const what = `${balance} of investments (${code}) in account ${quoted(account)}`;
    notes.warn(
      'holding-unnamed',
      `${placeOf(sheet, row - 1)}: ${what} has no security or no quantity, so it is no position`,
    );
  }
  const capital = accounts.find(({ code }) => code === '4001');
  const totals = totalsOf(summary, atMarket, { title, capital, classes: parts.classes }, notes);
  if (multiple > 1n) {
    const correct = unitsCorrection(scale, totals.netAssets.value, totals.units.value, totals.unitNav.value);
    // A unit NAV that was computed from the units proves nothing about them.
    if (!correct || (totals.unitNav.computed && !withinShare(totals.unitNav.value - ONE, integer(20), ONE))) {
      throw invalidAt(
        placeOf(sheet, totals.units.row),
        'the amounts are not in yuan (元), and net assets ÷ units is not the unit NAV; export the table in yuan',
      );
    }
    totals.units.value = correct(totals.units.value);
    for (const stated of parts.classes) stated.units &&= money(correct(decimal(stated.units)));
  }
  const gaps = gapsOf(totals, parts, mismatches, worth, precision);
  for (const { subject, stated, computed, gap, row } of gaps) {
    notes.warn(
      'unbalanced',
      `${placeOf(sheet, row - 1)}: ${subject}: stated ${stated}, computed ${computed}, gap ${gap}`,
    );
  }
  return {
    kind: 'valuation',
    source: sourceOf(sheet, layout.header),
    ...fundOf(title),
    date: dateOf(sheet, layout, options),
    basis: atMarket ? 'market' : 'cost',
    totalAssets: money(totals.totalAssets.value),
    totalLiabilities: money(totals.totalLiabilities.value),
    netAssets: money(totals.netAssets.value),
    units: money(totals.units.value),
    unitNav: format(totals.unitNav.value, 4),
    precision: shown(precision, money),
    balanced: gaps.length === 0,
    gaps,
    ...parts,
    figures: publishedFigures(labelled, {
      sheet,
      layout,
      figures,
      atMarket,
      multiple,
      classes: parts.classes,
      netAssetsRow: totals.netAssets.row,
      deviation: deviationOf(totals.netAssets.value, summary.fund('netAssets', true)?.value),
    }),
    cash: parts.balances.filter(({ code }) => isCashCode(code)),
    accounts: accounts.map(accountRow),
  };
}

const shown = (value: Decimal | undefined, show: (value: Decimal) => string) =>
  value === undefined ? undefined : show(value);

const accountRow = (account: Account): AccountRow => ({
  code: account.summary ? '' : account.code,
  name: account.name,
  quantity: shown(account.quantity || undefined, format),
  cost: shown(account.cost, money),
  marketValue: shown(account.marketValue, money),
  row: account.row + 1,
});

function dateOf(sheet: Sheet, layout: Layout, options: ReadOptions): string {
  const inColumn = () => new Dates(sheet, [], options.dateOrder).at(layout.body, layout.date);
  const date = titleDate(sheet, 0, layout.header, options) ?? inColumn() ?? options.date;
  if (date) return date;
  throw invalidAt(placeOf(sheet, layout.header), 'no valuation date (估值日期) stands above the header; give --date');
}
