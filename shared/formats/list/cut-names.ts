import type { Notes } from '../reading/notes';
import { invalidAt } from '../reading/refusals';
import { type Cell, cleanText, placeOf, type Sheet } from '../table/sheet';
import type { Section } from './list';

const CUT = /^(.*\p{Script=Han}.*[?\ufffd])([^?\ufffd]*)$/u;

const filled = (cells: Cell[] = []): number => cells.findLastIndex((cell) => cell !== '') + 1;

/**
 * Brokers cut a long name at a byte, which can be half a character. Whatever opens the file next joins that half to the
 * delimiter, and the rest of the row moves one column to the left. This moves it back.
 */
export function mendCutNames(sheet: Sheet, { header, end }: Section, notes: Notes): void {
  const rows = sheet.rows.slice(header + 1, end);
  const width = filled(sheet.rows[header]);
  const cutAt = (cells: Cell[]) =>
    cells.findIndex(
      (cell) => typeof cell === 'string' && cell.length < 200 && /[?\ufffd]/.test(cell) && CUT.test(cell),
    );
  const cuts = rows.map(cutAt);
  const whole = rows.filter((cells, index) => cuts[index] === -1 && filled(cells) * 2 > width);
  const allFull = whole.length > 0 && whole.every((cells) => filled(cells) === width);
  const length = whole.reduce((least, cells) => Math.min(least, cells.length), Math.max(width, whole[0]?.length ?? 0));
  for (const [index, cells] of rows.entries()) {
    const [column = -1, row] = [cuts[index], header + 1 + index];
    const lacksCell = sheet.delimiter !== undefined && cells.length === length - 1;
    if (column < 0) {
      // In GBK a bar can be the second half of a character, and then nothing shows where the cut was.
      if (sheet.delimiter === '|' && lacksCell && allFull && cells.length === width - 1 && /\d/.test(cells.join()))
        throw invalidAt(placeOf(sheet, row), 'the row is one cell short, perhaps as a name was cut in mid-character');
      continue;
    }
    const [, name = '', next = ''] = CUT.exec(String(cells[column])) ?? [];
    const endsEarly = allFull && filled(cells) === width - 1 && next !== '';
    const figureFollows = /^-?\d[\d.,]*$/.test(next) && filled(cells) < width;
    if (column >= width - 1 || !(next.startsWith('="') || lacksCell || endsEarly || figureFollows)) continue;
    sheet.rows[row] = cells.toSpliced(column, 1, name, cleanText(next));
    notes.info('row-mended', `${placeOf(sheet, row, column)}: a name cut in mid-character had taken in the next cell`);
  }
}
