import type { BookState } from '../../../../contracts/books/closed-day';
import type { Balances } from '../../../../contracts/events/events';
import { word } from '../../../../contracts/words';
import { checkEvent } from '../../../../shared/accounting/events/check-event';
import { Unbookable } from '../../../../shared/accounting/events/unbookable';
import { draftOf } from '../../../../shared/accounting/instruments/drafts';
import { bookBalances } from '../../../../shared/accounting/ledger/stated/open-book';
import { draftsByUnknown } from '../../../../shared/accounting/ledger/table-accounts';
import { InputError } from '../../../../shared/base/input-error';
import type { Planning } from './planning';

/**
 * Books the table with the reference data and rates of the book's latest day, to say beforehand what would stop it and
 * what it would not know. The feed may hold more by then, so these are warnings.
 */
export function tryTable(plan: Planning, event: Balances): void {
  // Booking a day twice is slow, and with no one to warn beforehand the book's own report comes as soon.
  if (plan.unattended && event.type === 'day.stated') return;
  const { book = 'manager' } = plan.options;
  const latest = plan.states[book];
  const warn = (reason: string) =>
    plan.note(
      'will-wait',
      `with what it has closed so far, the ${book}'s book cannot close ${event.date}: ${reason}`,
      'warning',
    );
  if (event.type === 'day.stated' && latest?.pockets && latest.date < event.date)
    warn("it has a side pocket, which a table cannot show apart; send the day's events");
  try {
    checkEvent(event);
    // A table that corrects a closed day must not accrue backwards from a later one.
    const before = latest && latest.date < event.date ? latest : latest && { ...latest, date: event.date };
    noteDrafts(plan, bookBalances(event, [], [], plan.rules, before).state);
  } catch (error) {
    if (error instanceof Unbookable) warn(error.message);
    // An event that is wrong in itself is refused when every draft is checked.
    else if (!(error instanceof InputError)) throw error;
  }
}

function noteDrafts(plan: Planning, { positions }: BookState): void {
  const required = plan.rules.terms.latest.valuation?.referenceData === 'required';
  for (const [securities, unknown] of draftsByUnknown(positions.filter(draftOf))) {
    const fields = unknown.split(',').map((field) => word(field, 'en'));
    plan.note(
      'reference-drafted',
      `unless the book's feed has defined it, the reference data of ${securities} is drafted from the table; still unknown: ${fields.join(', ')}`,
      required ? 'warning' : 'info',
    );
  }
}
