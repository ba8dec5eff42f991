import type {
  PeriodStatement,
  PeriodStatements,
  SignOff,
  StatementLine,
} from '../../../../../contracts/duties/periods';
import { SIDES, type Side } from '../../../../../contracts/primitives';
import { ACT_NAMES, AGREEMENT_NAMES, PERIOD_STATUS_NAMES } from '../../../../../contracts/wording/periods';
import { type Language, pick, word } from '../../../../../contracts/words';
import { decimal, format } from '../../../../../shared/accounting/decimal/decimal';
import { type Cell, figure, type Grid } from '../../../../../shared/formats/grids/grid';

export interface GridOptions {
  language: Language;
  /** One book's statements, in place of both side by side. */
  book?: Side | undefined;
}

/** An ideographic space, which neither a spreadsheet nor a browser trims. */
const INDENT = '\u3000';

function gapBetween(manager: string | undefined, custodian: string | undefined): string | undefined {
  return manager && custodian && format(decimal(manager) - decimal(custodian), manager.split('.')[1]?.length);
}

/** Each column is shown for both books and their difference, so more than this many would not fit a printed page. */
const COLUMNS_SIDE_BY_SIDE = 2;

function statementGrid({ columns, lines, ...statement }: PeriodStatement, { language, book }: GridOptions): Grid {
  const say = (en: string, zh: string) => pick([en, zh], language);
  const nameOf = ({ name, nameZh }: { name: string; nameZh: string }) => say(name, nameZh);
  const label = (line: StatementLine) => INDENT.repeat(line.level) + nameOf(line);
  const check = (line: StatementLine) => say(...AGREEMENT_NAMES[line.agreement]);
  const parts = [...SIDES.map((side) => word(side, language)), say('difference', '差额')];
  const figuresOf = ({ manager, custodian, agreement }: StatementLine, column: number): Cell[] => {
    const [ours, theirs] = [manager?.[column], custodian?.[column]];
    return [ours, theirs, agreement === 'not-checked' ? undefined : gapBetween(ours, theirs)].map(figure);
  };
  const grid = (heads: string[], rows: Cell[][]): Grid => ({
    name: nameOf(statement),
    header: 0,
    rows: [[say('Line', '项目'), ...heads], ...rows],
  });

  if (book) {
    const rows = lines.map((line) => [label(line), ...columns.map((_, column) => figure(line[book]?.[column]))]);
    return grid(columns.map(nameOf), rows);
  }
  if (columns.length > COLUMNS_SIDE_BY_SIDE) {
    const rows = lines.flatMap((line) =>
      (line.agreement === 'agreed' ? parts.slice(0, SIDES.length) : parts).map((part, at) => [
        label(line),
        part,
        ...columns.map((_, column) => figuresOf(line, column)[at] ?? ''),
        check(line),
      ]),
    );
    return grid([say('Book', '账簿'), ...columns.map(nameOf), say('Check', '核对结果')], rows);
  }
  const heads = columns.flatMap((column) => parts.map((part) => nameOf(column) + say(': ', '：') + part));
  const rows = lines.map((line) => [label(line), ...columns.flatMap((_, at) => figuresOf(line, at)), check(line)]);
  return grid([...heads, say('Check', '核对结果')], rows);
}

/** A period's statements as tables. Statements from files have no sign-off. */
export function periodGrids(period: PeriodStatements & Partial<SignOff>, options: GridOptions): Grid[] {
  const { language, book } = options;
  const say = (en: string, zh: string) => pick([en, zh], language);
  const facts: [name: string, value: string | undefined][] = [
    [say('Fund', '基金'), period.fund],
    [say('Period', '报告期'), `${period.period} (${period.start} – ${period.end})`],
    [say('Currency', '币种'), period.currency],
    [say('Book', '账簿'), book && word(book, language)],
    [say('The two books', '双方核对'), say(...AGREEMENT_NAMES[period.agreement])],
    [say('Sign-off', '复核状态'), period.status && say(...PERIOD_STATUS_NAMES[period.status])],
    ...(book ? [book] : SIDES).flatMap((side): typeof facts => [
      [say(`The ${side}'s are struck at`, `${word(side, 'zh')}期末估值日`), period[side]?.struckAt],
      [say(`Digest of the ${side}'s figures`, `${word(side, 'zh')}数据摘要`), period[side]?.digest],
    ]),
    ...period.notes.map((note): (typeof facts)[number] => [say('Note', '说明'), note[language]]),
    ...(period.acts ?? []).map(({ kind, by, at, note = '', current }): (typeof facts)[number] => [
      say(...ACT_NAMES[kind]) + (current ? '' : say(' (out of date)', '（已失效）')),
      `${at} ${by} ${note}`.trim(),
    ]),
  ];
  return [
    { name: say('Summary', '概要'), rows: facts.flatMap(([name, value]) => (value ? [[name, value]] : [])) },
    ...period.statements.map((statement) => statementGrid(statement, options)),
  ];
}
