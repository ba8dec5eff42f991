import { type Language, type Pair, pick } from '../../../contracts/words';

/** Figures are tagged, so that text which looks like a number, such as a code, is still written as text. */
export type Cell = string | { figure: string };

export interface Grid {
  name: string;
  /** A line of text about the whole table. */
  caption?: string;
  /** The index of the row that names the columns, if there is one. */
  header?: number;
  rows: Cell[][];
}

export const figure = (value: string | number | null | undefined): Cell =>
  value === null || value === undefined ? '' : { figure: String(value) };

export const textOf = (cell: Cell): string => (typeof cell === 'string' ? cell : cell.figure);

export type Column<T> = readonly [en: string, zh: string, cell: (item: T) => Cell];

export const headerOf = <T>(columns: readonly Column<T>[], language: Language): Cell[] =>
  columns.map(([en, zh]) => pick([en, zh], language));
export const rowOf = <T>(columns: readonly Column<T>[], item: T): Cell[] => columns.map(([, , cell]) => cell(item));

export const gridOf = <T>(
  name: Pair,
  language: Language,
  items: readonly T[],
  columns: readonly Column<T>[],
): Grid => ({
  name: pick(name, language),
  header: 0,
  rows: [headerOf(columns, language), ...items.map((item) => rowOf(columns, item))],
});

/** Without it, Excel reads a CSV file in the system's code page. */
export const BYTE_ORDER_MARK = '\ufeff';

/** RFC 4180. A spreadsheet would run text that starts like a formula, so an apostrophe goes before it. */
export function csvLine(cells: readonly Cell[]): string {
  const field = (cell: Cell) => {
    if (typeof cell !== 'string') return cell.figure;
    const inert = /^\s*[=+\-@]|^[\t\r]/.test(cell.normalize('NFKC')) ? `'${cell}` : cell;
    return inert === '' ? '' : `"${inert.replaceAll('"', '""')}"`;
  };
  return `${cells.map(field).join(',')}\r\n`;
}
