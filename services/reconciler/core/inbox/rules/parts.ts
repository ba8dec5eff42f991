import type { Reading, Statement } from '../../../../../contracts/files/statements';
import type { FileSubject } from '../../../../../contracts/inbox/inbox';
import { groupBy, must, sortedUnion } from '../../../../../shared/base/collections';
import { sha256 } from '../../../../../shared/base/digest';
import { periodOf } from '../../../engine/tables/periods';

/** What can be placed by itself: one valuation table, or one account's statements of one kind. */
export interface Part {
  /** Empty if it is all that the file holds. */
  label: string;
  reading: Reading;
}

function labelOf(statement: Statement): string {
  const { sheet, row } = statement.source;
  return statement.kind === 'valuation' ? `${sheet ?? ''}:${row}` : `${statement.kind} ${statement.account ?? ''}`;
}

export function partsOf(reading: Reading): Part[] {
  const groups = groupBy(reading.statements, labelOf);
  if (groups.size === 1) return [{ label: '', reading }];
  // Each statement carries its own gaps, so the notes of these would only blame a sound table for its neighbour.
  const notes = reading.notes.filter(({ code }) => code !== 'unbalanced');
  return [...groups].map(([label, statements]) => ({ label, reading: { statements, notes } }));
}

export function subjectIn({ statements }: Reading): FileSubject {
  const first = must(statements[0], 'a statement');
  const { kind } = first;
  if (kind === 'valuation') return { kind, date: first.date, fundName: first.fundName, fundCode: first.fundCode };
  const date = sortedUnion(statements.flatMap((statement) => periodOf(statement)?.through ?? [])).at(-1);
  return { kind, date, account: first.account ?? undefined };
}

/** The same for the same figures, wherever they stand in whatever format. */
export const contentDigest = ({ statements }: Reading): string =>
  sha256(JSON.stringify(statements, (key, value) => (key === 'row' || key === 'source' ? undefined : value)));
