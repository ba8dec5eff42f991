import type { BookEvent, TradeExecuted } from '../../../contracts/events/events';
import { Ints } from './ints';
import { type Common, PlainTrades } from './plain-trades';
import { CELL, CELLS_IN_ROW } from './scan-trade';
import { TextSet } from './text-set';
import { Texts } from './texts';

/**
 * Trade events kept as rows of text, without an object or a string for any. It takes only lines that `parseEvent`
 * would accept, and gives back the same event.
 */
export class TradeLines {
  readonly cells = new Texts();
  private readonly commonOf: Common[] = [];
  private readonly reader = new PlainTrades();

  get length(): number {
    return this.commonOf.length;
  }

  /** Adds a line of UTF-8 as the last row, and returns its common part. Any line not taken is for `parseEvent`. */
  take(bytes: Buffer, start: number, end: number): Common | undefined {
    const common = this.reader.read(bytes, start, end);
    if (!common) return undefined;
    this.reader.copyLast(bytes, end - start, this.cells);
    this.commonOf.push(common);
    return common;
  }

  pop(): void {
    this.cells.length -= CELLS_IN_ROW;
    this.commonOf.pop();
  }

  /** Whether two rows were written alike. Rows that were not may still be the same event. */
  alike(row: number, other: number): boolean {
    const { cells } = this;
    for (let cell = 0; cell < CELLS_IN_ROW; cell++)
      if (cells.compare(row * CELLS_IN_ROW + cell, cells, other * CELLS_IN_ROW + cell) !== 0) return false;
    return this.common(row) === this.common(other);
  }

  common(row: number): Common {
    return this.commonOf[row] as Common;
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

/** Some of the trades in `lines`, or else all. None of them corrects an event or states accrued interest. */
export class TradeRows {
  constructor(
    readonly lines = new TradeLines(),
    readonly rows: Int32Array = new Int32Array(lines.length).map((_, row) => row),
  ) {}

  get length(): number {
    return this.rows.length;
  }

  events(): TradeExecuted[] {
    return Array.from(this.rows, (row) => this.lines.event(row));
  }

  without(ids: Iterable<string>): TradeRows {
    const unwanted = TextSet.of(this.length > 0 ? ids : []);
    const kept = this.rows.filter((row) => unwanted.find(this.lines.cells, row * CELLS_IN_ROW + CELL.id) < 0);
    return new TradeRows(this.lines, kept);
  }

  countOn(date: string, counts: (id: string) => boolean): number {
    const idOf = (row: number) => this.lines.cells.at(row * CELLS_IN_ROW + CELL.id);
    return this.rows.filter((row) => this.lines.common(row).date === date && counts(idOf(row))).length;
  }

  securities(): string[] {
    const securities = new TextSet();
    for (const row of this.rows) securities.add(this.lines.cells, row * CELLS_IN_ROW + CELL.security);
    return securities.size > 0 ? securities.texts.slice(0, securities.size) : [];
  }
}

/** Trades filed by date and by id. Ids are unique across all types of event, so the other events claim theirs here. */
export class FiledTrades extends TradeLines {
  private readonly ids = new TextSet();
  /** For each of `ids`, its row, or the complement of its index in `others`. */
  private readonly holders = new Ints();
  private readonly others: BookEvent[] = [];
  private readonly days = new Map<string, Ints>();

  /** Gives a parsed event its id. If the id is taken, returns the event that holds it. */
  claimId(event: BookEvent): BookEvent | undefined {
    const number = this.ids.addText(event.id);
    if (number === this.holders.length) return void this.holders.push(~(this.others.push(event) - 1));
    const holder = this.holders.at(number);
    return holder < 0 ? this.others[~holder] : this.event(holder);
  }

  /** Files the trade last taken. If its id is held already it is dropped, and returned unless it is a plain repeat. */
  fileLast(date: string): 'accepted' | 'duplicate' | BookEvent {
    const { holders, days } = this;
    const row = this.length - 1;
    const number = this.ids.add(this.cells, row * CELLS_IN_ROW + CELL.id);
    if (number === holders.length) {
      holders.push(row);
      (days.get(date) ?? days.set(date, new Ints()).get(date))?.push(row);
      return 'accepted';
    }
    const holder = holders.at(number);
    const outcome = holder >= 0 && this.alike(holder, row) ? 'duplicate' : this.event(row);
    this.pop();
    return outcome;
  }

  hasId(id: string): boolean {
    return this.ids.findText(id) >= 0;
  }

  dates(): string[] {
    return [...this.days.keys()];
  }

  on(dates: readonly string[]): TradeRows {
    const days = dates.flatMap((date) => this.days.get(date) ?? []);
    const rows = new Int32Array(days.reduce((total, { length }) => total + length, 0));
    let end = 0;
    for (const day of days) {
      rows.set(day.view(), end);
      end += day.length;
    }
    return new TradeRows(this, rows);
  }
}
