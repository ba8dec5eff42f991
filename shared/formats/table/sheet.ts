import type { Source } from '../../../contracts/files/statements';
import { format, fromSpreadsheet } from '../../accounting/decimal/decimal';
import { quoted } from '../../base/input-error';
import { checkLimit, invalidAt } from '../reading/refusals';

/** A blank is the empty string. */
export type Cell = string | number;

export interface Sheet {
  format: 'xls' | 'xlsx' | 'text' | 'html' | 'spreadsheet-xml';
  name?: string;
  rows: Cell[][];
  hidden?: boolean;
  date1904?: boolean;
  delimiter?: string;
  endsMidLine?: boolean;
  /** The number cells that are shown as percents, by `cellKey`. Each holds a fraction. */
  percents?: ReadonlySet<string>;
}

export const cellKey = (row: number, column: number): string => `${row} ${column}`;

/** Text that needs no cleaning: common Chinese characters, and ASCII without spaces or quotes. */
const PLAIN = /^[!#-&(-~\u4e00-\u9fa5]*$/;

/**
 * Normalises a cell: full-width characters, padding, and the `="…"` or `'` that keeps Excel from dropping leading
 * zeros.
 */
export function cleanText(raw: string): string {
  checkLimit('cellLength', raw.length);
  if (PLAIN.test(raw)) return raw;
  const text = raw
    .normalize('NFKC')
    .replace(/[\u200b-\u200f\ufeff]/g, '')
    .replace(/\p{Cc}/gu, ' ')
    .trim();
  if (text.startsWith('="') && text.endsWith('"')) return text.slice(2, -1).trim();
  return /^'[\d-]/.test(text) ? text.slice(1) : text;
}

export const cellAt = (sheet: Sheet, row: number, column: number | undefined): Cell =>
  column === undefined ? '' : (sheet.rows[row]?.[column] ?? '');

export const textAt = (sheet: Sheet, row: number, column: number | undefined): string =>
  String(cellAt(sheet, row, column));

/** A code as text, though a spreadsheet may have taken it for a number. */
export function codeAt(sheet: Sheet, row: number, column: number | undefined): string {
  const text = textAt(sheet, row, column);
  const exponent = /^\d\.(\d{1,20})E\+?(\d\d?)$/i.exec(text);
  if (!exponent) return /^\d+\.0$/.test(text) ? text.slice(0, -2) : text;
  if (Number(exponent[2]) <= Math.max(exponent[1]?.length ?? 0, 5)) return format(fromSpreadsheet(text));
  throw invalidAt(placeOf(sheet, row, column), `a spreadsheet has cut the code to ${quoted(text)}; use the original`);
}

/** A label without case, spaces or punctuation, so that `Trade_Date` equals `trade date` and `数    量` equals `数量`. */
export const labelOf = (cell: Cell): string =>
  String(cell)
    .toLowerCase()
    .replace(/[\s_\-./:*#]/g, '');

export const isBlank = (cells: Cell[]): boolean => cells.every((cell) => cell === '');

export const rowText = (cells: Cell[]): string => cells.filter((cell) => cell !== '').join(' ');

const columnName = (column: number): string =>
  (column < 26 ? '' : columnName(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

/** Names a row or a cell as a spreadsheet shows it. Both are counted from 0 here. */
export function placeOf(sheet: Sheet, row: number, column?: number): string {
  const place = column === undefined ? `row ${row + 1}` : `cell ${columnName(column)}${row + 1}`;
  return sheet.name === undefined ? place : `sheet ${quoted(sheet.name)}, ${place}`;
}

export const sourceOf = (sheet: Sheet, row: number): Source => ({
  format: sheet.format,
  sheet: sheet.name,
  row: row + 1,
});

/** The value beside a label such as `账号: 123`, in the same cell or the next. */
export function labelled(rows: Cell[][], label: RegExp): string | undefined {
  const pattern = new RegExp(`(?:^|[\\s#])(?:${label.source})\\s*(?::\\s*(.*)|$)`, 'i');
  for (const row of rows) {
    const cells = row.filter((cell) => cell !== '').map((cell) => String(cell).slice(0, 500));
    for (const [index, cell] of cells.entries()) {
      const match = pattern.exec(cell);
      const value = match && (match[1] || cells[index + 1])?.split(/\s{2,}|\s(?=\p{L}{1,12}:)/u)[0];
      if (value && !/^\p{L}+:/u.test(value)) return value;
    }
  }
  return undefined;
}
