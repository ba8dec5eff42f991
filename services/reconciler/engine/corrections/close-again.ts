import type { BookState, ClosedDay } from '../../../../contracts/books/closed-day';
import type { BookEvent } from '../../../../contracts/events/events';
import { linksOf } from '../../../../shared/accounting/feed/corrections';
import { closeDay } from '../../../../shared/accounting/ledger/closing/close-day';
import { asStated } from '../../../../shared/accounting/ledger/stated/as-stated';
import { openBook } from '../../../../shared/accounting/ledger/stated/open-book';
import { stateDay } from '../../../../shared/accounting/ledger/stated/state-day';
import { withUnstated } from '../../../../shared/accounting/ledger/stated/unstated';
import { orNone } from '../../../../shared/accounting/market/market';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { dayAsEvents } from './as-events';
import { takeOnAsEvent } from './take-on-event';

export interface Amendment {
  /** The events that join this day. */
  added: readonly BookEvent[];
  /** Whether one of the fund's own events is void. */
  voids(id: string): boolean;
}

/** A correction's events, handed out day by day. */
export class Amendments {
  /** The ids of the events that the correction voids, and that have not been found in any day so far. */
  readonly unmet: Set<string>;
  private readonly targets: ReadonlySet<string>;
  private readonly standing: BookEvent[];

  constructor(events: readonly BookEvent[]) {
    this.targets = new Set(events.flatMap(linksOf).map(({ target }) => target));
    this.unmet = new Set(this.targets);
    this.standing = events.filter(({ id }) => !this.voids(id));
  }

  of({ date, previousDate = '' }: ClosedDay): Amendment {
    const added = this.standing.filter((event) => previousDate < event.date && event.date <= date);
    return { added, voids: (id) => this.voids(id) };
  }

  private voids(id: string): boolean {
    return this.unmet.delete(id) || this.targets.has(id);
  }
}

/** The previous day's state, as it was stored and as the correction leaves it. A take-on has none. */
export type PreviousState = Record<'stored' | 'now', BookState> | undefined;

/** Closes a stored day again, with some events added and some voided. Throws `Unbookable` where the book would wait. */
export function closeAgain(
  held: ClosedDay,
  before: PreviousState,
  { added, voids }: Amendment,
  rules: Rules,
): ClosedDay {
  const { fund, date } = held;
  const balances = !before || held.stated ? { ...takeOnAsEvent(held), table: held.table } : undefined;
  const kept = dayAsEvents(held, rules.terms.on(date), before?.stored).filter(
    (event) => event.fund === undefined || (event.id !== balances?.id && !voids(event.id)),
  );
  const events = [...kept, ...added];
  const stands = balances && !voids(balances.id) ? balances : undefined;
  if (!before) {
    const opening = added.find((event) => event.type === 'fund.opened') ?? balances;
    return opening ? openBook(opening, events, [], rules) : held;
  }
  const table = added.find((event) => event.type === 'day.stated');
  if (table) return stateDay(before.now, table, events, [], rules);
  if (!stands) return closeDay(before.now, { fund, date, events, closingEvent: 'preview', flags: [] }, rules);
  const day = stateDay(before.now, { ...stands, type: 'day.stated' }, events, [], rules);
  // The records that a valuation table replaced are not stored, so the dues and spread expenses that came from them are
  // copied from the stored day.
  const ownSpreading = held.state.spreading?.filter((record) => record.date > before.stored.date) ?? [];
  const spreading = orNone([...(day.state.spreading ?? []), ...ownSpreading]);
  const state = { ...withUnstated(day.state, held.state), spreading, dues: held.state.dues };
  return asStated({ ...day, state }, rules.terms.on(date));
}
