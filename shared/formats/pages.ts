import type { CashStatement, HoldingsStatement, Page, Reading, Statement } from '../../contracts/files/statements';
import { byCodePoint, groupBy, must } from '../base/collections';
import { quoted } from '../base/input-error';
import { withBalanceCheck } from './reading/cash-proof';
import { Notes } from './reading/notes';

type Paged = (CashStatement | HoldingsStatement) & { page: Page };

const isPaged = (statement: Statement): statement is Paged => 'page' in statement && statement.page !== undefined;
const dateOf = (page: Paged): string => (page.kind === 'cash' ? page.closingDate : page.date) ?? '';
const nameOf = (page: Paged): string =>
  `${page.number ? `statement ${quoted(page.number)}` : 'the statement'} of account ${quoted(page.account)}`;

/** A page's content without its row numbers, so that the same page in two files compares equal. */
const contentOf = (page: Paged): string => JSON.stringify(page, (key, value) => (key === 'row' ? undefined : value));

function keyOf(page: Paged): string {
  // Banks that number no pages give each page a statement number of its own.
  const number = page.page.number === undefined ? '' : page.number;
  return JSON.stringify([page.kind, page.account, page.kind === 'cash' ? page.currency : page.date, number]);
}

/**
 * Joins the pages of each paged statement, which may come from any number of files in any order. A statement that still
 * lacks pages gets `missingPages` and a warning. Unpaged statements pass through, and the order is kept.
 */
export function joinPages(statements: readonly Statement[]): Reading {
  const notes = new Notes();
  const groups = groupBy(statements.filter(isPaged), keyOf);
  const joined = statements.flatMap((statement): Statement[] => {
    if (!isPaged(statement)) return [statement];
    const pages = groups.get(keyOf(statement)) ?? [];
    groups.delete(keyOf(statement));
    return runsOf(distinct(pages, notes)).map((run) => join(run, notes));
  });
  return { statements: joined, notes: notes.list() };
}

function distinct(pages: Paged[], notes: Notes): Paged[] {
  return [...groupBy(pages, contentOf).values()].map(([first, ...copies]) => {
    const page = must(first, 'a page');
    if (copies.length > 0) notes.info('page-repeated', `a page of ${nameOf(page)} came twice and counts once`);
    return page;
  });
}

/** Some banks give every statement the same number, so a repeated page number starts another statement. */
function runsOf(pages: Paged[]): Paged[][] {
  const position = (page: Paged) => page.page.number ?? (Number(page.number) || 0);
  const repeats = new Set(pages.map(position)).size < pages.length;
  const sorted = pages.toSorted(
    (a, b) => (repeats ? byCodePoint(dateOf(a), dateOf(b)) : 0) || position(a) - position(b),
  );
  const runs: Paged[][] = [];
  for (const current of sorted) {
    const run = runs.at(-1);
    const previous = run?.at(-1)?.page;
    const follows = previous && !previous.last && (current.page.number ?? 1) > (previous.number ?? 0);
    if (run && follows && !current.page.first) run.push(current);
    else runs.push([current]);
  }
  return runs;
}

const range = (from: number, to: number): string => (from === to ? `page ${from}` : `pages ${from} to ${to}`);

function lacking(run: Paged[]): string[] {
  return run.flatMap((current, index) => {
    const { number, first, last } = current.page;
    const previous = run[index - 1];
    const expected = (previous?.page.number ?? 0) + 1;
    const missing: string[] = [];
    if (previous || !first) {
      if (number !== undefined && number > expected) missing.push(range(expected, number - 1));
      else if (!previous) missing.push('its first page');
      else if (number === undefined && breaksChain(previous, current)) missing.push('a page in between');
    }
    if (index === run.length - 1 && !last) missing.push(number ? `whatever follows page ${number}` : 'its last page');
    return missing;
  });
}

function breaksChain(previous: Paged, next: Paged): boolean {
  if (previous.kind !== 'cash' || next.kind !== 'cash' || previous.closing === null || next.opening === null)
    return false;
  const repeatsBalances = previous.opening === next.opening && previous.closing === next.closing;
  return previous.closing !== next.opening && !repeatsBalances;
}

function join(run: Paged[], notes: Notes): Statement {
  const first = must(run[0], 'a first page');
  const missingPages = lacking(run).join(' and ') || undefined;
  if (missingPages) notes.warn('page-missing', `${nameOf(first)} lacks ${missingPages}`);
  else if (run.some((page, index) => index > 0 && breaksChain(run[index - 1] ?? page, page))) {
    notes.warn('page-discontinuous', `a page of ${nameOf(first)} does not open where the one before closed`);
  }
  const whole = { page: undefined, missingPages };
  if (first.kind === 'holdings') {
    return { ...first, ...whole, positions: run.flatMap((page) => (page.kind === 'holdings' ? page.positions : [])) };
  }
  const pages = run.filter((page) => page.kind === 'cash');
  const { closing, closingDate } = pages.at(-1) ?? first;
  return withBalanceCheck({
    ...first,
    ...whole,
    closing,
    closingDate,
    movements: pages.flatMap((page) => page.movements),
  });
}
