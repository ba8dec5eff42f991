import type { Restated } from '../reports/publication';
import type { Level } from '../reports/report';
import { type Language, type Pair, pick } from '../words';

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
  const figures = grades.map(({ class: id, published, corrected }) =>
    published === corrected
      ? say(`class ${id} stands at the published ${published}`, `${id} 类与已发布的 ${published} 相同`)
      : say(
          `class ${id} was published at ${published} and is now ${corrected}`,
          `${id} 类原发布 ${published}，更正为 ${corrected}`,
        ),
  );
  const [now, worst] = [gradeName(level, language), gradeName(worstLevel, language)];
  const earlier =
    level === worstLevel ? '' : say(` An earlier restatement was graded ${worst}.`, `此前的重述曾为：${worst}。`);
  return (
    say(`Restated: ${figures.join('; ')}. Grade: ${now}.`, `净值已重述：${figures.join('；')}。等级：${now}。`) +
    earlier
  );
}
