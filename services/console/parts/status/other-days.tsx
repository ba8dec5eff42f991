import { Link } from 'react-router';
import type { DayStatus, FundStatus } from '../../../../contracts/reports/fund-views';
import { dayPage, fundPage } from '../../api/paths';
import { t } from '../../text/language';
import { StateBadge } from '../../ui/values';
import { RestatedBadge } from '../restated';

/** The fund's days that need someone, other than the one on screen. */
export function OtherDays({ status, day }: { status: FundStatus; day?: DayStatus }) {
  const { fund, worstDay } = status;
  const unpublished = status.unpublishedDays - (day && !day.publication ? 1 : 0);
  const unattributed = status.unattributedDays - (day?.restated?.awaitsCause ? 1 : 0);
  if (unpublished + unattributed <= 0) return null;
  const counts = [
    unpublished > 0 &&
      t(`Other days with no published NAV: ${unpublished}.`, `另有 ${unpublished} 个估值日净值未发布。`),
    unattributed > 0 &&
      t(
        `Other restated days that await a cause: ${unattributed}.`,
        `另有 ${unattributed} 个重述估值日待认定差错原因。`,
      ),
  ];
  return (
    <li>
      <Link to={fundPage(fund)}>{counts.filter(Boolean).join(' ')}</Link>{' '}
      {worstDay && worstDay.date !== day?.date && (
        <>
          <Link to={dayPage(worstDay)}>{worstDay.date}</Link> <StateBadge state={worstDay.outcome} />{' '}
          <RestatedBadge restated={worstDay.restated} />
        </>
      )}
    </li>
  );
}
