import type { ReadOptions } from '../../contracts/files/read-options';
import type { Statement } from '../../contracts/files/statements';
import { InputError, quoted } from '../base/input-error';
import { isKnownHeader, mappedColumn, mappedHeaders } from './list/columns';
import { readLists } from './list/lists';
import type { Notes } from './reading/notes';
import { unknownFile } from './reading/refusals';
import { type Cell, isBlank, rowText, type Sheet } from './table/sheet';
import { layoutOf } from './valuation/layout';
import { readValuation } from './valuation/valuation';

const FORECAST = /预测|预估|试算|forecast/i;

/** The statements on a file's sheets. Each sheet that is skipped gets a note. */
export function readTables(all: Sheet[], options: ReadOptions, notes: Notes): Statement[] {
  const leaveOut = (sheet: Sheet, why: string) =>
    notes.info('sheet-left-out', `sheet ${quoted(sheet.name)} ${why} and is not read; see --sheet`);
  const sheets = chosenSheets(all, options.sheet).filter((sheet) => {
    if (sheet.rows.every(isBlank)) return false;
    const why = sheet.hidden ? 'is hidden' : FORECAST.test(sheet.name ?? '') ? 'is a forecast' : undefined;
    if (why && !options.sheet) leaveOut(sheet, why);
    return !why || options.sheet;
  });
  const layouts = sheets.map((sheet) => (options.mapping || options.kind ? undefined : layoutOf(sheet)));
  // Other sheets in a valuation table's workbook are supporting schedules, so they are not read as lists.
  const valued = layouts.some(Boolean);
  const statements = sheets.flatMap((sheet, index): Statement[] => {
    const layout = layouts[index];
    if (layout) return [readValuation(sheet, layout, options, notes)];
    const lists = valued ? [] : readLists(sheet, options, notes);
    if (lists.length === 0) leaveOut(sheet, valued ? 'is no valuation table' : 'has no known header');
    return lists;
  });
  if (statements.length === 0) throw unknownFile(whyUnknown(sheets, options));
  return statements;
}

export function chosenSheets(sheets: Sheet[], name: string | undefined): Sheet[] {
  const found = sheets.filter((sheet) => name === undefined || sheet.name === undefined || sheet.name === name);
  if (found.length > 0) return found;
  const names = sheets.slice(0, 20).map((sheet) => quoted(sheet.name));
  throw new InputError('sheet-unknown', `there is no sheet ${quoted(name)}, only ${names.join(', ')}`);
}

function whyUnknown(sheets: Sheet[], { mapping }: ReadOptions): string {
  const rows = sheets.flatMap((sheet) => sheet.rows.slice(0, 60)).filter((cells) => !isBlank(cells));
  const missing = (cells: Cell[]) =>
    mapping ? mappedHeaders(mapping).filter((name) => mappedColumn(cells, name) < 0) : [];
  const score = (cells: Cell[]) => (mapping ? -missing(cells).length : cells.filter(isKnownHeader).length);
  const [nearest] = rows.toSorted((a, b) => score(b) - score(a));
  if (!nearest) return 'it has no rows; a hidden or forecast sheet is read only with --sheet';
  if (mapping)
    return `no row has all the mapping's headers; the nearest lacks ${missing(nearest).map(quoted).join(', ')}`;
  return (
    `no header names the columns of a valuation table, trades (security, quantity, side), cash (date, amount) or ` +
    `positions (security, quantity); the nearest is ${quoted(rowText(nearest))}. Name the columns with --mapping`
  );
}
