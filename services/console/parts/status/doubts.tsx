import { Link } from 'react-router';
import type { DayStatus } from '../../../../contracts/reports/fund-views';
import type { RepeatingDay } from '../../../../contracts/reports/repeats';
import { dayPage } from '../../api/paths';
import { useGet } from '../../api/queries';
import { t } from '../../text/language';
import { Folded } from '../../ui/layout';
import { Notice } from '../../ui/states';
import { Badge } from '../../ui/values';

const useRepeatingDays = () => useGet<{ items: RepeatingDay[] }>('/v1/repeats').data?.items ?? [];

/** Lists every fund's days with suspected repeats in one notice, as a fund's own row may be on a later page. */
export function RepeatWarnings() {
  const days = useRepeatingDays();
  if (days.length === 0) return null;
  return (
    <Notice>
      <Folded
        label={t(`Days whose records may be repeated: ${days.length}`, `疑似重复入账的估值日：${days.length} 个`)}
      >
        <ul className="lines">
          {days.map((day) => (
            <li key={dayPage(day)}>
              <Link to={dayPage(day)}>{`${day.fund} ${day.date}`}</Link>
            </li>
          ))}
        </ul>
      </Folded>
    </Notice>
  );
}

/** Doubts that a day's outcome does not show. An earlier day's repeats are listed too, as they are still in the NAV. */
export function DoubtLines({ fund, day }: { fund: string; day?: DayStatus }) {
  const alerting = useRepeatingDays().filter((item) => item.fund === fund);
  const { repeated, referenceDifferences: count } = day?.report ?? {};
  const dates = new Set([...alerting.map(({ date }) => date), ...(day && repeated ? [day.date] : [])]);
  return (
    <>
      {[...dates].map((date) => (
        <li key={date}>
          <Badge tone="warn">{t('Records may be repeated', '疑似重复入账')}</Badge>{' '}
          <Link to={dayPage({ fund, date })}>{date}</Link>
        </li>
      ))}
      {day && count && (
        <li>
          <Link to={dayPage(day)}>{t(`Reference data to review: ${count}`, `待复查的基础信息：${count} 项`)}</Link>
        </li>
      )}
    </>
  );
}

/** The same in a few words, for a calendar's cell. */
export function DoubtMarks({ day }: { day: DayStatus }) {
  const { repeated, referenceDifferences: count } = day.report ?? {};
  return (
    <>
      {repeated && <Badge tone="warn">{t('Repeats?', '疑似重复')}</Badge>}
      {count && <small>{t(`${count} to review`, `${count} 项待复查`)}</small>}
    </>
  );
}
