import type { ReadOptions } from '../../../contracts/files/read-options';
import type { Decimal } from '../../accounting/decimal/decimal';
import { quoted } from '../../base/input-error';
import type { Notes } from '../reading/notes';
import { invalidAt } from '../reading/refusals';
import { marketIn, securityOf } from '../reading/security';
import { Dates, looksLikeDate } from '../table/dates';
import { Figures } from '../table/figures';
import { type Cell, cellAt, codeAt, labelled, placeOf, type Sheet, textAt } from '../table/sheet';
import { titleDate } from '../table/title';
import type { Columns } from './columns';
import type { Field } from './headers';

export interface Section {
  columns: Columns;
  /** Where the rows above the header begin. */
  start: number;
  header: number;
  end: number;
}

const FIGURES = [
  'quantity',
  'held',
  'face',
  'price',
  'amount',
  'net',
  'moneyIn',
  'moneyOut',
  'balance',
  'cost',
  'marketValue',
] as const;
export const ACCOUNT_LABEL =
  /(?:(?:资金|银行|证券|查询|本方|客户)?[账帐][号户]|客户号)(?: ?\[[^\]]*\]| ?\(?(?:account|client) ?(?:number|no\.?|id)?\)?)?|account(?: number| no\.?)?/;
const CURRENCIES: [RegExp, string][] = [
  [/^(人民币元?|RMB)([ /(-]*(CNY|RMB)\)?)?$|^CNY[ /(-]*人民币元?\)?$/i, 'CNY'],
  [/^港[币元]([ /(-]*HKD\)?)?$/, 'HKD'],
  [/^美[元金]([ /(-]*USD\)?)?$/, 'USD'],
  [/^欧元$/, 'EUR'],
  [/^日元$/, 'JPY'],
  [/^英镑$/, 'GBP'],
];

/** The rows under one header, read by field. */
export class List {
  readonly columns: Columns;
  readonly figures: Figures;
  private readonly dates: Dates;
  readonly title: Cell[][];
  readonly figureColumns: number[];
  private readonly securities = new Map<string, string>();
  private readonly defaults: { account?: string; currency?: string; date?: string };

  constructor(
    readonly sheet: Sheet,
    readonly section: Section,
    readonly options: ReadOptions,
    readonly notes: Notes,
  ) {
    const { columns, start, header, end } = section;
    this.columns = columns;
    this.title = sheet.rows.slice(start, header);
    this.figureColumns = [...FIGURES.flatMap((field) => columns[field] ?? []), ...columns.fees];
    this.figures = new Figures(sheet, section, this.figureColumns, options.decimalMark);
    const dated = sheet.rows
      .slice(header + 1, end)
      .flatMap((cells) => [cells[columns.date ?? -1] ?? '', cells[columns.settleDate ?? -1] ?? '']);
    this.dates = new Dates(sheet, dated, options.dateOrder);
    this.defaults = {
      account: options.account ?? labelled(this.title, ACCOUNT_LABEL),
      currency:
        options.currency ?? labelled(this.title, /(?:币[种别]|货币)(?: ?\[[^\]]*\]| ?\(?currency\)?)?|currency/),
    };
  }

  has(field: Field): boolean {
    return this.columns[field] !== undefined;
  }

  text(row: number, field: Field): string | undefined {
    return textAt(this.sheet, row, this.columns[field]).replace(/^-+$/, '') || undefined;
  }

  amount(row: number, field: Field): Decimal | undefined {
    return this.figures.amount(row, this.columns[field]);
  }

  place(row: number, field?: Field): string {
    return placeOf(this.sheet, row, field && this.columns[field]);
  }

  account(row: number): string | undefined {
    return this.text(row, 'account') ?? this.defaults.account;
  }

  currency(row: number): string | undefined {
    const text = this.text(row, 'currency') ?? this.defaults.currency;
    return text && (CURRENCIES.find(([pattern]) => pattern.test(text))?.[1] ?? text.toUpperCase().replace(/\.$/, ''));
  }

  /** A reference that is all zeros, or that a spreadsheet has rounded, is dropped: it would match unrelated records. */
  ref(row: number, field: 'ref' | 'orderRef'): string | undefined {
    const ref = this.text(row, field);
    if (!ref || !/^\d(\.\d+)?E\+\d\d$/i.test(ref)) return ref?.replace(/^0+$/, '') || undefined;
    this.notes.warn(
      'ref-lost',
      `${this.place(row, field)}: a spreadsheet has cut the reference to ${ref}, so it is not used`,
    );
    return undefined;
  }

  settleDate(row: number): string | undefined {
    return this.dates.at(row, this.columns.settleDate);
  }

  /** The row's date. If the list has no column of dates, it is the date in the option or the title. */
  dateIfAny(row: number): string | undefined {
    if (this.hasOwnDate(row)) return this.dates.at(row, this.columns.date);
    if (this.has('settleDate')) return this.settleDate(row);
    this.defaults.date ??=
      this.options.date ?? titleDate(this.sheet, this.section.start, this.section.header, this.options) ?? '';
    return this.defaults.date || undefined;
  }

  date(row: number): string {
    const date = this.dateIfAny(row);
    if (!date) throw invalidAt(this.place(row, 'date'), 'the row has no date; if the whole list has none, give --date');
    return date;
  }

  security(row: number): string | undefined {
    // A spreadsheet may have shown the code as a number, with its thousands parted.
    const code = codeAt(this.sheet, row, this.columns.security).replace(/^(\d{1,3})[,. ](\d{3})$/, '$1$2');
    if (/^(-*|0+)$/.test(code)) return undefined;
    if (/^#|\ufffd|^n\/?a$|^nan$/i.test(code))
      throw invalidAt(this.place(row, 'security'), `${quoted(code)} is not a security`);
    const connect =
      /港股/.test(`${this.text(row, 'business')}${this.text(row, 'side')}${this.text(row, 'narrative')}`) ||
      this.currency(row) === 'HKD';
    const market = connect && code.length < 6 ? 'HK' : marketIn(this.text(row, 'market') ?? '');
    const key = `${market} ${code}`;
    const known = this.securities.get(key);
    if (known) return known;
    const security = securityOf(code, market);
    if (/^[1-9]\d{0,4}$/.test(code) && !market) {
      this.notes.info(
        'code-padded',
        `${this.place(row, 'security')}: ${code} is read as ${security}; a market column would settle it`,
      );
    }
    this.securities.set(key, security);
    return security;
  }

  /** A column headed "time" may hold dates or times of day. In it, 93005 is 09:30:05 and not a serial date. */
  hasOwnDate(row: number): boolean {
    if (!/时间|time/.test(this.columns.labels[this.columns.date ?? -1] ?? '')) return this.has('date');
    const cell = cellAt(this.sheet, row, this.columns.date);
    return !/^\d{1,6}$/.test(String(cell)) && looksLikeDate(cell);
  }
}
