import { DATE_ORDERS, type DateOrder } from '../../../contracts/files/read-options';
import { isDate } from '../../../contracts/primitives';
import { addDays } from '../../accounting/calendar/date';
import { InputError, quoted } from '../../base/input-error';
import { invalidAt } from '../reading/refusals';
import { type Cell, cellAt, placeOf, type Sheet } from './sheet';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const TIME = /(?:,? +|T)\d{1,2}:\d\d.*$/;
const SERIALS = { from: 20_000, until: 80_000 };

function dateOf(year = '', month = '', day = ''): string | undefined {
  const named = MONTHS.indexOf(month.slice(0, 3).toLowerCase()) + 1;
  const date = `${year.length === 2 ? `20${year}` : year}-${String(named || month).padStart(2, '0')}-${day.padStart(2, '0')}`;
  return isDate(date) ? date : undefined;
}

/** The date that a cell means if its parts are in this order. Most spellings mean one date in any order. */
function inOrder(cell: Cell, order: DateOrder, date1904 = false): string | undefined {
  const text = String(cell)
    .slice(0, 60)
    .replace(TIME, '')
    .replace(/^(\d\d)[,. ](\d{3})[,. ](\d{3})$/, '$1$2$3');
  const compact = /^(\d{4})(\d\d)(\d\d)(?:\.0+| ?\d{6})?$/.exec(text);
  if (compact) return dateOf(compact[1], compact[2], compact[3]);
  if (/^\d{5}([.,]\d+)?$/.test(text)) {
    const serial = Number(text.slice(0, 5));
    const known = serial >= SERIALS.from && serial < SERIALS.until;
    return known ? addDays(date1904 ? '1904-01-01' : '1899-12-30', serial) : undefined;
  }
  const spaced = text.replace(/(\d)(st|nd|rd|th)\b/i, '$1').replace(/^(\d\d?)([a-z]{3})(\d+)$/i, '$1 $2 $3');
  const parts = spaced.split(/[-/.,年月日\s]+/).filter(Boolean);
  if (parts.length !== 3) return undefined;
  const [a = '', b = '', c = ''] = parts;
  if (/^\d{4}$/.test(a) || text.includes('年')) return dateOf(a, b, c);
  if (/^[a-z]/i.test(a)) return dateOf(c, a, b);
  if (/^[a-z]/i.test(b)) return dateOf(c, b, a);
  if (order === 'ymd') return dateOf(a, b, c);
  return order === 'dmy' ? dateOf(c, b, a) : dateOf(c, a, b);
}

export const looksLikeDate = (cell: Cell): boolean => DATE_ORDERS.some((order) => inOrder(cell, order));

/** Reads the dates of one table. A date that fits only one order of day, month and year decides the order for all. */
export class Dates {
  private orders: readonly DateOrder[];
  private readonly known = new Map<Cell, string>();

  constructor(
    private readonly sheet: Sheet,
    samples: Iterable<Cell>,
    chosen: DateOrder | undefined,
  ) {
    this.orders = chosen ? [chosen] : DATE_ORDERS;
    let dotted = false;
    for (const cell of new Set(samples)) {
      if (this.orders.length === 1) break;
      const fitting = this.orders.filter((order) => inOrder(cell, order));
      if (fitting.length > 0) this.orders = fitting;
      dotted ||= /^\d\d?\.\d\d?\.\d{4}/.test(String(cell));
    }
    // No country puts the month first between dots.
    if (dotted && this.orders.includes('dmy')) this.orders = ['dmy'];
  }

  at(row: number, column: number | undefined): string | undefined {
    const cell = cellAt(this.sheet, row, column);
    if (cell === '' || /^(-+|0)$/.test(String(cell))) return undefined;
    return this.known.get(cell) ?? this.of(cell, placeOf(this.sheet, row, column));
  }

  of(cell: Cell, place: string): string {
    const readings = this.orders.map((order) => ({ order, date: inOrder(cell, order, this.sheet.date1904) }));
    const valid = readings.filter(({ date }) => date !== undefined);
    const date = valid[0]?.date;
    if (date === undefined) {
      const order = looksLikeDate(cell) ? ` in the order ${this.orders.join(' or ')}; see --date-order` : '';
      throw invalidAt(place, `${quoted(cell)} is not a date${order}`);
    }
    if (valid.some((other) => other.date !== date)) {
      const choices = valid.map((other) => `--date-order ${other.order} for ${other.date}`).join(' or ');
      throw new InputError('date-ambiguous', `${place}: ${quoted(cell)} is ambiguous; give ${choices}`);
    }
    this.known.set(cell, date);
    return date;
  }
}
