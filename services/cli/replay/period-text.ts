import type { FeeLine } from '../../../contracts/duties/fees';
import type { PeriodStatement, PeriodStatements } from '../../../contracts/duties/periods';
import { SIDES, type Side } from '../../../contracts/primitives';
import { doubtNote } from '../../../contracts/wording/calendar-doubt';
import { AGREEMENT_NAMES, FEE_NAMES, FEE_STATUS_NAMES } from '../../../contracts/wording/periods';
import { grouped } from '../../../contracts/words';
import { describeFeeProblems } from '../../reconciler/duties/fees/rules/describe-problems';
import { section, table } from '../io/text-layout';

const paragraphs = (lines: string[]): string => `${lines.map((line) => line.trimEnd()).join('\n')}\n`;

/** A line that agrees is written once. One that does not has a row for each book. */
function statementLines({ columns, lines }: PeriodStatement, book: Side | undefined): string[] {
  const rows = lines.flatMap((line) => {
    const label = '  '.repeat(line.level) + line.name;
    const row = (name: string, side: Side) => [name, ...columns.map((_, at) => grouped(line[side]?.[at] ?? '-'))];
    if (line.level > 0 && !SIDES.some((side) => /[1-9]/.test(line[side]?.join() ?? ''))) return [];
    if (book || line.agreement === 'agreed') return [row(label, book ?? 'manager')];
    const mark = AGREEMENT_NAMES[line.agreement][0].toLowerCase();
    return SIDES.map((side) => row(`${label} [${side}, ${mark}]`, side));
  });
  return table([['', ...columns.map(({ name }) => name)], ...rows]);
}

export function statementsText(all: PeriodStatements, book: Side | undefined): string {
  const { fund, period, currency, agreement, notes, statements } = all;
  const whose = book ? `The ${book}'s statements` : 'Statements';
  return paragraphs([
    '',
    `${whose} of ${fund} for ${period}, in ${currency}: ${AGREEMENT_NAMES[agreement][0].toUpperCase()}`,
    ...notes.map(({ en }) => `  ${en}`),
    ...statements.flatMap((statement) => section(statement.name, statementLines(statement, book), true)),
  ]);
}

export function feesText(lines: readonly FeeLine[]): string {
  const rows = lines.map((line) => [
    `${line.period} ${FEE_NAMES[line.fee][0]} ${line.class ?? ''}`,
    ...SIDES.flatMap((side) => [grouped(line[side].payable), grouped(line[side].paid)]),
    line.payBy + doubtNote(line.payByDoubt),
    FEE_STATUS_NAMES[line.status][0],
  ]);
  const head = ['', 'Manager: payable', 'paid', 'Custodian: payable', 'paid', 'Pay by', 'Status'];
  return paragraphs([
    ...section('Fees', rows.length > 0 ? table([head, ...rows]) : ['No fee has accrued.'], true),
    ...section('Problems with fees', lines.flatMap(describeFeeProblems), true),
  ]);
}
