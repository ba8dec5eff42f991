import type { PeriodStatements } from '../../../../../contracts/duties/periods';
import { worstLevel } from '../../../../../contracts/reports/report';
import { explainRestated, gradeName } from '../../../../../contracts/wording/restated';
import type { Db } from '../../../core/context/reconciler';
import { restatedBetween } from '../../../core/publishing/restated';

/**
 * Notes on the period's published NAVs that were restated. The opening and closing days get a note each, since the
 * statements show their unit NAVs. The other days are counted in one note.
 */
export async function restatedNotes(db: Db, { fund, start, end, manager }: PeriodStatements) {
  const shown = [manager?.openedAt, manager?.struckAt];
  const days = [...(await restatedBetween(db, fund, manager?.openedAt ?? start, end))];
  const notes: PeriodStatements['notes'] = days
    .filter(([date]) => shown.includes(date))
    .map(([date, restated]) => ({
      en: `${date}. ${explainRestated(restated, 'en')}`,
      zh: `${date} ${explainRestated(restated, 'zh')}`,
    }));
  const others = days.filter(([date]) => !shown.includes(date));
  if (others.length === 0) return notes;
  const level = worstLevel(others.map(([, restated]) => restated));
  const span = [...new Set([others[0]?.[0], others.at(-1)?.[0]])].join(' – ');
  return notes.concat({
    en: `Days within the period whose published NAV was restated: ${others.length} (${span}). Worst grade: ${gradeName(level, 'en')}.`,
    zh: `本期期间有 ${others.length} 个估值日（${span}）的已发布净值被重述，最高等级：${gradeName(level, 'zh')}。`,
  });
}
