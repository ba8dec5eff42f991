import type { ReadOptions } from '../../../contracts/files/read-options';
import type { AccountRow, ValuationStatement } from '../../../contracts/files/statements';
import { type Decimal, format, money } from '../../accounting/decimal/decimal';
import { quoted } from '../../base/input-error';
import type { Notes } from '../reading/notes';
import { invalidAt, truncated } from '../reading/refusals';
import { Dates } from '../table/dates';
import { Figures, isFigure } from '../table/figures';
import { cellAt, codeAt, isBlank, labelled, placeOf, rowText, type Sheet, sourceOf, textAt } from '../table/sheet';
import { titleDate } from '../table/title';
import { isCashCode } from './chart-code';
import { fundOf } from './fund';
import { splitLeaves } from './holdings';
import { foreignAt, isCodeHeader, type Layout } from './layout';
import { gapsOf } from './proof';
import { Summary, type SummaryRow, summaryRowOf } from './summary';
import { isAtCost, totalsOf } from './totals';
import { ACCOUNT_CODE, type Account, accountAt, buildTree, leavesOf } from './tree';

export function readValuation(sheet: Sheet, layout: Layout, options: ReadOptions, notes: Notes): ValuationStatement {
  const title = sheet.rows.slice(0, layout.header);
  if (/^(人民币)?[万千亿]/.test(labelled(title, /(?:金额)?单位/) ?? '')) {
    throw invalidAt(placeOf(sheet, layout.header), 'the amounts are not in yuan (元); export the table in yuan');
  }
  const columns = [layout.cost, layout.marketValue, layout.quantity, layout.price];
  const figures = new Figures(sheet, { header: layout.header, end: sheet.rows.length }, columns, options.decimalMark);
  const { accounts, lines, remarks } = classifyRows(sheet, layout, figures, notes);
  const summary = new Summary(sheet, layout, figures, lines);
  const atMarket = !isAtCost(summary, remarks);
  const worth = (account: Account) => (atMarket ? (account.marketValue ?? account.cost) : account.cost) ?? 0n;
  const roots = buildTree(accounts).filter(({ code }) => code < '4');
  const { leaves, mismatches } = leavesOf(roots, worth, atMarket);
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
  const gaps = gapsOf(totals, parts, mismatches, worth);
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
    balanced: gaps.length === 0,
    gaps,
    ...parts,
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

/** Sorts the rows into accounts, known totals, and the labels of all other rows. */
function classifyRows(sheet: Sheet, layout: Layout, figures: Figures, notes: Notes) {
  const accounts: Account[] = [];
  const lines: SummaryRow[] = [];
  const remarks: string[] = [];
  const isAccount = (row: number) => ACCOUNT_CODE.test(codeAt(sheet, row, layout.code));
  const lastAccount = sheet.rows.findLastIndex((_, row) => row >= layout.body && isAccount(row));
  for (let row = layout.body; row < sheet.rows.length; row++) {
    const cells = sheet.rows[row] ?? [];
    if (isBlank(cells)) continue;
    const code = textAt(sheet, row, layout.code);
    const label = code || textAt(sheet, row, layout.name);
    const line = summaryRowOf(label, row);
    const sumsParts = !code && !line && !/[合小总]计/.test(label) && isFigure(cellAt(sheet, row, layout.quantity));
    if (isAccount(row) || (sumsParts && isAccount(row + 1))) accounts.push(accountAt(sheet, layout, figures, row));
    else if (line) lines.push(line);
    else if (isCodeHeader(code) && lines.some(({ item }) => item === 'netAssets')) {
      throw invalidAt(placeOf(sheet, row), 'a second valuation table starts here; give each a sheet of its own');
    } else {
      remarks.push(label);
      if (row < lastAccount)
        notes.info('row-left-out', `${placeOf(sheet, row)} is no account: ${quoted(rowText(cells))}`);
    }
  }
  const last = sheet.rows.length - 1;
  const cut = sheet.endsMidLine && (sheet.rows[last]?.length ?? 0) < (sheet.rows[last - 1]?.length ?? 0);
  const even = () =>
    sheet.rows.slice(layout.header, last).every(({ length }) => length === sheet.rows[last - 1]?.length);
  if (cut && (lines.at(-1)?.row === last || even())) throw truncated(`row ${last + 1} stops part way`);
  return { accounts, lines, remarks };
}

function dateOf(sheet: Sheet, layout: Layout, options: ReadOptions): string {
  const inColumn = () => new Dates(sheet, [], options.dateOrder).at(layout.body, layout.date);
  const date = titleDate(sheet, 0, layout.header, options) ?? inColumn() ?? options.date;
  if (date) return date;
  throw invalidAt(placeOf(sheet, layout.header), 'no valuation date (估值日期) stands above the header; give --date');
}
