import { isUtf8 } from 'node:buffer';
import type { BookState, ClosedDay, Waiting } from '../../../contracts/books/closed-day';
import { hasRole } from '../../../contracts/events/event-roles';
import type { BookEvent, Refusal } from '../../../contracts/events/events';
import { LIMITS } from '../../../contracts/primitives';
import { addDays } from '../../../shared/accounting/calendar/date';
import { conflictWith, parseEvent, unknownClassIn } from '../../../shared/accounting/events/parse-event';
import { type Feed, standingApart } from '../../../shared/accounting/feed/feed';
import { MemoryEvents } from '../../../shared/accounting/feed/memory-events';
import { closingsIn, nextDay, unmetAmong } from '../../../shared/accounting/feed/next-day';
import type { Rules } from '../../../shared/accounting/terms/rules';
import type { Common } from '../../../shared/accounting/trade-columns/plain-trades';
import { contentOf, eachLine, readBlocks } from '../../../shared/base/lines';

const closesItsDay = (event: BookEvent): boolean => hasRole(event, 'closing');

/** One book kept from one file of events. */
export class FileBook {
  readonly counts = { accepted: 0, duplicate: 0 };
  readonly refusals: Refusal[] = [];
  /** The events of funds that have no terms here, counted by fund. */
  readonly otherFunds = new Map<string, number>();
  /** Set when the book stopped before the end of its file. */
  stopped?: Waiting;
  private readonly feed = { own: new MemoryEvents(), market: new MemoryEvents() } satisfies Feed;

  constructor(private readonly rules: Rules) {}

  async load(source: AsyncIterable<Buffer> | Iterable<Buffer>, onLine?: (line: number) => void): Promise<void> {
    let line = 0;
    for await (const block of readBlocks(source, LIMITS.eventBytes)) {
      const isText = isUtf8(block);
      eachLine(block, (start, end) => {
        line++;
        const trade = isText && this.feed.own.trades.take(block, start, end);
        const refusal = trade ? this.takeTrade(trade) : this.takeLine(block.subarray(start, end));
        if (refusal) this.refusals.push({ line, ...refusal });
      });
      onLine?.(line);
    }
  }

  /** The take-on day, then each trading day up to the file's last event. */
  async *days(): AsyncGenerator<ClosedDay> {
    const end = await this.fileEnd();
    let state: BookState | undefined;
    while (!state || this.hasDayAfter(state.date, end)) {
      const step = await nextDay(this.feed, state, this.rules, end);
      if (!step.day) {
        this.stopped = step.waiting;
        return;
      }
      state = step.day.state;
      yield step.day;
    }
    // No day waits for a day.closed at take-on or on a final weekend, but its count can still show lost events.
    const reason = await unmetAmong(this.feed, await closingsIn(this.feed, {}));
    if (reason) this.stopped = { code: 'events', reason };
  }

  private takeTrade({ fund, date }: Common): Refusal | undefined {
    const { own } = this.feed;
    if (this.leavesOut(fund)) return void own.trades.pop();
    const outcome = own.trades.fileLast(date);
    if (typeof outcome !== 'string') return this.take(outcome);
    this.counts[outcome]++;
    return undefined;
  }

  private takeLine(line: Buffer): Refusal | undefined {
    const content = contentOf(line, LIMITS.eventBytes);
    if (content === '') return undefined;
    const parsed = parseEvent(content);
    return parsed.refusal ?? (this.leavesOut(parsed.event.fund) ? undefined : this.take(parsed.event));
  }

  private leavesOut(fund: string | undefined): boolean {
    if (fund === undefined || fund === this.rules.terms.latest.fund) return false;
    this.otherFunds.set(fund, (this.otherFunds.get(fund) ?? 0) + 1);
    return true;
  }

  private take(event: BookEvent): Refusal | undefined {
    const unknownClass = unknownClassIn(event, this.rules.terms.latest);
    if (unknownClass) return unknownClass;
    const held = this.feed[event.fund === undefined ? 'market' : 'own'].add(event);
    const conflict = held && conflictWith(held, event);
    if (!conflict) this.counts[held ? 'duplicate' : 'accepted']++;
    return conflict;
  }

  private hasDayAfter(date: string, end: string): boolean {
    const calendar = this.rules.valuationDays;
    const next = calendar.after(date);
    return next ? next <= end : date < end && calendar.endFrom(date) < end;
  }

  /**
   * The last date that the file covers. A weekend's event is booked on the Monday, so the file then covers that Monday.
   * A weekend's `day.closed` alone does not, as it brings nothing to book.
   */
  private async fileEnd(): Promise<string> {
    let lastEvent = '';
    let lastClosing = '';
    for (const set of [this.feed.own, this.feed.market]) {
      // Newest first, as far back as the last day that has something to book.
      for (const date of set.dates().sort().reverse()) {
        const { events, trades } = await standingApart(set, { after: addDays(date, -1), through: date });
        if (events.some(closesItsDay) && date > lastClosing) lastClosing = date;
        if (trades.length === 0 && events.every(closesItsDay)) continue;
        if (date > lastEvent) lastEvent = date;
        break;
      }
    }
    const joined = lastEvent && (this.rules.valuationDays.onOrAfter(lastEvent) ?? '9999');
    return joined > lastClosing ? joined : lastClosing;
  }
}
