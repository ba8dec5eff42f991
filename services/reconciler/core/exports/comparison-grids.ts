import {
  type ComparedDay,
  daysInOrder,
  type SummarisedComparison,
  type SummaryLine,
  verdictOf,
} from '../../../../contracts/reports/comparison';
import {
  causeName,
  className,
  explainComparedBreak,
  explainCounts,
  explainLine,
  explainUnpaired,
  subjectName,
  VERDICT_NAMES,
} from '../../../../contracts/wording/comparison';
import { LEVEL_NAMES } from '../../../../contracts/wording/report-names';
import { type Language, type Pair, pick } from '../../../../contracts/words';
import { type Column, figure, type Grid, gridOf } from '../../../../shared/formats/grids/grid';
import { rootsOf } from '../../engine/tables/summarise';
import { entryColumns, entryRows } from './cause-grids';
import { bridgeEnds, explainRoot, notesOf } from './comparison-notes';

export const comparisonTitle = (language: Language): string =>
  pick(["Comparison of the manager's and the custodian's files", '管理人与托管人核对结果'], language);

export const summaryColumns = (language: Language): Column<SummaryLine>[] => [
  ['Result', '结果', ({ verdict }) => pick(VERDICT_NAMES[verdict], language)],
  ['Fund or file', '基金或文件', ({ subject }) => subjectName(subject, language)],
  ['Date', '日期', ({ date }) => date ?? ''],
  ['Class', '类别', ({ unitNav }) => className(unitNav?.class ?? '', language)],
  ["Manager's NAV", '管理人净值', ({ unitNav }) => figure(unitNav?.manager)],
  ["Custodian's NAV", '托管人净值', ({ unitNav }) => figure(unitNav?.custodian)],
  ['Difference', '差额', ({ difference }) => figure(difference)],
  ['Causes', '原因', (line) => explainLine(line, language)],
];

export const classColumns = (language: Language): Column<ComparedDay['classes'][number]>[] => [
  ['Class', '类别', (item) => [className(item.class, language), item.currency].join(' ').trim()],
  ["Manager's NAV", '管理人净值', ({ manager }) => figure(manager.unitNav)],
  ["Custodian's NAV", '托管人净值', ({ custodian }) => figure(custodian.unitNav)],
  ["Manager's net assets", '管理人资产净值', ({ manager }) => figure(manager.netAssets)],
  ["Custodian's net assets", '托管人资产净值', ({ custodian }) => figure(custodian.netAssets)],
  ['Level', '等级', ({ level }) => pick(LEVEL_NAMES[level], language)],
];

/** A comparison as tables, which the workbook and the printed page both show. Nothing is left out for length. */
export function comparisonGrids(comparison: SummarisedComparison, language: Language): Grid[] {
  const days = daysInOrder(comparison);
  const byDay = <T>(name: Pair, itemsOf: (day: ComparedDay) => T[], columns: Column<T>[]): Grid =>
    gridOf(
      name,
      language,
      days.flatMap((day) => itemsOf(day).map((item) => ({ day, item }))),
      [
        ['Fund', '基金', ({ day }) => subjectName(day.fund, language)],
        ['Date', '日期', ({ day }) => day.date],
        ...columns.map(([en, zh, cell]): Column<{ item: T }> => [en, zh, ({ item }) => cell(item)]),
      ],
    );
  const summary = gridOf(['Summary', '汇总'], language, comparison.summary, summaryColumns(language));
  const notes = notesOf(days, language);
  const details = [
    gridOf(['No partner', '无法配对'], language, comparison.unpaired, [
      ['File, and why', '文件及原因', (item) => explainUnpaired(item, language)],
    ]),
    byDay(['Root causes', '差异原因'], (day) => bridgeRows(day, language), [
      ['No.', '序号', ({ number }) => figure(number)],
      ['Cause', '原因', ({ cause }) => cause],
      ['What the files show', '说明', ({ text }) => text],
      ['Effect', '影响金额', ({ amount }) => figure(amount)],
    ]),
    byDay(['Correcting entries', '调整分录'], entryRows, entryColumns(language)),
    byDay(['NAV', '净值'], ({ classes }) => classes, classColumns(language)),
    byDay(['Breaks that follow', '连带差异'], ({ breaks }) => breaks.filter(({ causedBy }) => causedBy.length > 0), [
      ['What differs', '说明', (item) => explainComparedBreak(item, language)],
    ]),
    byDay(
      ['Notes', '附注'],
      (day) => notes.of(day).flatMap(({ title, lines }) => lines.map((line) => ({ title, line }))),
      [
        ['About', '事项', ({ title }) => title],
        ['Note', '说明', ({ line }) => line],
      ],
    ),
    gridOf(['Not checked in any pair', '均未核对的项目'], language, notes.everywhere, [
      ['What, and why', '项目及原因', (line) => line],
    ]),
    byDay(['Files', '文件'], (day) => [day], [
      ['Result', '结果', (day) => pick(VERDICT_NAMES[verdictOf(day)], language)],
      ["Manager's", '管理人文件', ({ files }) => files.manager.join(', ')],
      ["Custodian's", '托管人文件', ({ files }) => files.custodian.join(', ')],
    ]),
  ];
  return [
    { ...summary, caption: explainCounts(comparison, language) },
    ...details.filter(({ rows }) => rows.length > 1),
  ];
}

function bridgeRows(day: ComparedDay, language: Language) {
  const roots = rootsOf(day).map((item, at) => ({
    number: at + 1,
    cause: causeName(item, language),
    text: explainRoot(item, day, language),
    amount: item.effect,
  }));
  const ends = bridgeEnds(day, language).map(([text, amount]) => ({ number: undefined, cause: '', text, amount }));
  return [...roots, ...ends];
}
