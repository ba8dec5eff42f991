import { bothSides, SIDES } from '../../contracts/primitives';
import { FileBook } from '../../services/cli/replay/file-book';
import { replayBooks } from '../../services/cli/replay/replay-books';
import { listMatches } from '../../services/reconciler/engine/matching/stored-matches';
import { checkedHistory, parseTerms } from '../../shared/accounting/terms/parse-terms';
import { rulesOf } from '../../shared/accounting/terms/rules';

export const jsonLines = (events) =>
  events.map((event) => `${typeof event === 'string' ? event : JSON.stringify(event)}\n`).join('');

export const rulesFor = (terms, calendars = []) =>
  rulesOf(checkedHistory(parseTerms(Buffer.from(JSON.stringify(terms))), calendars), calendars);

export async function loadBook(events, rules) {
  const book = new FileBook(rules);
  await book.load([Buffer.from(jsonLines(events))]);
  return book;
}

/** Runs both feeds through the readers, the books and the reconciler. A refused event or a stopped book throws. */
export async function runBooks({ terms, calendars = [], ...feeds }) {
  const rules = rulesFor(terms, calendars);
  const books = { manager: await loadBook(feeds.manager, rules), custodian: await loadBook(feeds.custodian, rules) };
  const reports = [];
  const matches = [];
  const closed = bothSides(() => []);
  await replayBooks(books, rules, (reconciled, days) => {
    reports.push(reconciled.report);
    matches.push(listMatches(reconciled.matches()));
    for (const side of SIDES) closed[side].push(days[side]);
  });
  for (const side of SIDES) {
    const fault = books[side].refusals[0] ?? books[side].stopped;
    if (fault) throw new Error(`${side}: ${fault.reason}`);
  }
  return { reports, matches, closed, last: reports.at(-1) };
}

export const rootsOf = (report) => report.breaks.filter(({ causedBy }) => causedBy.length === 0);
