import type { Statement } from '../../../../contracts/files/statements';
import { sortedUnion } from '../../../../shared/base/collections';

export interface Period {
  from: string;
  through: string;
  /** Whether the statement says when it ends. If not, `through` is only the date of its last row. */
  stated: boolean;
}

// Cached, because pairing two folders asks for each statement's period once for every file of the other folder.
const periods = new WeakMap<Statement, Period | undefined>();

export function periodOf(statement: Statement): Period | undefined {
  if (!periods.has(statement)) periods.set(statement, spanOf(statement));
  return periods.get(statement);
}

function spanOf(statement: Statement): Period | undefined {
  if (statement.kind === 'valuation' || statement.kind === 'holdings') {
    return statement.date ? { from: statement.date, through: statement.date, stated: true } : undefined;
  }
  const rows = statement.kind === 'trades' ? [...statement.trades, ...statement.movements] : statement.movements;
  const closing = statement.kind === 'cash' ? statement.closingDate : undefined;
  const dates = sortedUnion(
    rows.map(({ date }) => date),
    closing ? [closing] : [],
  );
  const [from, last] = [dates[0], dates.at(-1)];
  const stated = closing !== undefined && /^(mt9|camt)/.test(statement.source.format);
  return from && last ? { from, through: stated ? closing : last, stated } : undefined;
}

export const periodText = ({ from, through, stated }: Period): string =>
  stated || from === through ? through : `${from} to ${through}`;
