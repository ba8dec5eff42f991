import type { Reading, Statement } from '../../../../contracts/files/statements';
import { groupBy, must, orderBy, sortedUnion } from '../../../../shared/base/collections';
import { joinPages } from '../../../../shared/formats/pages';
import { discontinuity, doubtsAbout, doubtsAboutFile, type StatementDoubt } from './doubts';
import { periodOf } from './periods';
import { currencyOf, subjectOf } from './subjects';

export interface ReadFile extends Reading {
  name: string;
}

/** One side's statement about one fund or account, put together from all its pages and files. */
export interface WholeStatement {
  statement: Statement;
  files: string[];
  doubts: StatementDoubt[];
}

const endOf = ({ statement }: WholeStatement): string => periodOf(statement)?.through ?? '';
const outlineOf = (whole: WholeStatement): string => `${subjectOf(whole.statement)} ${endOf(whole)}`;
const contentOf = ({ statement }: WholeStatement): string =>
  JSON.stringify(statement, (key, value) => (key === 'row' || key === 'source' ? undefined : value));

/** Joins pages across files, drops copies, and joins an account's consecutive statements within a file. */
export function wholeStatementsOf(files: readonly ReadFile[]): WholeStatement[] {
  const origins = new Map(files.flatMap((file) => file.statements.map(({ source }) => [source, file] as const)));
  const joined = joinPages(files.flatMap(({ statements }) => statements));
  const pageGaps = joined.notes.filter(({ code }) => code === 'page-discontinuous');
  const wholes = joined.statements.map((statement): WholeStatement => {
    const file = must(origins.get(statement.source), "a statement's file");
    const wasJoined = !file.statements.includes(statement);
    const holdsPage = ({ statements }: ReadFile) =>
      statements.some(
        (page) =>
          'page' in page &&
          page.page &&
          subjectOf(page) === subjectOf(statement) &&
          'number' in statement &&
          page.number === statement.number,
      );
    const from = wasJoined ? [...new Set([file, ...files.filter(holdsPage)])] : [file];
    const doubts = [
      ...doubtsAbout(statement),
      ...from.flatMap(({ notes }) => doubtsAboutFile(notes)),
      ...(wasJoined ? pageGaps : []),
    ];
    return {
      statement,
      files: from.map(({ name }) => name),
      doubts: [...new Map(doubts.map((doubt) => [doubt.message, doubt])).values()],
    };
  });
  if (wholes.length === 1) return wholes;
  // Spelling out a whole statement is slow, so it is done only for those that could be copies.
  const alike = groupBy(wholes, outlineOf);
  const copyKey = (whole: WholeStatement) => (alike.get(outlineOf(whole))?.length === 1 ? whole : contentOf(whole));
  const distinct = [...groupBy(wholes, copyKey).values()].map((copies) => ({
    ...must(copies[0], 'a statement'),
    files: sortedUnion(copies.flatMap((copy) => copy.files)),
  }));
  const runs = groupBy(distinct, (whole) => {
    const { statement } = whole;
    const place = [statement.kind, whole.files[0], subjectOf(statement), currencyOf(statement)];
    return statement.kind === 'cash' || statement.kind === 'trades' ? JSON.stringify(place) : whole;
  });
  return [...runs.values()].map((run) => run.sort(orderBy(endOf)).reduce(joinConsecutive));
}

function joinConsecutive(earlier: WholeStatement, later: WholeStatement): WholeStatement {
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
