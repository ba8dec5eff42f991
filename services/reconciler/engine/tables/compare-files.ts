import type { Statement } from '../../../../contracts/files/statements';
import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import type { ComparedDay, Comparison, Doubt } from '../../../../contracts/reports/comparison';
import type { Area } from '../../../../contracts/reports/report';
import { must, orderBy, sortedUnion } from '../../../../shared/base/collections';
import { type Compared, reportOf } from './blank-day';
import { filingsOf, type ReadFile } from './filings';
import { compareHoldingsStatements } from './holdings';
import { type Pair, pairFilings } from './pairing';
import { compareCashStatements, compareTradeStatements } from './record-lists';
import { periodOf, subjectOf } from './subjects';
import { compareValuations } from './valuations';

const AREA_OF_DOUBT: Record<Statement['kind'], Area> = {
  valuation: 'nav',
  cash: 'cash-balance',
  holdings: 'position',
  trades: 'trade',
};

/** Pairs the two sides' statements and reconciles each pair. With `same`, names of funds and accounts may differ. */
export function compareFiles(files: BothSides<ReadFile[]>, same = false): Comparison {
  const { pairs, unpaired } = pairFilings(
    bothSides((side) => filingsOf(files[side])),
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

function comparePair(pair: Pair): ComparedDay {
  const statements = bothSides((side) => pair[side].statement);
  const { kind } = statements.manager;
  const compared = compareStatements(statements);
  const doubts = [
    ...SIDES.flatMap((book) => pair[book].doubts.map(({ code, message }) => ({ book, code, message }))),
    ...mismatches(statements),
  ];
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

/** Statements on different bases can be equal by chance and differ for no fault. */
function mismatches(statements: BothSides<Statement>): Doubt[] {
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

function compareStatements({ manager, custodian }: BothSides<Statement>): Compared {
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
