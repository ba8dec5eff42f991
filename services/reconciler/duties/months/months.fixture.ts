import { loadBook, rulesFor } from '../../../../test/core/run-books';
import { cash, closed, opened } from '../../../../test/core/small-fund';
import { addDay } from './rules/book-month';

/** The small fund, taken on at the close of a Thursday. May 2025 ends on the Saturday, and the Monday is a holiday. */
export const takenOn = (more = {}) => opened({ date: '2025-05-29', ...more });

export const payment = (date, amount, more = {}) =>
  cash(`P${date}${amount}`, amount.startsWith('-') ? amount.slice(1) : `-${amount}`, {
    date,
    purpose: 'management-fee',
    ...more,
  });

export async function monthsOf(events, terms, until) {
  const takeOn = events.some(({ type }) => type === 'fund.opened') ? [] : [takenOn()];
  const book = await loadBook([...takeOn, ...events, closed(until)], rulesFor(terms));
  const months = [];
  for await (const day of book.days()) addDay(months, day);
  const fault = book.refusals[0] ?? book.stopped;
  if (fault) throw new Error(fault.reason);
  return months;
}
