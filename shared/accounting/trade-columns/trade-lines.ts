import type { TradeExecuted } from '../../../contracts/events/events';
import { Ints } from './ints';
import { PlainTrades } from './plain-trades';
import { FIELDS, FIRST_COMMON, pushSpans, spans } from './scan-trade';
import { CELLS_IN_ROW, type Common, type TradeSource } from './table-of-trades';
import { Texts } from './texts';

const COMMA = 44;

/**
 * Trade events kept as rows of text, without an object or a string for any. It takes only lines that `parseEvent`
 * would accept, and gives back the same event.
 */
export class TradeLines implements TradeSource {
  readonly cells = new Texts();
  private readonly commonOf = new Ints();
  private readonly reader = new PlainTrades();

  get length(): number {
    return this.commonOf.length;
  }

  /** Adds a line of UTF-8 as the last row, and returns its common part. Any line not taken is for `parseEvent`. */
  take(bytes: Buffer, start: number, end: number): Common | undefined {
    const { reader, cells } = this;
    const number = reader.read(bytes, start, end);
    if (number < 0) return undefined;
    for (let field = 0; field < FIRST_COMMON; field++)
      cells.pushBytes(bytes, spans[2 * field] as number, spans[2 * field + 1] as number);
    pushSpans(cells, bytes, FIELDS.length, reader.filled, COMMA, end - start);
    this.commonOf.push(number);
    return reader.common(number);
  }

  pop(): void {
    this.cells.length -= CELLS_IN_ROW;
    this.commonOf.length--;
  }

  /** Whether two rows were written alike. Rows that were not may still be the same event. */
  alike(row: number, other: number): boolean {
    const { cells } = this;
    for (let cell = 0; cell < CELLS_IN_ROW; cell++)
      if (cells.compare(row * CELLS_IN_ROW + cell, cells, other * CELLS_IN_ROW + cell) !== 0) return false;
    return this.common(row) === this.common(other);
  }

  common(row: number): Common {
    return this.reader.common(this.commonOf.at(row));
  }

  event(row: number): TradeExecuted {
    const texts = this.cells.slice(row * CELLS_IN_ROW, (row + 1) * CELLS_IN_ROW);
    const [id = '', ref = '', security = '', quantity = '', price = '', fees = '', amount, orderRef, extras] = texts;
    const event: TradeExecuted = { id, ...this.common(row), ref, security, quantity, price, fees };
    if (amount) event.amount = amount;
    if (orderRef) event.orderRef = orderRef;
    return extras ? { ...event, ...JSON.parse(`{${extras}}`) } : event;
  }
}
