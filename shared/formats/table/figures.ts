import type { DecimalMark } from '../../../contracts/files/read-options';
import { abs, type Decimal, decimal, fromSpreadsheet, round } from '../../accounting/decimal/decimal';
import { InputError, quoted } from '../../base/input-error';
import { invalidAt } from '../reading/refusals';
import { type Cell, cellAt, placeOf, rowText, type Sheet } from './sheet';

const PLAIN = /^-?\d{1,13}(\.\d{1,2})?$/;
const NOTHING = /^[-–—]{0,3}$/;
const CURRENCY = /CNY|RMB|HKD|USD|EUR|GBP|HK\$|US\$|[¥$€£]|(?<=[\d ])[元股份张]$/i;
const EITHER = /^[1-9]\d{0,2}[.,]\d{3}$/;
const spelling = (group: string, mark: string) =>
  new RegExp(
    `^(?=\\D?\\d)(\\d*|[1-9]\\d{0,2}(?:[${group} '’]\\d{2,4})*[${group} '’]\\d{3})(?:[${mark}](\\d*))?(e[+-]?\\d\\d?)?$`,
    'i',
  );
const SPELLINGS = { point: spelling(',', '.'), comma: spelling('.', ',') };
const NOISE = decimal('0.000002');

/** Separates the sign from the digits: `(12)`, `12-`, `−12` and `12 DR` are all negative. */
function signed(text: string): { negative: boolean; digits: string } {
  const bare = text.slice(0, 80).replace(CURRENCY, '').replace(/[−–]/g, '-').trim();
  const negative = /^\((.*)\)$|^-(.*)$|^(.*)(?:-|DR)$/i.exec(bare);
  const digits = negative ? (negative[1] ?? negative[2] ?? negative[3] ?? '') : bare.replace(/^\+|CR$/i, '');
  return { negative: negative !== null, digits: digits.trim() };
}

function parse(text: string, mark: DecimalMark): Decimal | undefined {
  if (mark === 'point' && PLAIN.test(text)) return decimal(text);
  const { negative, digits } = signed(text);
  const match = text.length <= 60 && SPELLINGS[mark].exec(digits);
  if (!match) return undefined;
  const [, whole = '', fraction = '', exponent = ''] = match;
  const plain = `${whole.replace(/\D/g, '') || '0'}.${fraction || '0'}${exponent}`;
  if (Number(plain) >= 1e30) return undefined;
  // So many decimals come only from a float that was printed in full.
  const value = fromSpreadsheet(
    fraction.length > 8 || (fraction.length > 4 && plain.length > 16) ? Number(plain) : plain,
  );
  return negative ? -value : value;
}

export const isFigure = (cell: Cell): boolean =>
  typeof cell === 'number' ||
  PLAIN.test(cell) ||
  (/\d/.test(cell) && (parse(cell, 'point') ?? parse(cell, 'comma')) !== undefined);

/** Reads the figures of one table, all with one decimal mark. */
export class Figures {
  private readonly mark: DecimalMark | undefined;
  private readonly reason: string = '';
  private readonly multiples = new Map<number | undefined, bigint>();

  constructor(
    private readonly sheet: Sheet,
    rows: { header: number; end: number },
    columns: (number | undefined)[],
    chosen: DecimalMark | undefined,
  ) {
    this.mark = chosen;
    for (let row = rows.header + 1; row < rows.end && !this.mark; row++) {
      for (const column of columns) {
        const cell = cellAt(sheet, row, column);
        if (typeof cell === 'number' || !/[.,]/.test(cell)) continue;
        const [point, comma] = [parse(cell, 'point'), parse(cell, 'comma')];
        if ((point === undefined) === (comma === undefined)) continue;
        this.mark = point === undefined ? 'comma' : 'point';
        this.reason = `, as ${placeOf(sheet, row, column)} has`;
        break;
      }
    }
    // A file that is delimited by commas, or has Chinese headers, never uses a decimal comma.
    if (sheet.delimiter === ',' || /\p{Script=Han}/u.test(rowText(sheet.rows[rows.header] ?? [])))
      this.mark ??= 'point';
  }

  /** Has `amount` multiply a column that is in thousands or the like. */
  scale(column: number | undefined, multiple: bigint): void {
    this.multiples.set(column, multiple);
  }

  /** The figure that a text is, if it is one. */
  of(text: string): Decimal | undefined {
    return parse(text, this.mark ?? 'point');
  }

  /** A price or a rate, with every decimal that it has. */
  exact(row: number, column: number | undefined): Decimal | undefined {
    const cell = cellAt(this.sheet, row, column);
    if (typeof cell === 'number' && Math.abs(cell) < 1e30) return fromSpreadsheet(cell);
    const text = String(cell);
    if (NOTHING.test(text)) return undefined;
    if (!this.mark && EITHER.test(signed(text).digits)) {
      throw new InputError(
        'figure-ambiguous',
        `${placeOf(this.sheet, row, column)}: the mark in ${quoted(text)} may part thousands or decimals; ` +
          'give --decimal-mark point or --decimal-mark comma',
      );
    }
    const value = parse(text, this.mark ?? 'point');
    if (value !== undefined) return value;
    const cause = isFigure(text) ? ` with a decimal ${this.mark}${this.reason}; correct it or see --decimal-mark` : '';
    throw invalidAt(placeOf(this.sheet, row, column), `${quoted(text)} is not a figure${cause}`);
  }

  /** An amount or a quantity. Floating-point noise from a spreadsheet's sums, as in 12.3499999923, is rounded away. */
  amount(row: number, column: number | undefined): Decimal | undefined {
    const written = this.exact(row, column);
    if (written === undefined) return undefined;
    const value = written * (this.multiples.get(column) ?? 1n);
    const rounded = round(value);
    return abs(value - rounded) < NOISE ? rounded : value;
  }
}
