import * as XLSX from '@e965/xlsx';
import { FILE_LIMITS } from '../../../../contracts/files/statements';
import { type Cell, type Grid, textOf } from '../../../../shared/formats/grids/grid';

const EXACT_DIGITS = 15;
const WIDEST = 70;

/** A figure with more digits than a spreadsheet keeps is written as text. */
function cellOf(cell: Cell): XLSX.CellObject | undefined {
  const text = textOf(cell);
  if (text === '') return undefined;
  if (typeof cell === 'string' || text.replace(/^[-0.]+|\./g, '').length > EXACT_DIGITS) {
    const most = FILE_LIMITS.cellLength;
    return { t: 's', v: text.length > most ? `${text.slice(0, most - 1).toWellFormed()}…` : text, z: '@' };
  }
  const places = text.split('.')[1]?.length ?? 0;
  return { t: 'n', v: Number(text), z: places > 0 ? `#,##0.${'0'.repeat(places)}` : '#,##0' };
}

/** An xlsx file with a sheet for each grid. */
export function writeWorkbook(grids: readonly Grid[]): Uint8Array {
  const book = XLSX.utils.book_new();
  for (const { name, caption, header = 0, rows } of grids) {
    const sheet = XLSX.utils.aoa_to_sheet(
      [...rows, ...(caption ? [[], [caption]] : [])].map((cells) => cells.map(cellOf)),
      { dense: true },
    );
    const sample = rows.slice(header, header + 500);
    const width = (cell: Cell = '') => Math.min(WIDEST, Buffer.byteLength(textOf(cell)) + 4);
    sheet['!cols'] = sample[0]?.map((_, column) => ({ wch: Math.max(...sample.map((cells) => width(cells[column]))) }));
    XLSX.utils.book_append_sheet(book, sheet, name);
  }
  return XLSX.write(book, { type: 'buffer', bookType: 'xlsx', compression: true, bookSST: true });
}
