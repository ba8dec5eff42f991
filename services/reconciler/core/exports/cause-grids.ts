import { SIDES } from '../../../../contracts/primitives';
import type { EntryLine } from '../../../../contracts/reports/causes';
import type { DayReport } from '../../../../contracts/reports/report';
import { breakSubject, explainBreak } from '../../../../contracts/wording/breaks';
import { entryName } from '../../../../contracts/wording/causes';
import { causeName } from '../../../../contracts/wording/comparison';
import { explainFileMessage } from '../../../../contracts/wording/file-messages';
import { expectedName, TREND_NAMES, withTrend } from '../../../../contracts/wording/yesterday';
import { type Language, pick, word } from '../../../../contracts/words';
import { type Column, figure, type Grid, gridOf } from '../../../../shared/formats/grids/grid';
import { rootsOf } from '../../engine/tables/summarise';

type NumberedLine = EntryLine & { side: string; number: number };

/** The lines of every root's correcting entries, each with its root's number. */
export const entryRows = (report: DayReport): NumberedLine[] =>
  rootsOf(report).flatMap(({ entries }, at) =>
    SIDES.flatMap((side) => entries?.[side].map((line) => ({ ...line, side, number: at + 1 })) ?? []),
  );

export const entryColumns = (language: Language): Column<NumberedLine>[] => [
  ['No.', '序号', ({ number }) => figure(number)],
  ['If this side is wrong', '若该方有误', ({ side }) => word(side, language)],
  ['Account', '科目代码', ({ account }) => account],
  ['Name', '科目名称', (line) => entryName(line, language)],
  ['Debit', '借方', ({ debit }) => figure(debit)],
  ['Credit', '贷方', ({ credit }) => figure(credit)],
  ['Quantity or units', '数量或份额', ({ quantity, units }) => figure(quantity ?? units)],
];

/** The causes that a day's valuation tables show, and the entries that mend them. A day of events has none. */
export function causeGrids(report: DayReport, language: Language): Grid[] {
  const roots = rootsOf(report).map((root, at) => ({ ...root, number: at + 1 }));
  const causes = gridOf(['Root causes', '差异原因'], language, roots.some(({ cause }) => cause) ? roots : [], [
    ['No.', '序号', ({ number }) => figure(number)],
    ['Cause', '原因', (root) => causeName(root, language)],
    ['In', '对象', (root) => breakSubject(root, language)],
    ['What the tables show', '说明', (root) => withTrend(explainBreak(root, language), root, language)],
    ['Effect', '影响金额', ({ effect }) => figure(effect)],
    ['New or carried over', '新增或遗留', ({ trend }) => (trend ? pick(TREND_NAMES[trend.status], language) : '')],
    ['Expected accrual', '计提核对', ({ expected }) => (expected ? expectedName(expected, language) : '')],
  ]);
  const entries = gridOf(['Correcting entries', '调整分录'], language, entryRows(report), entryColumns(language));
  const doubts = gridOf(['Doubts about the tables', '估值表存疑'], language, report.doubts ?? [], [
    ['Book', '账簿', ({ book }) => word(book, language)],
    ['Doubt', '疑点', ({ message }) => explainFileMessage(message, language)],
  ]);
  return [causes, entries, doubts].filter(({ rows }) => rows.length > 1);
}
