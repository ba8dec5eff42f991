import type { Break } from '../../../contracts/reports/report';
import { CAUSE_NAMES } from '../../../contracts/wording/causes';
import { expectedName, TREND_NAMES } from '../../../contracts/wording/yesterday';
import { language, t } from '../text/language';

/** A root's cause, whether it is new, and whose accrual is the expected one. A break in records has none of these. */
export function CauseLabels({ cause, trend, expected }: Pick<Break, 'cause' | 'trend' | 'expected'>) {
  if (!cause) return null;
  const isOld = trend?.status === 'unchanged' || trend?.status === 'carried' || trend?.status === 'shrunk';
  return (
    <span className="labels">
      <b>{t(...CAUSE_NAMES[cause])}</b>{' '}
      {trend && <span className={`badge ${isOld ? 'plain' : 'warn'}`}>{t(...TREND_NAMES[trend.status])}</span>}{' '}
      {expected && <span className="badge waiting">{expectedName(expected, language())}</span>}
    </span>
  );
}
