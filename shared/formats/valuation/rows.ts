import { quoted } from '../../base/input-error';
import type { Notes } from '../reading/notes';
import { invalidAt, truncated } from '../reading/refusals';
import { type Figures, isFigure } from '../table/figures';
import { cellAt, codeAt, isBlank, placeOf, rowText, type Sheet, textAt } from '../table/sheet';
import { isCodeHeader, type Layout } from './layout';
import { type SummaryRow, summaryRowOf } from './summary';
import { ACCOUNT_CODE, type Account, accountAt } from './tree';

/** A row such as 其中:A类, which gives a class's part of the row above. */
const CLASS_ALONE = /^[-—–\s]*(?:其中:?)?\s*([A-Z]\d?[类级](?:基金)?(?:份额)?):?$/;

/** Sorts the rows into accounts, known totals, and the labels of all other rows. */
export function classifyRows(sheet: Sheet, layout: Layout, figures: Figures, scaled: boolean, notes: Notes) {
  const accounts: Account[] = [];
  const lines: SummaryRow[] = [];
  const remarks: string[] = [];
  const labelled: { row: number; label: string }[] = [];
  let heading = '';
  const isAccount = (row: number) => ACCOUNT_CODE.test(codeAt(sheet, row, layout.code));
  const lastAccount = sheet.rows.findLastIndex((_, row) => row >= layout.body && isAccount(row));
  for (let row = layout.body; row < sheet.rows.length; row++) {
    const cells = sheet.rows[row] ?? [];
    if (isBlank(cells)) continue;
    const code = textAt(sheet, row, layout.code);
    const own = code || textAt(sheet, row, layout.name);
    const part = CLASS_ALONE.exec(own)?.[1];
    if (!part) heading = own.replace(/:$/, '');
    const label = part ? `${heading}:${part}` : own;
    const line = isAccount(row)
      ? undefined
      : summaryRowOf(scaled ? label.replace(/\([万千亿][元份]\)/, '') : label, row);
    if (row > lastAccount && !(line && scaled)) labelled.push({ row, label });
    const sumsParts = !code && !line && !/[合小总]计/.test(label) && isFigure(cellAt(sheet, row, layout.quantity));
    if (isAccount(row) || (sumsParts && isAccount(row + 1))) accounts.push(accountAt(sheet, layout, figures, row));
    else if (line) lines.push(line);
    else if (isCodeHeader(code) && lines.some(({ item }) => item === 'netAssets')) {
      throw invalidAt(placeOf(sheet, row), 'a second valuation table starts here; give each a sheet of its own');
    } else {
      remarks.push(label);
      if (row < lastAccount)
        notes.info('row-left-out', `${placeOf(sheet, row)} is no account: ${quoted(rowText(cells))}`);
    }
  }
  const last = sheet.rows.length - 1;
  const cut = sheet.endsMidLine && (sheet.rows[last]?.length ?? 0) < (sheet.rows[last - 1]?.length ?? 0);
  const even = () =>
    sheet.rows.slice(layout.header, last).every(({ length }) => length === sheet.rows[last - 1]?.length);
  if (cut && (lines.at(-1)?.row === last || even())) throw truncated(`row ${last + 1} stops part way`);
  return { accounts, lines, remarks, labelled };
}
