import type { CashStatement, Note, Statement, ValuationStatement } from '../../../../contracts/files/statements';
import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import type { Doubt } from '../../../../contracts/reports/report';
import { decimal } from '../../../../shared/accounting/decimal/decimal';
import { quoted } from '../../../../shared/base/input-error';

/** A reason not to trust a statement, even if its figures agree with the other side. */
export type StatementDoubt = Pick<Note, 'code' | 'message'>;

/**
 * Warnings that cast no doubt on a whole file. Either `doubtsAbout` reports them for the one statement, or they affect
 * no figure that is compared.
 */
const NOT_OF_THE_FILE =
  /^(unbalanced|page-missing|amounts-rounded|holding-unnamed|unit-nav-computed|ref-lost|balance-missing)$/;

export const doubtsAboutFile = (notes: readonly Note[]): StatementDoubt[] =>
  notes.filter(({ level, code }) => level === 'warning' && !NOT_OF_THE_FILE.test(code));

export function doubtsAbout(statement: Statement): StatementDoubt[] {
  if (statement.kind === 'trades') return [];
  if (statement.kind === 'valuation') {
    const gaps = statement.gaps.map(({ row, subject, stated, computed }) => ({
      code: 'unbalanced',
      message: `the table fails its own proof at row ${row}: ${subject}: stated ${stated}, computed ${computed}`,
    }));
    const message = `the table's amounts are rounded to ${statement.precision} yuan, which hides any smaller difference`;
    const rounded = statement.precision ? [{ code: 'amounts-rounded', message }] : [];
    return [...rounded, ...gaps, ...(statement.warnings ?? [])];
  }
  const name = `the statement of account ${quoted(statement.account)}`;
  const doubts: StatementDoubt[] = [];
  if (statement.missingPages) doubts.push({ code: 'page-missing', message: `${name} lacks ${statement.missingPages}` });
  if (statement.kind === 'cash' && statement.balanced === false) {
    doubts.push({ code: 'unbalanced', message: `${name} does not balance, by ${statement.gap}` });
  }
  return doubts;
}

/** A book keeps a table without its file, so the table takes along the doubts that are about the file. */
export function withWarnings(table: ValuationStatement, doubts: readonly StatementDoubt[]): ValuationStatement {
  const own = new Set(doubtsAbout(table).map(({ message }) => message));
  const warnings = doubts.flatMap(({ code, message }) => (own.has(message) ? [] : { code, message }));
  return warnings.length > 0 ? { ...table, warnings } : table;
}

/**
 * Statements on different bases, or that list only changes, can agree by chance and can differ with no one at fault.
 */
export function doubtsAboutPair(statements: BothSides<Statement>): Doubt[] {
  const { manager, custodian } = bothSides((side) =>
    'basis' in statements[side] ? statements[side].basis : undefined,
  );
  const message = `the manager's is on the ${manager} basis and the custodian's on the ${custodian} basis`;
  const partial = SIDES.filter((side) => 'changesOnly' in statements[side] && statements[side].changesOnly);
  return [
    ...(manager && custodian && manager !== custodian
      ? [{ book: 'custodian', code: 'basis-differs', message } as const]
      : []),
    ...partial.map((book) => ({
      book,
      code: 'changes-only',
      message: 'the statement lists only the holdings that changed',
    })),
  ];
}

type Ends = Pick<CashStatement, 'account' | 'opening' | 'closing' | 'closingDate'>;

/** A doubt if a statement does not open where the one before it closed. */
export function discontinuity(last: Ends, next: Ends): StatementDoubt[] {
  if (last.closing === null || next.opening === null || decimal(last.closing) === decimal(next.opening)) return [];
  const message =
    `the statement of account ${quoted(next.account)} to ${next.closingDate} opens at ${next.opening}, but the one ` +
    `to ${last.closingDate} closed at ${last.closing}; one in between may be missing`;
  return [{ code: 'statement-discontinuous', message }];
}
