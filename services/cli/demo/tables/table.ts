import * as XLSX from '@e965/xlsx';
import type { Dialect } from './leaves';
import type { Fund } from './model';
import { DOTTED_MERGES, rowsOf } from './rows';

export type TableFormat = 'csv' | 'xls' | 'xlsx';

/** The file of a fund's valuation table. */
export function tableOf(fund: Fund, { dialect, format }: { dialect?: Dialect; format?: TableFormat } = {}): Buffer {
  return fileOf(rowsOf(fund, dialect), format, dialect === 'dotted' ? DOTTED_MERGES : []);
}

/** A file of any rows, so that a test can make a table that misses its own totals. */
export function fileOf(rows: string[][], format: TableFormat = 'csv', merges: string[] = []): Buffer {
  if (format === 'csv') {
    const quoted = (cell: string) => (/[",\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
    return Buffer.from(rows.map((cells) => `${cells.map(quoted).join(',')}\n`).join(''));
  }
  const sheet = XLSX.utils.aoa_to_sheet(rows.map((cells) => cells.map(sheetCell)));
  sheet['!merges'] = merges.map(XLSX.utils.decode_range);
  const book = XLSX.utils.book_new();
  XLSX.utils.book_append_sheet(book, sheet, '估值表');
  return XLSX.write(book, {
    type: 'buffer',
    bookType: format === 'xls' ? 'biff8' : 'xlsx',
    bookSST: true,
    compression: true,
  });
}

/** Figures are number cells, as accounting systems export them. Codes and names stay text. */
const sheetCell = (cell: string, column: number) =>
  column > 1 && /^-?[\d.]+$/.test(cell) ? Number(cell) : cell || null;
