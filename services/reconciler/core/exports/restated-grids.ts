import type { Restated } from '../../../../contracts/reports/publication';
import { correctedFigures, gradeName } from '../../../../contracts/wording/restated';
import type { Language } from '../../../../contracts/words';
import { type Column, figure, type Grid, gridOf } from '../../../../shared/formats/grids/grid';

/** The restated days among some, a line for each class. There is no table if there are none. */
export function restatedGrids(
  days: readonly { date: string; restated?: Restated | undefined }[],
  language: Language,
): Grid[] {
  const lines = days.flatMap(
    ({ date, restated }) => restated?.grades.map((grade) => ({ date, restated, grade })) ?? [],
  );
  const others: Column<(typeof lines)[number]> = [
    'Other figures corrected',
    '其他更正指标',
    ({ grade }) => correctedFigures(grade.figures, language).join('; '),
  ];
  const grid = gridOf(['Restated', '净值重述'], language, lines, [
    ['Date', '估值日', ({ date }) => date],
    ['Class', '份额类别', ({ grade }) => grade.class],
    ['Published', '已发布单位净值', ({ grade }) => figure(grade.published)],
    ['Corrected', '更正后单位净值', ({ grade }) => figure(grade.corrected)],
    ['Deviation', '偏离度', ({ grade }) => figure(grade.deviation)],
    ['Grade', '等级', ({ grade }) => gradeName(grade.level, language)],
    ['Restatements', '重述次数', ({ restated }) => figure(restated.number)],
    ["The day's worst grade", '当日历次最高等级', ({ restated }) => gradeName(restated.worstLevel, language)],
    ['Last restated at', '最近重述时间', ({ restated }) => restated.at],
    ...(lines.some(({ grade }) => grade.figures) ? [others] : []),
  ]);
  return lines.length > 0 ? [grid] : [];
}
