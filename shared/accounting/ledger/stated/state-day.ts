import type { BookFlag, BookState, ClosedDay } from '../../../../contracts/books/closed-day';
import type { BookEvent, DayStated } from '../../../../contracts/events/events';
import { quoted } from '../../../base/input-error';
import { Unbookable } from '../../events/unbookable';
import { orNone } from '../../market/market';
import type { Rules } from '../../terms/rules';
import { closeDay } from '../closing/close-day';
import { journalEntry, Ledger, postingOf } from '../ledger';
import { draftFlags } from '../table-accounts';
import { asStated } from './as-stated';
import { bookBalances } from './open-book';
import { withUnstated } from './unstated';

/** The events that would have made records in the fund's own book. A type has the role `record` if it has a `ref`. */
export const isRecordEvent = (event: BookEvent): boolean => 'ref' in event && event.fund !== undefined;

/** Undefined if the day cannot be closed from its events. */
function stateFromEventsAlone(
  previous: BookState,
  { fund, date, id }: DayStated,
  events: readonly BookEvent[],
  rules: Rules,
) {
  try {
    return closeDay(previous, { fund, date, events, closingEvent: id, flags: [] }, rules).state;
  } catch (error) {
    if (error instanceof Unbookable) return undefined;
    throw error;
  }
}

/** Closes a day from a valuation table. One entry takes the book from yesterday's balances to the table's. */
export function stateDay(
  previous: BookState,
  table: DayStated,
  events: readonly BookEvent[],
  flags: BookFlag[],
  rules: Rules,
): ClosedDay {
  if (previous.pockets) {
    const reason = `a valuation table cannot show a side pocket apart; cancel ${quoted(table.id)} and send the day's events`;
    throw new Unbookable('events', reason);
  }
  const setAside = events.filter(isRecordEvent).length;
  const aside: BookFlag[] = setAside > 0 ? [{ code: 'set-aside', subject: table.id, value: String(setAside) }] : [];
  const day = bookBalances(table, events, [...flags, ...aside], rules, previous);

  const about = { kind: 'stated', event: table.id, subject: table.date } as const;
  const change = new Ledger(day.state.accounts);
  const undone = previous.accounts
    .map(postingOf)
    .map((held) => ({ ...held, amount: -held.amount, local: -(held.local ?? 0n) }));
  change.post({ ...about, postings: undone });
  const spreading = orNone(previous.spreading?.filter(({ until }) => until > table.date) ?? []);
  const state = { ...day.state, spreading, plans: previous.plans };
  const expected = table.asTable && stateFromEventsAlone(previous, table, events, rules);
  const terms = rules.terms.on(table.date);
  const closed = {
    ...day,
    flags: [...day.flags, ...draftFlags(state, terms, true)],
    previousDate: previous.date,
    stated: true,
    state: expected ? withUnstated(state, expected) : state,
    closingEntries: [journalEntry({ ...about, postings: change.subAccounts() })],
  };
  return asStated(closed, terms);
}
