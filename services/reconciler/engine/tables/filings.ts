import type { Reading, Statement } from '../../../../contracts/files/statements';
import { groupBy, must, orderBy, sortedUnion } from '../../../../shared/base/collections';
import { joinPages } from '../../../../shared/formats/pages';
import { discontinuity, doubtsAbout, doubtsAboutFile, type Misgiving } from './doubts';
import { currencyOf, periodOf, subjectOf } from './subjects';

export interface ReadFile extends Reading {
  name: string;
}

/** One side's whole statement about one fund or account. */
export interface Filing {
  statement: Statement;
  files: string[];
  doubts: Misgiving[];
}

const endOf = ({ statement }: Filing): string => periodOf(statement)?.through ?? '';
const contentOf = ({ statement }: Filing): string =>
  JSON.stringify(statement, (key, value) => (key === 'row' || key === 'source' ? undefined : value));

/** Joins pages across files, drops copies, and runs an account's consecutive statements within a file together. */
export function filingsOf(files: readonly ReadFile[]): Filing[] {
  const origins = new Map(files.flatMap((file) => file.statements.map(({ source }) => [source, file] as const)));
  const joined = joinPages(files.flatMap(({ statements }) => statements));
  const unchained = joined.notes.filter(({ code }) => code === 'page-discontinuous');
  const filings = joined.statements.map((statement): Filing => {
    const file = must(origins.get(statement.source), "a statement's file");
    const paged = !file.statements.includes(statement);
    const holdsPage = ({ statements }: ReadFile) =>
      statements.some(
        (page) =>
          'page' in page &&
          page.page &&
          subjectOf(page) === subjectOf(statement) &&
          'number' in statement &&
          page.number === statement.number,
      );
    const from = paged ? [...new Set([file, ...files.filter(holdsPage)])] : [file];
    const doubts = [
      ...doubtsAbout(statement),
      ...from.flatMap(({ notes }) => doubtsAboutFile(notes)),
      ...(paged ? unchained : []),
    ];
    return {
      statement,
      files: from.map(({ name }) => name),
      doubts: [...new Map(doubts.map((doubt) => [doubt.message, doubt])).values()],
    };
  });
  if (filings.length === 1) return filings;
  const distinct = [...groupBy(filings, contentOf).values()].map((copies) => ({
    ...must(copies[0], 'a filing'),
    files: sortedUnion(copies.flatMap((copy) => copy.files)),
  }));
  const runs = groupBy(distinct, (filing) => {
    const { statement } = filing;
    const place = [statement.kind, filing.files[0], subjectOf(statement), currencyOf(statement)];
    return statement.kind === 'cash' || statement.kind === 'trades' ? JSON.stringify(place) : filing;
  });
  return [...runs.values()].map((run) => run.sort(orderBy(endOf)).reduce(extended));
}

function extended(earlier: Filing, later: Filing): Filing {
  const [first, next] = [earlier.statement, later.statement];
  const doubts = [...new Set([...earlier.doubts, ...later.doubts])];
  const files = sortedUnion(earlier.files, later.files);
  if (first.kind === 'cash' && next.kind === 'cash') {
    const movements = first.movements.concat(next.movements);
    const statement = { ...next, opening: first.opening, openingDate: first.openingDate, movements };
    return { statement, files, doubts: [...doubts, ...discontinuity(first, next)] };
  }
  if (first.kind !== 'trades' || next.kind !== 'trades') throw new Error('invariant broken: a run is of two kinds');
  const trades = first.trades.concat(next.trades);
  const others = first.others.concat(next.others);
  return { statement: { ...first, trades, movements: first.movements.concat(next.movements), others }, files, doubts };
}
