import type { ReadOptions } from '../../../contracts/files/read-options';
import type { Statement } from '../../../contracts/files/statements';
import { quoted } from '../../base/input-error';
import type { Notes } from '../reading/notes';
import { isFigure } from '../table/figures';
import { labelled, placeOf, rowText, type Sheet } from '../table/sheet';
import { readCash } from './cash';
import { columnsOf } from './columns';
import { ACCOUNT_LABEL, List, type Section } from './list';
import { readPositions } from './positions';
import { checkHeader, recordRows } from './records';
import { readTrades } from './trades';

const TITLE_ROWS = 30;

/** Every list on a sheet: a broker's statement may have its trades above its positions. */
export function readLists(sheet: Sheet, options: ReadOptions, notes: Notes): Statement[] {
  const sections = sectionsOf(sheet, options);
  for (const [row, cells] of sheet.rows.slice(0, sections[0]?.header ?? 0).entries()) {
    if (cells.filter(isFigure).length < 2) continue;
    notes.warn(
      'row-above-header',
      `${placeOf(sheet, row)} is above the header and is not read: ${quoted(rowText(cells))}`,
    );
  }
  return sections.flatMap((section): Statement[] => {
    const list = new List(sheet, section, options, notes);
    checkHeader(list);
    const rows = recordRows(list);
    if (rows.length === 0)
      notes.warn('list-empty', `${placeOf(sheet, section.header)} is a header with no rows below it`);
    if (section.columns.kind === 'trades') return [readTrades(list, rows)];
    return section.columns.kind === 'cash' ? readCash(list, rows) : readPositions(list, rows);
  });
}

function sectionsOf(sheet: Sheet, options: ReadOptions): Section[] {
  const sections: Section[] = [];
  for (const [header, cells] of sheet.rows.entries()) {
    const columns = cells.length > 1 ? columnsOf(cells, options) : undefined;
    const open = sections.at(-1);
    if (!columns) continue;
    const start = open ? titleStart(sheet, header) : Math.max(0, header - TITLE_ROWS);
    const account = accountAbove(sheet, { start, header });
    // A printed list repeats its header on every page.
    const repeats = open?.columns.labels.join() === columns.labels.join();
    if (repeats && (account === undefined || account === accountAbove(sheet, open))) continue;
    if (open) open.end = start;
    sections.push({ columns, start, header, end: sheet.rows.length });
  }
  return sections;
}

const accountAbove = (sheet: Sheet, { start, header }: Pick<Section, 'start' | 'header'>) =>
  labelled(sheet.rows.slice(start, header), ACCOUNT_LABEL);

/** A later header's title is the run of `label: value` rows just above it. */
function titleStart(sheet: Sheet, header: number): number {
  const isTitle = (text: string) =>
    text === '' || (/^\p{L}[^:\d]{0,20}:/u.test(text) && !/[合总小]计|余额|total|balance/i.test(text));
  let start = header;
  while (header - start < TITLE_ROWS && isTitle(rowText(sheet.rows[start - 1] ?? ['0']))) start--;
  return start;
}
