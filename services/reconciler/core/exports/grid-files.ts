import type { Language } from '../../../../contracts/words';
import { BYTE_ORDER_MARK, csvLine, type Grid } from '../../../../shared/formats/grids/grid';
import { printedPage } from '../../../../shared/formats/grids/printed-page';
import { workbookOf } from './workbook';

export const XLSX = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';

/** Several tables go one below the other, each under its name. */
function csvOf(grids: readonly Grid[]): string {
  const tables = grids.map(({ name, rows }) => [...(grids.length > 1 ? [[name]] : []), ...rows].map(csvLine).join(''));
  return BYTE_ORDER_MARK + tables.join('\r\n');
}

interface GridFile {
  type: string;
  write(grids: readonly Grid[], title: string, language: Language): Promise<Buffer> | string;
}

/** The files that tables can be written as, by extension. */
export const GRID_FILES = new Map<string, GridFile>([
  ['xlsx', { type: XLSX, write: (grids) => workbookOf(grids) }],
  ['csv', { type: 'text/csv', write: csvOf }],
  ['html', { type: 'text/html', write: (grids, title, language) => printedPage(title, grids, language) }],
]);
