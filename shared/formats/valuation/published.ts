import { type PublishedFigure, RATIO_FIGURES } from '../../../contracts/files/published-figures';
import type { StatedClass, StatedFigure } from '../../../contracts/files/statements';
import { abs, type Decimal, decimal, divide, format, fromSpreadsheet, ONE } from '../../accounting/decimal/decimal';
import { type Figures, isFigure } from '../table/figures';
import { type Cell, cellKey, type Sheet } from '../table/sheet';
import { meaningOf } from './figure-labels';
import type { Layout } from './layout';
import { multipleIn } from './multiples';
import { summaryRowOf } from './summary';

/** What the rest of the table says, by which its figures are understood. */
export interface Surroundings {
  sheet: Sheet;
  layout: Layout;
  figures: Figures;
  classes: StatedClass[];
  atMarket: boolean;
  /** How many yuan one unit of an amount is. */
  multiple: bigint;
  netAssetsRow: number;
  /** The deviation that a money fund's two net assets make. */
  deviation: Decimal | undefined;
}

interface Labelled {
  label: string;
  cell: Cell;
  row: number;
  column: number;
}

/** Sums of accounts, which the accounts themselves stand for. */
const SUBTOTAL = /[合小总]计|投资(?!组合)|股票|债券|存单|衍生|^应[收付]/;
const FOOTER = /日期|时间|制表|[复审]核|经办|打印|电话|传真|页|备注|说明|声明|代码|编号|[账帐]号|date|page/i;
const INLINE = /([^\s:][^:]*?(?::\D[^:]*?)?):\s*(-?[\d,]*\.?\d+\s?%?)(?=\s|$)/g;
const AMOUNTS = /^(dailyIncome|deviationAmount|shadowNetAssets|distributableProfit|realisedIncome|availableCash)$/;
const RATIOS: readonly PublishedFigure[] = RATIO_FIGURES;
/** No money fund yields 15%, nor as little as 0.15%. */
const YIELD_IN_PERCENT = decimal('0.15');

const withoutUnit = (cell: Cell): Cell => (typeof cell === 'number' ? cell : cell.replace(/\s?[%天]$/, ''));
const isValue = (cell: Cell | undefined): cell is Cell =>
  cell !== undefined && cell !== '' && isFigure(withoutUnit(cell));

/** All that a table publishes beside its totals. `rows` are those below the accounts, each with its whole label. */
export function publishedFigures(rows: { row: number; label: string }[], table: Surroundings): StatedFigure[] {
  const below = rows.flatMap(({ row, label }) => labelledIn(row, table, label));
  const above = table.sheet.rows.slice(0, table.layout.header).flatMap((_, row) => labelledIn(row, table));
  const inPercent = sharesInPercent(table);
  const found: StatedFigure[] = [];
  const known = new Map<string, Decimal>();
  for (const labelled of [...below, ...above]) {
    const { label, row } = labelled;
    if (summaryRowOf(label, row)) continue;
    const meaning = meaningOf(label, table.classes);
    if (meaning.figure === 'other' && (row < table.layout.header || isNoFigure(labelled, table.layout))) continue;
    const stated = writtenValue(labelled, table.figures);
    // A class that has no units yet is given a NAV of 0.
    if (stated === undefined || (meaning.figure.endsWith('Nav') && decimal(stated) === 0n)) continue;
    const value = inStandardUnit(meaning.figure, stated, labelled, table, inPercent);
    const key = `${meaning.figure} ${meaning.class}`;
    const earlier = meaning.figure === 'other' ? undefined : known.get(key);
    if (value !== undefined && earlier === decimal(value)) continue;
    // A second figure of one name is not known to mean the same.
    const understood = value !== undefined && earlier === undefined;
    if (understood) known.set(key, decimal(value));
    const what = understood ? { ...meaning, value } : { ...meaning, figure: 'other' as const, value: stated };
    found.push({ ...what, label: label.replace(/^[-—–\s]+|:$/g, ''), row: row + 1 });
  }
  return found;
}

const isNoFigure = ({ label, column }: Labelled, { name }: Layout): boolean =>
  FOOTER.test(label) || (column !== name && SUBTOTAL.test(label)) || /^占[总净]?(资产|净值)比/.test(label);

/** A row's labels, each with the figure after its colon or in a later cell. `whole` stands for the first label. */
function labelledIn(row: number, { sheet, layout, atMarket }: Surroundings, whole?: string): Labelled[] {
  const cells = sheet.rows[row] ?? [];
  const starts = [...cells.keys()].filter((column) => /\p{L}/u.test(String(cells[column])) && !isValue(cells[column]));
  const labels = starts.filter((column, index) => index === 0 || column !== layout.currency);
  const amounts = atMarket ? [layout.marketValue, layout.cost] : [layout.cost, layout.marketValue];
  return labels.flatMap((start, index): Labelled[] => {
    const text = String(cells[start]).slice(0, 200);
    const inline = (/:.*\d/s.test(text) ? [...text.matchAll(INLINE)] : []).map(([, label = '', cell = '']) => ({
      label,
      cell,
      row,
      column: start,
    }));
    const leads = index === 0 && whole !== undefined;
    const end = labels[index + 1] ?? cells.length;
    const columns = leads
      ? [layout.name, ...amounts, layout.quantity ?? -1, layout.price ?? -1, start + 1]
      : [start + 1];
    const filled = columns.filter((column) => column !== start && column < end && isValue(cells[column]));
    // Some dialects fill every empty cell with 0.
    const column = filled.find((at) => at === layout.name || /[1-9]/.test(String(cells[at]))) ?? filled[0];
    // What follows a colon may be a class's code, and then the figure is in a later cell.
    if (column === undefined || inline.some(({ cell }) => !/^\d{6}$/.test(cell))) return inline;
    return [{ label: leads ? whole.slice(0, 200) : text, cell: cells[column] ?? '', row, column }];
  });
}

/** A figure as plain decimal text, with the decimals that it is written with. */
function writtenValue({ cell }: Labelled, figures: Figures): string | undefined {
  if (typeof cell === 'number') return Math.abs(cell) < 1e30 ? format(fromSpreadsheet(cell)) : undefined;
  const text = String(withoutUnit(cell));
  const value = figures.of(text);
  if (value === undefined) return undefined;
  const places = /[.,](\d{1,8})\D*$/.exec(text)?.[1]?.length ?? 0;
  return format(value, /^\D*[\d,]+,\d{3}\D*$/.test(text) && value % ONE === 0n ? 0 : places);
}

const placesOf = (text: string): number => text.split('.')[1]?.length ?? 0;

/** Makes a ratio a fraction and an amount yuan. Gives nothing where the unit cannot be told. */
function inStandardUnit(
  figure: PublishedFigure,
  stated: string,
  labelled: Labelled,
  table: Surroundings,
  inPercent: boolean | undefined,
): string | undefined {
  const [value, places] = [decimal(stated), placesOf(stated)];
  if (figure === 'other') return stated;
  // A number cell does not keep its trailing zeros, so it gets the decimals that such a figure is published with.
  const shown = (usual: number, own: number) => (typeof labelled.cell === 'number' ? usual : Math.min(own, 18));
  if (AMOUNTS.test(figure)) {
    // In a table of 万元, an amount that is written beside its label may be in yuan all the same.
    const inColumn = labelled.column === table.layout.cost || labelled.column === table.layout.marketValue;
    const multiple = multipleIn(labelled.label) ?? (inColumn || table.multiple === 1n ? table.multiple : undefined);
    return multiple === undefined ? undefined : format(value * multiple, 2);
  }
  if (!RATIOS.includes(figure)) return format(value, shown(/Nav$|10k$/.test(figure) ? 4 : 0, places));
  const percent = isPercent(figure, stated, labelled, table, inPercent);
  if (percent === undefined && value !== 0n) return undefined;
  const usual = figure === 'sevenDayYield' ? 5 : figure === 'deviation' ? 6 : 4;
  return percent ? format(value / 100n, shown(usual, places + 2)) : format(value, shown(usual, places));
}

function isPercent(
  figure: PublishedFigure,
  stated: string,
  { label, cell, row, column }: Labelled,
  { sheet, deviation }: Surroundings,
  inPercent: boolean | undefined,
): boolean | undefined {
  const value = decimal(stated);
  if (String(cell).endsWith('%')) return true;
  if (sheet.percents?.has(cellKey(row, column))) return false;
  if (figure === 'sevenDayYield') return abs(value) >= YIELD_IN_PERCENT;
  if (figure === 'deviation' && deviation && value) {
    const lastPlace = ONE / 10n ** BigInt(placesOf(stated));
    const fits = [deviation * 100n, deviation].map((computed) => abs(abs(value) - abs(computed)) < lastPlace);
    if (fits[0] !== fits[1]) return fits[0];
  }
  if (label.includes('%')) return true;
  // The rules make a manager act at a deviation of 0.25%, so one of 1% is never seen.
  return figure === 'deviation' && abs(value) >= ONE / 100n ? true : inPercent;
}

/** Whether the table writes ratios as percents. Net assets are 100 or 1 in the column of shares of net assets. */
function sharesInPercent({ sheet, layout, netAssetsRow }: Surroundings): boolean | undefined {
  const shares = (sheet.rows[layout.header] ?? []).flatMap((label, column) =>
    /占|%/.test(String(label)) ? [String(sheet.rows[netAssetsRow]?.[column])] : [],
  );
  if (shares.some((share) => /^100(\.0+)?$/.test(share))) return true;
  return shares.some((share) => /^1(\.0+)?$/.test(share)) ? false : undefined;
}

/** The deviation of shadow net assets from those at amortised cost. */
export const deviationOf = (atCost: Decimal, shadow: Decimal | undefined): Decimal | undefined =>
  atCost && shadow ? divide(shadow - atCost, atCost, 12) : undefined;
