import type { Restated } from '../reports/publication';
import type { Level } from '../reports/report';
import { type Language, type Pair, pick } from '../words';
import { FIGURE_NAMES, shownFigure } from './stated-figures';

const GRADES: Record<Level, Pair> = {
  agreed: ['no error', '无差错'],
  'below-precision': ['below precision', '单位净值不变'],
  error: ['NAV error', '净值差错'],
  report: ['report (0.25% or more)', '须报告（达 0.25%）'],
  announce: ['announce (0.5% or more)', '须公告（达 0.5%）'],
};

export const gradeName = (level: Level, language: Language): string => pick(GRADES[level], language);

/** What was published, what it became, and the grade. */
export function explainRestated({ grades, level, worstLevel }: Restated, language: Language): string {
  const say = (en: string, zh: string) => pick([en, zh], language);
  const figures = grades.flatMap(({ class: id, published, corrected, figures: others }) => [
    ...correctedFigures(others, language).map((text) =>
      say(`in class ${id}, ${text.replace(/^./, (first) => first.toLowerCase())}`, `${id} 类${text}`),
    ),
    published === corrected
      ? say(
          `class ${id} stands at the published ${published}`,
          `${id} 类${others ? '单位净值' : ''}与已发布的 ${published} 相同`,
        )
      : say(
          `class ${id} was published at ${published} and is now ${corrected}`,
          `${id} 类原发布 ${published}，更正为 ${corrected}`,
        ),
  ]);
  const [now, worst] = [gradeName(level, language), gradeName(worstLevel, language)];
  const earlier =
    level === worstLevel ? '' : say(` An earlier restatement was graded ${worst}.`, `此前的重述曾为：${worst}。`);
  return (
    say(`Restated: ${figures.join('; ')}. Grade: ${now}.`, `净值已重述：${figures.join('；')}。等级：${now}。`) +
    earlier
  );
}

/** A class's other figures that were corrected, each as it was published and as it is now. */
export const correctedFigures = (figures: Restated['grades'][number]['figures'], language: Language): string[] =>
  (figures ?? []).map(({ figure, published, corrected }) => {
    const [en, zh] = FIGURE_NAMES[figure];
    const [was, now] = [published, corrected].map((value) => shownFigure(figure, value));
    return pick([`${en} was published at ${was} and is now ${now}`, `${zh}原发布 ${was}，更正为 ${now}`], language);
  });
