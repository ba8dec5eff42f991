import { abs, money, sum } from '../../accounting/decimal/decimal';
import { quoted } from '../../base/input-error';
import { invalidAt, truncated } from '../reading/refusals';
import { looksLikeDate } from '../table/dates';
import { isFigure } from '../table/figures';
import { type Cell, cellAt, isBlank, labelled, placeOf, rowText, textAt } from '../table/sheet';
import { type Field, HEADERS, SCALED } from './headers';
import type { List } from './list';

const TOTAL = /^(?:.{0,6}(?:合计|总计|小计|汇总)|(?:grand|sub)?-?totals?|sum|共\d+[条笔])(?:[:(].*)?$/i;
/** A ledger dates its running totals, so these are totals even on a row with a date. */
const DATED_TOTAL = /^[本当][日月年页期](合计|小计|累计)$|^[合小]计$/;
const NOT_DONE = /失败|废单|^撤单|拒绝|作废|^待|处理中|^(failed|rejected|pending)$/i;
const FOOTER_LABEL = /总|合计|笔数|total|count|number of/i;

const isTotal = (cell: Cell): boolean =>
  typeof cell === 'string' && cell.length < 80 && TOTAL.test(cell.replaceAll(' ', ''));

export function checkHeader(list: List): void {
  const { header } = list.section;
  const { labels } = list.columns;
  const fields = Object.keys(HEADERS).filter((field) => field !== 'narrative' && field !== 'status') as Field[];
  for (const column of fields.flatMap((field) => list.columns[field] ?? [])) {
    const text = textAt(list.sheet, header, column);
    const twin = list.sheet.rows[header]?.lastIndexOf(text) ?? column;
    const place = placeOf(list.sheet, header, column);
    if (
      twin !== column &&
      list.sheet.rows.slice(header + 1, list.section.end).some((cells) => cells[column] !== cells[twin])
    ) {
      throw invalidAt(place, `two columns are headed ${quoted(text)}; rename one`);
    }
    if (list.figureColumns.includes(column) && SCALED.test(text.toLowerCase().replace(labels[column] ?? '', ''))) {
      throw invalidAt(place, `${quoted(text)} is in multiples; export it in yuan and in shares`);
    }
  }
  if (/^(人民币)?[万千亿]/.test(labelled(list.title, /(?:金额)?单位/) ?? '')) {
    throw invalidAt(list.place(header), 'the amounts are in multiples; export them in yuan');
  }
}

/** The rows that are records. Every other row that is not blank gets a note. */
export function recordRows(list: List): number[] {
  const rows: number[] = [];
  const { sheet, columns, notes } = list;
  const { header, end } = list.section;
  const heading = sheet.rows[header] ?? [];
  const width = heading.findLastIndex((cell) => cell !== '') + 1;
  const key = columns.kind === 'holdings' ? columns.security : (columns.date ?? columns.settleDate ?? columns.security);
  const isKey = key === columns.security ? (cell: Cell) => /^[A-Z\d.]+( \w+)?$/.test(String(cell)) : looksLikeDate;
  const totals: number[] = [];
  const footers: number[] = [];
  for (let row = header + 1; row < end; row++) {
    const cells = sheet.rows[row] ?? [];
    if (isBlank(cells)) continue;
    if (isFooter(cells, sheet.rows[row + 1])) {
      footers.push(row++);
      continue;
    }
    const keyCell = cellAt(sheet, row, key);
    const numbered = list.figureColumns.some((column) => isFigure(cells[column] ?? ''));
    const short = sheet.endsMidLine && row === sheet.rows.length - 1 && cells.length < width;
    if (short && !cells.some(isTotal) && (numbered || /^[\d=]/.test(String(cells[0])))) {
      throw truncated(`row ${row + 1} has ${cells.length} of ${width} cells`);
    }
    // A company may be called Total, but its row has a date or a code.
    const words = list.text(row, 'narrative') ?? list.text(row, 'business') ?? '';
    const status = columns.kind === 'holdings' ? '' : (list.text(row, 'status') ?? '');
    if (cells.some(isTotal) && (isTotal(keyCell) || !isKey(keyCell))) totals.push(row);
    else if (DATED_TOTAL.test(words)) notes.info('total-row', `${list.place(row)} is a total, not a record`);
    else if (NOT_DONE.test(status))
      notes.info('row-not-done', `${list.place(row)} is left out: it is ${quoted(status)}`);
    else if (!numbered && (!isKey(keyCell) || keyCell === heading[key ?? -1])) {
      notes.info('row-left-out', `${list.place(row)} is no record: ${quoted(rowText(cells))}`);
    } else if (sheet.delimiter && !isBlank(cells.slice(width))) {
      throw invalidAt(
        list.place(row),
        'the row has more cells than the header; a cell that holds the delimiter needs quotes',
      );
    } else rows.push(row);
  }
  for (const row of [...totals, ...footers]) notes.info('total-row', `${list.place(row)} is a total, not a record`);
  noteUnread(list, rows);
  if (totals.length === 1) checkTotal(list, rows, totals[0] ?? 0);
  if (footers.length === 1) checkFooter(list, rows, footers[0] ?? 0);
  return rows;
}

/** Whether two rows are a footer, with labels such as 总收入金额 above their figures. */
function isFooter(labels: Cell[], below: Cell[] = []): boolean {
  if (labels.some((cell) => /\d/.test(String(cell)))) return false;
  const columns = [...labels.keys()].filter((column) => labels[column] !== '');
  const totals = columns.filter((column) => FOOTER_LABEL.test(String(labels[column])));
  return (
    totals.length >= 2 &&
    totals.every((column) => isFigure(below[column] ?? '')) &&
    below.every((cell, column) => cell === '' || columns.includes(column))
  );
}

function checkFooter(list: List, rows: number[], footer: number): void {
  for (const [column, label] of (list.sheet.rows[footer] ?? []).map(String).entries()) {
    const field = /收入|贷|credit/i.test(label) ? 'moneyIn' : /支出|借|debit/i.test(label) ? 'moneyOut' : undefined;
    if (!field || !list.has(field) || /笔|count|number/i.test(label)) continue;
    const stated = list.figures.amount(footer + 1, column) ?? 0n;
    const computed = sum(rows, (row) => list.amount(row, field) ?? 0n);
    if (abs(stated) === abs(computed)) continue;
    const place = placeOf(list.sheet, footer + 1, column);
    list.notes.warn('total-differs', `${place}: the total is ${money(stated)}, the rows make ${money(computed)}`);
  }
}

/** Notes the columns of figures that are not read, so that a fee under an unknown header is not lost in silence. */
function noteUnread({ sheet, section, columns, notes }: List, rows: number[]): void {
  const { kind, fees, labels, ...fields } = columns;
  const used = new Set([...fees, ...Object.values(fields)]);
  const hasFigures = (column: number) => rows.some((row) => /^-?\d*[.,]\d*[1-9]/.test(textAt(sheet, row, column)));
  const unread = sheet.rows[section.header]?.filter((_, column) => !used.has(column) && hasFigures(column)) ?? [];
  if (unread.length > 0) notes.info('columns-unread', `these columns are not read: ${unread.map(quoted).join(', ')}`);
}

function checkTotal(list: List, rows: number[], total: number): void {
  for (const field of ['amount', 'net', 'moneyIn', 'moneyOut', 'marketValue'] as const) {
    if (!isFigure(cellAt(list.sheet, total, list.columns[field]))) continue;
    const stated = list.amount(total, field) ?? 0n;
    const figures = rows.map((row) => list.amount(row, field) ?? 0n);
    const computed = sum(figures, (figure) => figure);
    if (stated === computed || stated === sum(figures, abs)) continue;
    list.notes.warn(
      'total-differs',
      `${list.place(total, field)}: the total is ${money(stated)}, the rows make ${money(computed)}`,
    );
  }
}
