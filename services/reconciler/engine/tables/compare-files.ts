import type { Statement } from '../../../../contracts/files/statements';
import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import type { ComparedDay, Comparison, Doubt } from '../../../../contracts/reports/comparison';
import type { Area } from '../../../../contracts/reports/report';
import { must, orderBy, sortedUnion } from '../../../../shared/base/collections';
import { compareHoldingsStatements } from './compare-holdings';
import { compareCashStatements, compareTradeStatements } from './compare-record-lists';
import { compareValuations } from './compare-valuations';
import { reportOf, type StatementComparison } from './comparison';
import { pairStatements, type StatementPair } from './pair-statements';
import { periodOf } from './periods';
import { subjectOf } from './subjects';
import { type ReadFile, wholeStatementsOf } from './whole-statements';

const AREA_OF_DOUBT: Record<Statement['kind'], Area> = {
  valuation: 'nav',
  cash: 'cash-balance',
  holdings: 'position',
  trades: 'trade',
};

/** Pairs the two sides' statements and reconciles each pair. With `same`, names of funds and accounts may differ. */
export function compareFiles(files: BothSides<ReadFile[]>, same = false): Comparison {
  const { pairs, unpaired } = pairStatements(
    bothSides((side) => wholeStatementsOf(files[side])),
    !same,
  );
  return {
    days: pairs.map(comparePair).sort(
      orderBy(
        ({ date }) => date,
        ({ fund }) => fund,
      ),
    ),
    unpaired,
  };
}

function comparePair(pair: StatementPair): ComparedDay {
  const statements = bothSides((side) => pair[side].statement);
  const { kind } = statements.manager;
  const compared = compareStatements(statements);
  const doubts = [
    ...SIDES.flatMap((book) => pair[book].doubts.map(({ code, message }) => ({ book, code, message }))),
    ...doubtsAboutPair(statements),
  ];
  // Agreement between doubtful statements proves nothing, so it is reported as a break.
  if (doubts.length > 0 && compared.findings.length === 0) {
    const finding = compared.context.balanceFinding(AREA_OF_DOUBT[kind], 'proof', [], []);
    compared.findings.push({
      ...finding,
      summary: `No figure differs, but that proves nothing: ${doubts[0]?.message}.`,
    });
  }
  const files = bothSides((side) => pair[side].files);
  return { ...reportOf(compared), kind, measure: compared.measure, files, doubts, assumptions: pair.assumptions };
}

/**
 * Statements on different bases, or that list only changes, can agree by chance and can differ with no one at fault.
 */
function doubtsAboutPair(statements: BothSides<Statement>): Doubt[] {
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

function compareStatements({ manager, custodian }: BothSides<Statement>): StatementComparison {
  const subject = subjectOf(manager) ?? subjectOf(custodian) ?? 'unnamed';
  const date = must(
    sortedUnion([manager, custodian].flatMap((each) => periodOf(each)?.through ?? [])).at(-1),
    'a date',
  );
  if (manager.kind === 'valuation' && custodian.kind === 'valuation')
    return compareValuations(subject, { manager, custodian });
  if (manager.kind === 'cash' && custodian.kind === 'cash')
    return compareCashStatements(subject, date, { manager, custodian });
  if (manager.kind === 'trades' && custodian.kind === 'trades')
    return compareTradeStatements(subject, date, { manager, custodian });
  if (manager.kind === 'holdings' && custodian.kind === 'holdings')
    return compareHoldingsStatements(subject, date, { manager, custodian });
  throw new Error('invariant broken: a pair is of two kinds');
}
