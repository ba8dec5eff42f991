import { LIMITS } from '../../../contracts/primitives';
import { type Decimal, money } from '../../accounting/decimal/decimal';
import { InputError, quoted } from '../../base/input-error';
import type { Notes } from '../reading/notes';
import { invalidAt } from '../reading/refusals';
import { Dates } from '../table/dates';
import { Figures } from '../table/figures';
import { type Cell, cellAt, codeAt, isBlank, labelOf, placeOf, type Sheet, textAt } from '../table/sheet';
import { chosenSheets } from '../tables';
import { type ExpectedRegister, type HolderList, requireDate } from './holder-list';
import { columnsIn, type RegisterColumns } from './register-columns';

const HEADER_ROWS = 60;
const TOTAL = /^(合计|总计|total|grandtotal)$/;
const SUBTOTAL = /^(.{0,6}小计|.{1,4}类合计|subtotal)$/;
const REMARK = /:|^(#|注|说明|备注|制表|第.*页|page \d)/i;
/** A spreadsheet keeps 15 digits, so a number this large has lost some. */
const SIXTEEN_DIGITS = 1e15;

/** Reads every visible sheet that has a register's header. */
export function readSheets(all: Sheet[], list: HolderList, expected: ExpectedRegister, notes: Notes): void {
  const { options } = expected;
  let nearest = ['name', 'units'];
  let read = 0;
  for (const sheet of chosenSheets(all, options.sheet).filter(({ rows }) => !rows.every(isBlank))) {
    const tried = sheet.rows.slice(0, HEADER_ROWS).map((cells) => columnsIn(cells, options));
    const header = tried.findIndex(({ lacks }) => lacks.length === 0);
    const columns = tried[header]?.columns;
    if (columns && (!sheet.hidden || options.sheet)) {
      readRows(sheet, header, columns, list, expected);
      read++;
      continue;
    }
    notes.info('sheet-left-out', `sheet ${quoted(sheet.name)} ${columns ? 'is hidden' : 'has no header'}: not read`);
    if (!columns) nearest = tried.map(({ lacks }) => lacks).sort((a, b) => a.length - b.length)[0] ?? nearest;
  }
  if (read > 0) return;
  throw new InputError(
    'file-unknown',
    `the file is not a register that Twinbook reads: it does not start as JSON, and no header of a visible sheet has a column for ` +
      `${nearest.map(quoted).join(' and ')}; name the headers with nameColumn and unitsColumn`,
  );
}

function readRows(
  sheet: Sheet,
  header: number,
  columns: RegisterColumns,
  list: HolderList,
  expected: ExpectedRegister,
): void {
  const { rows } = sheet;
  const { options } = expected;
  const heads = rows[header] ?? [];
  const figures = new Figures(sheet, { header, end: rows.length }, [columns.units], options.decimalMark);
  const dates = new Dates(sheet, columns.date === undefined ? [] : column(rows, columns.date), options.dateOrder);
  // A registrar gives each class a fund code of its own, or a sheet of its own.
  const classColumn = columns.class ?? (list.classes.length > 1 || options.classes ? columns.code : undefined);
  const sheetClass = sheet.name !== undefined && list.classNamed(sheet.name) !== undefined ? sheet.name : undefined;
  let [total, lastTotal]: [Decimal, Decimal] = [0n, 0n];

  for (let row = header + 1; row < rows.length; row++) {
    const cells = rows[row] ?? [];
    const first = String(cells.find((cell) => cell !== '') ?? '');
    if (first === '' || cellAt(sheet, row, columns.units) === cellAt(sheet, header, columns.units)) continue;
    if (cellAt(sheet, row, columns.units) === '' && REMARK.test(first)) continue;
    const place = () => placeOf(sheet, row);
    if (sheet.format === 'text' && !isBlank(cells.slice(heads.length)))
      throw invalidAt(place(), 'it has more cells than the header; put quotes round text that holds the delimiter');
    const units = figures.amount(row, columns.units);
    if (units === undefined) throw invalidAt(placeOf(sheet, row, columns.units), 'the units are missing');
    const name = textAt(sheet, row, columns.name);
    // A person's name can end as a subtotal's label does, but a person has a number or an account.
    const isNamed = [columns.idNumber, columns.account].some((at) => /\d/.test(textAt(sheet, row, at)));
    const labels = isNamed ? [] : [first, name].map(labelOf);
    if (labels.some((label) => SUBTOTAL.test(label))) continue;
    if (labels.some((label) => TOTAL.test(label))) {
      if (units !== total && units !== total - lastTotal)
        throw invalidAt(place(), `the total is ${money(units)}, but the rows above come to ${money(total)}`);
      lastTotal = total;
      continue;
    }
    if (name === '' || name.length > LIMITS.nameLength)
      throw invalidAt(placeOf(sheet, row, columns.name), `the name must have 1 to ${LIMITS.nameLength} characters`);
    requireDate(dates.at(row, columns.date), expected, place);
    total += units;
    const code = (at: number | undefined) => codeIn(sheet, row, at);
    const category = textAt(sheet, row, columns.category) || undefined;
    const held = { class: code(classColumn) ?? sheetClass, units };
    list.add({ name, idNumber: code(columns.idNumber), account: code(columns.account), category, ...held }, place);
  }
}

function* column(rows: Cell[][], at: number): Generator<Cell> {
  for (const cells of rows) yield cells[at] ?? '';
}

function codeIn(sheet: Sheet, row: number, at: number | undefined): string | undefined {
  const cell = cellAt(sheet, row, at);
  if (typeof cell === 'number' && cell >= SIXTEEN_DIGITS)
    throw invalidAt(placeOf(sheet, row, at), 'a spreadsheet has cut this number to 15 digits; export it as text');
  return codeAt(sheet, row, at) || undefined;
}
