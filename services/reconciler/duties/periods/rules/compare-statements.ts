import type {
  Agreement,
  PeriodAgreement,
  PeriodStatement,
  PeriodStatements,
} from '../../../../../contracts/duties/periods';
import { type BothSides, bothSides } from '../../../../../contracts/primitives';
import type { Tolerance } from '../../../../../contracts/terms/terms';
import type { Period } from '../../../../../shared/accounting/calendar/period';
import { decimal } from '../../../../../shared/accounting/decimal/decimal';
import { type Rules, termsAt } from '../../../../../shared/accounting/terms/rules';
import { indexBy } from '../../../../../shared/base/collections';
import { tolerates } from '../../../engine/matching/tolerance';
import { CAPITAL, UNDISTRIBUTED } from '../../months/rules/balance-lines';
import type { BookMonth } from '../../months/rules/book-month';
import { bookStatements } from './book-statements';
import { CLOSING, OPENING } from './changes-statement';
import { notesOn } from './notes';

const named = <Id extends string>(id: Id, name: string, nameZh: string) => ({ id, name, nameZh });
const TOTAL = named('total', 'Net assets', '净资产');

const STATEMENTS: Omit<PeriodStatement, 'lines'>[] = [
  {
    ...named('balance-sheet', 'Balance sheet', '资产负债表'),
    columns: [named('closing', 'At the end', '期末余额'), named('opening', 'At the start', '期初余额')],
  },
  { ...named('income', 'Income statement', '利润表'), columns: [named('amount', 'This period', '本期金额')] },
  {
    ...named('changes', 'Changes in net assets', '净资产变动表'),
    columns: [...[CAPITAL, UNDISTRIBUTED].map(({ id, name, nameZh }) => named(id, name, nameZh)), TOTAL],
  },
  {
    ...named('classes', 'Classes at the end', '期末份额类别'),
    columns: [TOTAL, named('units', 'Units', '基金份额'), named('unit-nav', 'Unit NAV', '单位净值')],
  },
];

function compare(figures: BothSides<string[] | undefined>, toleranceOf: (column: number) => Tolerance | undefined) {
  const { manager, custodian } = figures;
  if (!manager || !custodian) return 'differs';
  const pairs = manager.map((figure, column) => [decimal(figure), decimal(custodian[column] ?? '0')] as const);
  if (pairs.every(([ours, theirs]) => ours === theirs)) return 'agreed';
  return pairs.every((pair, column) => tolerates(toleranceOf(column), ...pair)) ? 'tolerated' : 'differs';
}

/** Both books' statements side by side, or nothing if neither has a day in the period. */
export function compareStatements(
  months: BothSides<readonly BookMonth[]>,
  period: Period,
  rules: Rules,
): PeriodStatements | undefined {
  const books = bothSides((side) => bookStatements(months[side], period, rules));
  if (!books.manager && !books.custodian) return undefined;
  const { fund, currency, tolerances = {} } = termsAt(rules, period.end);
  const bases = bothSides((side) => books[side]?.basis);
  const both = Object.values(bases);
  const comparable = bases.manager?.struckAt === bases.custodian?.struckAt;
  const stated = both.some((basis) => basis?.statedDays.length);

  const statements = STATEMENTS.map((statement): PeriodStatement => {
    const rows = bothSides((side) => indexBy(books[side]?.rows[statement.id] ?? [], ({ id }) => id));
    // Units and unit NAVs are never tolerated.
    const toleranceOf = (column: number) =>
      statement.id === 'classes' ? [tolerances.nav][column] : tolerances.account;
    const lines = [...new Map([...rows.manager, ...rows.custodian]).values()].map(({ figures: _, ...row }) => {
      const figures = bothSides((side) => rows[side].get(row.id)?.figures);
      const flow = statement.id === 'income' || (statement.id === 'changes' && !BALANCES.includes(row.id));
      const agreement: Agreement = comparable && !(flow && stated) ? compare(figures, toleranceOf) : 'not-checked';
      return { ...row, ...figures, agreement };
    });
    return { ...statement, lines };
  });

  const agreements = statements.flatMap(({ lines }) => lines.map((each) => each.agreement));
  const differingLines = agreements.filter((each) => each === 'differs').length;
  const outcomes: [PeriodAgreement, boolean][] = [
    ['not-checked', !comparable || both.some((basis) => !basis?.final || basis.untied.length > 0)],
    ['differs', differingLines > 0 || bases.manager?.openedAt !== bases.custodian?.openedAt],
    ['balances-only', stated],
    ['tolerated', agreements.includes('tolerated')],
  ];
  const { id, ...span } = period;
  return {
    fund,
    currency,
    period: id,
    ...span,
    ...bases,
    agreement: outcomes.find(([, holds]) => holds)?.[0] ?? 'agreed',
    differingLines,
    notes: notesOn(period, bases),
    statements,
  };
}

const BALANCES = [OPENING.id, CLOSING.id];
