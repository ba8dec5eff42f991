import { periodNamed } from '../../../../../shared/accounting/calendar/period';
import { rulesFor } from '../../../../../test/core/run-books';
import { termsWith, WED } from '../../../../../test/core/small-fund';
import { monthsOf } from '../../months/months.fixture';
import { bookStatements } from './book-statements';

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
