import { Link } from 'react-router';
import type { FundStatus } from '../../../../contracts/reports/fund-views';
import { breakPage, dayPage } from '../../api/paths';
import { CauseLabels } from '../../parts/cause';
import { RestatedBadge } from '../../parts/restated';
import { summaryOf } from '../../text/explain';
import { stateLabel } from '../../text/labels';
import { t } from '../../text/language';
import { Badge, LevelBadge, None, Signed, StateBadge } from '../../ui/values';

export function Causes({ worstDay: day }: FundStatus) {
  if (!day?.report) return null;
  const { largestCauses, rootCauses } = day.report;
  const more = rootCauses - largestCauses.length;
  return (
    <ul className="lines">
      {largestCauses.map(({ id, effect, ...cause }) => (
        <li key={id} className={cause.cause ? 'cause named' : 'cause'}>
          <span>
            <CauseLabels {...cause} />{' '}
            <Link to={breakPage(id)} title={summaryOf(cause)}>
              {summaryOf(cause)}
            </Link>
          </span>
          <Signed value={effect} />
        </li>
      ))}
      {more > 0 && (
        <li>
          <Link to={dayPage(day)}>{t(`and ${more} more`, `另有 ${more} 项`)}</Link>
        </li>
      )}
    </ul>
  );
}

/** The row is about the worst day. The latest is named too, if it is another. */
export function Days({ day, worstDay }: FundStatus) {
  if (!day || !worstDay) return <None />;
  return (
    <>
      {worstDay.date}
      {day.date !== worstDay.date && (
        <small>
          <Link to={dayPage(day)}>{t(`Latest: ${day.date}`, `最新：${day.date}`)}</Link> {stateLabel(day.outcome)}
        </small>
      )}
    </>
  );
}

/** A money fund's unit NAVs are always equal, which must not read as all being well while its income differs. */
export function Grade({ worstDay: day }: FundStatus) {
  if (!day?.report) return <None />;
  const { level, disputedFigures } = day.report;
  if (disputedFigures && level === 'agreed') return <Badge tone="bad">{t('Figure differs', '指标不一致')}</Badge>;
  return <LevelBadge level={level} />;
}

export const State = ({ state, worstDay }: FundStatus) => (
  <div className="stack">
    {state !== 'restated' && <StateBadge state={state} />}
    <RestatedBadge restated={worstDay?.restated} />
  </div>
);
