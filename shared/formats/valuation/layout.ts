import { invalidAt } from '../reading/refusals';
import { type Cell, labelOf, placeOf, type Sheet, textAt } from '../table/sheet';

export interface Layout {
  header: number;
  /** The first row below the header, which may be several rows deep. */
  body: number;
  code: number;
  name: number;
  cost: number;
  marketValue: number;
  quantity?: number;
  price?: number;
  currency?: number;
  /** In the row's own currency (原币), beside those in the fund's. */
  localCost?: number;
  localValue?: number;
  date?: number;
  /** Our own tables name each security in full, as an account code cannot hold every name. */
  security?: number;
}

const CODE = /^((会计)?科目(代码|编码|编号|号)|科目|accountcode|subjectcode)$/;
const NAME = /^((会计)?科目(名称|全称)|名称|accountname|subjectname)$/;
const COST = /^((证券|持仓|账面|投资|总)?成本(金额|余额)?|cost|bookcost)$/;
const MARKET_VALUE = /^((证券|持仓|估值|总)?市值(金额)?|公允价值|marketvalue)$/;
const QUANTITY = /^((证券|持仓|持有|库存)?数量|quantity)$/;
const PRICE = /^((行情|估值|市场|收盘|收市|市|单位市)+(价格?)?|price|marketprice)$/;
const LOCAL = /本位?币|人民币/;
const DECORATION = /[十百千万亿]*元角分|本位?币|原币|人民币|外币|\((百万|[千万亿])?(元|股|份|张)?\)/g;
const HEADER_SEARCH_ROWS = 60;

export const isCodeHeader = (cell: Cell): boolean => CODE.test(labelOf(cell));

/** Finds the columns of a valuation table, or nothing if the sheet is none. */
export function layoutOf(sheet: Sheet): Layout | undefined {
  const header = sheet.rows
    .slice(0, HEADER_SEARCH_ROWS)
    .findIndex((cells) => cells.some(isCodeHeader) && cells.some((cell) => NAME.test(labelOf(cell))));
  const top = sheet.rows[header]?.map(labelOf);
  if (!top) return undefined;
  const code = top.findIndex((label) => CODE.test(label));
  const name = top.findIndex((label) => NAME.test(label));
  let body = header + 1;
  const continues = (row: number) =>
    ['', top[code]].includes(labelOf(textAt(sheet, row, code))) && !/\d/.test(sheet.rows[row]?.join() ?? '0');
  while (body < header + 5 && continues(body)) body++;
  const labels = stackedLabels(sheet.rows.slice(header, body));
  const isForeign = (column: number) => /原币|外币/.test(labels[column] ?? '');
  const find = (pattern: RegExp, foreign = false): number | undefined => {
    const among = (texts: string[]) =>
      texts.flatMap((label, column) =>
        pattern.test(
          label
            .replace(/本位?币|人民币/g, '')
            .replace(DECORATION, '')
            .replace('()', ''),
        )
          ? [column]
          : [],
      );
    const matching = [
      ...among(labels),
      ...among(labels.map((label) => label.replace(/(本位?币|原币).+$/, ''))),
      ...among(top),
    ];
    if (foreign) return matching.find(isForeign);
    // Where there are two such columns, the one in the fund's currency is the one that adds up to the totals.
    const local = matching.find((column) => LOCAL.test(labels[column] ?? ''));
    return local ?? matching.find((column) => !isForeign(column)) ?? matching[0];
  };
  const [cost, marketValue] = [find(COST), find(MARKET_VALUE)];
  if (cost === undefined && marketValue === undefined && !labels.some((label) => /成本|市值/.test(label)))
    return undefined;
  if (cost === undefined || marketValue === undefined) {
    throw invalidAt(placeOf(sheet, header), 'a valuation table needs a cost (成本) and a market value (市值) column');
  }
  const others = { quantity: find(QUANTITY), price: find(PRICE), currency: find(/^(币种|币别|currency)$/) };
  return {
    header,
    body,
    code,
    name,
    cost,
    marketValue,
    ...others,
    localCost: find(COST, true),
    localValue: find(MARKET_VALUE, true),
    security: find(/^证券标识$/),
    date: find(/^(估值|业务)?日期$/),
  };
}

const CURRENCY_NAMES = new Map(
  Object.entries({ 美元: 'USD', 港币: 'HKD', 港元: 'HKD', 欧元: 'EUR', 日元: 'JPY', 英镑: 'GBP' }),
);

/** The currency that a row names, unless it is the yuan. */
export function foreignAt(sheet: Sheet, row: number, { currency }: Layout): string | undefined {
  const written = textAt(sheet, row, currency).toUpperCase();
  return CURRENCY_NAMES.get(written) ?? /^(?!CNY|RMB)[A-Z]{3}(?=\.?$)/.exec(written)?.[0];
}

/**
 * Joins a header of several rows into one label for each column. A merged cell has its text in its first column or in
 * all.
 */
function stackedLabels(rows: Cell[][]): string[] {
  const width = Math.max(...rows.map((cells) => cells.length));
  let above = '';
  return Array.from({ length: width }, (_, column) => {
    const [top = '', ...below] = rows.map((cells) => labelOf(cells[column] ?? ''));
    above = top || (below.some(Boolean) ? above : '');
    return [...new Set([above, ...below.filter((label) => !/^(金额|元)$/.test(label))])].join('');
  });
}
