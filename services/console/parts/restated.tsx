import { Link } from 'react-router';
import type { Restated } from '../../../contracts/reports/publication';
import { correctedFigures, explainRestated, gradeName } from '../../../contracts/wording/restated';
import { type DayKey, dayPage } from '../api/paths';
import { causeLabel, levelLabel } from '../text/labels';
import { language, t } from '../text/language';
import type { Column } from '../ui/table';
import { Badge } from '../ui/values';

export function RestatedBadge({ restated }: { restated?: Restated }) {
  if (!restated) return null;
  const { level } = restated;
  const grade =
    level === 'agreed'
      ? t('back as published', '已恢复原值')
      : level === 'below-precision'
        ? gradeName(level, language())
        : levelLabel(level);
  return (
    <Badge tone={level === 'agreed' || level === 'below-precision' ? 'warn' : 'bad'}>
      {`${t('Restated', '已重述')} · ${grade}`}
    </Badge>
  );
}

export const restatedText = (restated: Restated): string => explainRestated(restated, language());

/** What was published, what it became, and whether anyone has said why. */
export function RestatedLine({ restated, ...day }: DayKey & { restated: Restated }) {
  const { awaitsCause, cause } = restated;
  return (
    <>
      {restatedText(restated)}{' '}
      <Link to={`${dayPage(day)}/publication`}>
        {awaitsCause
          ? t('Its cause is not yet attributed', '差错原因待认定')
          : cause
            ? t(`Cause: ${causeLabel(cause)}`, `原因：${causeLabel(cause)}`)
            : t('Its restatements', '重述记录')}
      </Link>
    </>
  );
}

type Grade = Restated['grades'][number];

/** Shown only if some class had a figure other than its unit NAV corrected. */
export const correctedColumn = (grades: readonly Grade[]): Column<Grade> | false =>
  grades.some(({ figures }) => figures) && [
    t('Other figures corrected', '其他更正指标'),
    ({ figures }) => correctedFigures(figures, language()).map((text) => <div key={text}>{text}</div>),
  ];
