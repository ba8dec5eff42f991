import { periodNamed } from '../../../../shared/accounting/calendar/period';
import { loadBook, rulesFor } from '../../../../test/core/run-books';
import { cash, closed, opened, termsWith, WED } from '../../../../test/core/small-fund';
import { addDay } from './book-month';
import { bookStatements } from './book-statements';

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

/** Each statement's lines that are not zero, as `{ cash: '1.00' }`. The balance sheet has only its closing column. */
function shown({ basis, rows }) {
  expect(basis.untied).toEqual([]);
  const lines = (each, columns = 3) =>
    Object.fromEntries(
      each.map(({ id, figures }) => [id, figures.slice(0, columns).join(' ')]).filter(([, text]) => /[1-9]/.test(text)),
    );
  return {
    basis,
    sheet: lines(rows['balance-sheet'], 1),
    income: lines(rows.income),
    changes: lines(rows.changes),
    classes: lines(rows.classes),
  };
}

export async function statements(events, { until = WED, period = '2025-03', ...more } = {}) {
  const terms = termsWith(more);
  return shown(bookStatements(await monthsOf(events, terms, until), periodNamed(period), rulesFor(terms)));
}
