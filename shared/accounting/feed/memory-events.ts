import type { BookEvent } from '../../../contracts/events/events';
import { append } from '../../base/collections';
import { Ints } from '../trade-columns/ints';
import { CELL, CELLS_IN_ROW } from '../trade-columns/table-of-trades';
import { TextSet } from '../trade-columns/text-set';
import { TradeLines } from '../trade-columns/trade-lines';
import { type Corrections, type Link, linksOf, resolveCorrections } from './corrections';
import type { EventFilter, EventSet, Selection } from './feed';

/** A set of events held in memory, as read from a file. */
export class MemoryEvents implements EventSet {
  readonly trades = new TradeLines();
  private readonly ids = new TextSet();
  /** For each of `ids`, its row of `trades`, or the complement of its index in `events`. */
  private readonly holders = new Ints();
  private readonly events: BookEvent[] = [];
  private readonly days = new Map<string, BookEvent[]>();
  private readonly tradeDays = new Map<string, Ints>();
  private readonly links: Link[] = [];
  private corrections?: Corrections;

  /** Adds the event, unless its id is taken: then it returns the event that holds the id. */
  add(event: BookEvent): BookEvent | undefined {
    const number = this.ids.addText(event.id);
    if (number < this.holders.length) {
      const holder = this.holders.at(number);
      return holder < 0 ? this.events[~holder] : this.trades.event(holder);
    }
    this.holders.push(~(this.events.push(event) - 1));
    append(this.days, event.date, event);
    for (const link of linksOf(event)) {
      this.links.push(link);
      this.corrections = undefined;
    }
    return undefined;
  }

  /** Adds the last row of `trades`. If its id is taken, the row goes, and is returned unless it is a plain repeat. */
  addLastTrade(date: string): 'accepted' | 'duplicate' | BookEvent {
    const { trades, holders, tradeDays } = this;
    const row = trades.length - 1;
    const number = this.ids.add(trades.cells, row * CELLS_IN_ROW + CELL.id);
    if (number === holders.length) {
      holders.push(row);
      (tradeDays.get(date) ?? tradeDays.set(date, new Ints()).get(date))?.push(row);
      return 'accepted';
    }
    const holder = holders.at(number);
    const outcome = holder >= 0 && trades.alike(holder, row) ? 'duplicate' : trades.event(row);
    trades.pop();
    return outcome;
  }

  /** Every date that an event has, in no order. */
  dates(): string[] {
    return [...new Set([...this.days.keys(), ...this.tradeDays.keys()])];
  }

  async select({ after = '', through = '9999', type }: EventFilter): Promise<Selection> {
    const within = <T>(days: Map<string, T>): T[] => {
      const found: T[] = [];
      for (const [date, day] of days) if (date > after && date <= through) found.push(day);
      return found;
    };
    const events = within(this.days).flatMap((day) => (type ? day.filter((event) => event.type === type) : day));
    const rows = Ints.join(!type || type === 'trade.executed' ? within(this.tradeDays) : []);
    this.corrections ??= resolveCorrections(this.links);
    return { events, trades: { source: this.trades, rows }, corrections: this.corrections };
  }

  async countOn(date: string): Promise<number> {
    return (this.days.get(date)?.length ?? 0) + (this.tradeDays.get(date)?.length ?? 0);
  }

  async lacks(ids: readonly string[]): Promise<string[]> {
    return ids.filter((id) => this.ids.findText(id) < 0);
  }
}
