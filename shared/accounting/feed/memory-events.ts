import type { BookEvent } from '../../../contracts/events/events';
import { append } from '../../base/collections';
import { FiledTrades } from '../trade-columns/trade-lines';
import { type Corrections, type Link, linksOf, resolveCorrections } from './corrections';
import type { EventFilter, EventSet, Selection } from './feed';

/** A set of events held in memory, as read from a file. */
export class MemoryEvents implements EventSet {
  readonly trades = new FiledTrades();
  private readonly days = new Map<string, BookEvent[]>();
  private readonly links: Link[] = [];
  private corrections?: Corrections;

  /** Adds the event, unless its id is taken: then it returns the event that holds the id. */
  add(event: BookEvent): BookEvent | undefined {
    const holder = this.trades.claimId(event);
    if (holder) return holder;
    append(this.days, event.date, event);
    for (const link of linksOf(event)) {
      this.links.push(link);
      this.corrections = undefined;
    }
    return undefined;
  }

  /** Every date that an event has, in no order. */
  dates(): string[] {
    return [...new Set([...this.days.keys(), ...this.trades.dates()])];
  }

  async select({ after = '', through = '9999', type }: EventFilter): Promise<Selection> {
    const within = (dates: Iterable<string>) => [...dates].filter((date) => date > after && date <= through);
    const dated = within(this.days.keys()).flatMap((date) => this.days.get(date) ?? []);
    const events = type ? dated.filter((event) => event.type === type) : dated;
    const trades = this.trades.on(!type || type === 'trade.executed' ? within(this.trades.dates()) : []);
    this.corrections ??= resolveCorrections(this.links);
    return { events, trades, corrections: this.corrections };
  }

  async countOn(date: string): Promise<number> {
    return (this.days.get(date)?.length ?? 0) + this.trades.on([date]).length;
  }

  async lacks(ids: readonly string[]): Promise<string[]> {
    return ids.filter((id) => !this.trades.hasId(id));
  }
}
