import type { BookState, ClosedDay } from '../../../../contracts/books/closed-day';
import type { BookEvent } from '../../../../contracts/events/events';
import type { BothSides, Side } from '../../../../contracts/primitives';
import type { Terms } from '../../../../contracts/terms/terms';
import type { Random } from './random';

/** One thing that happened, as each side records it. */
export type EventPair = BothSides<BookEvent[]>;

/** An event's own fields, without those that the day fills in. */
export type Fields<E = BookEvent> = E extends BookEvent ? Omit<E, 'id' | 'fund' | 'date'> : never;

/** A day of one fund while it is being made up. */
export class BusinessDay {
  readonly pairs: EventPair[] = [];
  /** This day as a book without faults closes it. Only funds on presets keep it, for their faults to use. */
  closed?: ClosedDay;
  isLast = false;
  private serial = 0;
  private readonly stamp: string;

  constructor(
    readonly fund: string,
    readonly date: string,
    /** The next trading day, when today's trades and dealing settle. */
    readonly settleDate: string,
    /** The book without faults, at the previous close. */
    readonly before: BookState,
    readonly random: Random,
  ) {
    this.stamp = date.replaceAll('-', '');
  }

  /** A new id or reference. Those with one prefix sort in the order in which they were made. */
  name(prefix: string): string {
    return `${prefix}${this.stamp}-${String(++this.serial).padStart(8, '0')}`;
  }

  event(side: Side, fields: Fields): BookEvent {
    return { id: this.name(side === 'manager' ? 'm' : 'c'), fund: this.fund, date: this.date, ...fields };
  }

  record(manager: Fields[], custodian: Fields[] = manager): EventPair {
    const pair = {
      manager: manager.map((fields) => this.event('manager', fields)),
      custodian: custodian.map((fields) => this.event('custodian', fields)),
    };
    this.pairs.push(pair);
    return pair;
  }

  eventsOf(side: Side): BookEvent[] {
    return this.pairs.flatMap((pair) => pair[side]);
  }
}

/** A made-up fund before any fault is planted. */
export interface FaultlessFund {
  terms: Terms;
  /** The take-on, and what it needs. */
  opening: BookEvent[];
  days: BusinessDay[];
}
