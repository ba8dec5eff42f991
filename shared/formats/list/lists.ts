import type { ReadOptions } from '../../../contracts/files/read-options';
import type { Statement } from '../../../contracts/files/statements';
import { quoted } from '../../base/input-error';
import type { Notes } from '../reading/notes';
import { isFigure } from '../table/figures';
import { type Cell, labelled, placeOf, rowText, type Sheet } from '../table/sheet';
import { readCash } from './cash';
import { columnsOf, isFuturesSchedule } from './columns';
import { mendCutNames } from './cut-names';
import { ACCOUNT_LABEL, List, type Section } from './list';
import { readPositions } from './positions';
import { checkHeader, recordRows } from './records';
import { readTrades } from './trades';

const TITLE_ROWS = 30;

/** Every list on a sheet: a broker's statement may have its trades above its positions. */
export function readLists(sheet: Sheet, options: ReadOptions, notes: Notes): Statement[] {
  const sections = sectionsOf(sheet, options, notes);
  for (const section of sections) mendCutNames(sheet, section, notes);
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

function sectionsOf(sheet: Sheet, options: ReadOptions, notes: Notes): Section[] {
  const sections: Section[] = [];
  let open: Section | undefined;
  let lastHeader = -2;
  for (const [header, cells] of sheet.rows.entries()) {
    if (!options.mapping && isFuturesSchedule(cells)) {
      notes.info('part-left-out', `${placeOf(sheet, header)} heads a schedule of futures, and only trades are read`);
      if (open) open.end = header;
      [open, lastHeader] = [undefined, header];
      continue;
    }
    const columns = cells.length > 1 ? columnsOf(cells, options) : undefined;
    if (!columns) continue;
    // A header in Chinese may have its translation below it.
    if (lastHeader === header - 1 && isChinese(sheet.rows[lastHeader]) && !isChinese(cells)) continue;
    lastHeader = header;
    const start = sections.length > 0 ? titleStart(sheet, header) : Math.max(0, header - TITLE_ROWS);
    const account = accountAbove(sheet, { start, header });
    // A printed list repeats its header on every page.
    const repeats = open?.columns.labels.join() === columns.labels.join();
    if (open && repeats && (account === undefined || account === accountAbove(sheet, open))) continue;
    if (open) open.end = start;
    open = { columns, start, header, end: sheet.rows.length };
    sections.push(open);
  }
  return sections;
}

const isChinese = (cells: Cell[] = []): boolean => /\p{Script=Han}/u.test(rowText(cells));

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
