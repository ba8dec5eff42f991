import { Link } from 'react-router';
import type { DayStatus } from '../../../../contracts/reports/fund-views';
import { at } from '../../api/client';
import { dayPage } from '../../api/paths';
import { usePages } from '../../api/queries';
import { RestatedBadge, RestatedLine } from '../../parts/restated';
import { Deadline } from '../../parts/status/obstacles';
import { t } from '../../text/language';
import { Panel } from '../../ui/layout';
import { type Column, LongTable, PagedTable } from '../../ui/table';
import { StateBadge } from '../../ui/values';

const DAYS_A_PAGE = 10;

const columns = (): Column<DayStatus>[] => [
  [t('Day', '估值日'), (day) => <Link to={dayPage(day)}>{day.date}</Link>, 'tight'],
  [
    t('State', '状态'),
    ({ outcome, restated }) => (
      <>
        <StateBadge state={outcome} /> <RestatedBadge restated={restated} />
      </>
    ),
    'tight',
  ],
  [t('Deadline', '发布时限'), (day) => <Deadline day={day} />, 'tight'],
  [t('Restatement', '净值重述'), (day) => day.restated && <RestatedLine {...day} restated={day.restated} />, 'wide'],
];

/** Lists all such days, however old, and not only those that the charts show. */
export function DaysThatNeedSomeone({ fund }: { fund: string }) {
  const pages = usePages<DayStatus>(at`/v1/funds/${fund}/days`, { attention: true, limit: DAYS_A_PAGE });
  return (
    <Panel title={t('Days that need someone', '待处理的估值日')}>
      <PagedTable pages={pages} columns={columns()} />
    </Panel>
  );
}

/** Restated days that await a cause are left out, because `DaysThatNeedSomeone` lists them. */
export function OtherRestatedDays({ days }: { days: DayStatus[] }) {
  const rows = days.filter(({ restated }) => restated && !restated.awaitsCause);
  if (rows.length === 0) return null;
  return (
    <Panel title={t('Restated days that are dealt with', '已处理的净值重述')}>
      <LongTable rows={rows} size={DAYS_A_PAGE} columns={columns()} />
    </Panel>
  );
}
