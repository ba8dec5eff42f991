import type { ReadOptions } from '../../../contracts/files/read-options';
import { Dates, looksLikeDate } from './dates';
import { labelled, placeOf, rowText, type Sheet } from './sheet';

const LABELS = [
  /(?:估值|净值|业务|持仓|数据|截止|对账)日期?|valuation date|as of|as at/,
  /(?<!export |print )(?:日期|date)/,
];
const IN_TEXT = /(?<![\dA-Za-z])(?:\d{4} ?[-/.年] ?\d\d? ?[-/.月] ?\d\d?日?|(?:19|20)\d{6})(?!\d)/g;
const NOT_THE_DATE = /打印|制表|导出|生成|查询时间|成立|export|print|generated|created/i;

/** The table's date, from the rows above its header. A date of printing is ignored. */
export function titleDate(sheet: Sheet, from: number, header: number, options: ReadOptions): string | undefined {
  const read = (text: string, row: number) => new Dates(sheet, [text], options.dateOrder).of(text, placeOf(sheet, row));
  const rows = sheet.rows.slice(from, header);
  for (const label of LABELS) {
    for (const [index, cells] of rows.entries()) {
      const value = labelled([cells], label);
      const date = value && [value, value.split(' ')[0] ?? ''].find(looksLikeDate);
      if (date) return read(date, from + index);
    }
  }
  const texts = rows.flatMap((cells) => cells.map((cell, at) => [String(cell), rowText(cells.slice(at - 1, at))]));
  const found = texts
    .filter((pair) => !NOT_THE_DATE.test(pair.join()))
    .flatMap(([text = '']) => text.match(IN_TEXT) ?? [])
    .filter(looksLikeDate)
    .map((text) => read(text, from));
  return new Set(found).size === 1 ? found[0] : undefined;
}
