import { Link, useParams } from 'react-router';
import type { DayStatus, FundStatus } from '../../../../contracts/reports/fund-views';
import { at, withQuery } from '../../api/client';
import { dayPage, limitsPage } from '../../api/paths';
import { useGet, usePages } from '../../api/queries';
import { uncheckedNames } from '../../parts/not-checked';
import { RestatedBadge, restatedText } from '../../parts/restated';
import { DoubtMarks } from '../../parts/status/doubts';
import { Obstacles } from '../../parts/status/obstacles';
import { t } from '../../text/language';
import { SelectFilter, TextFilter, useFilters } from '../../ui/filters';
import { Heading, Panel } from '../../ui/layout';
import { Empty, Loaded } from '../../ui/states';
import { Paged } from '../../ui/table';
import { StateBadge } from '../../ui/values';
import { PeriodLinks } from '../periods/links';
import { ValuationLinks } from '../valuation/links';
import { DaysThatNeedSomeone, OtherRestatedDays } from './attention';
import { NavCharts } from './charts';
import { MethodNote } from './method';

const DAYS_A_PAGE = 130;

function Month({ month, days }: { month: string; days: Map<string, DayStatus> }) {
  const first = new Date(`${month}-01T00:00:00Z`);
  const length = new Date(Date.UTC(first.getUTCFullYear(), first.getUTCMonth() + 1, 0)).getUTCDate();
  const dates = Array.from({ length }, (_, index) => `${month}-${String(index + 1).padStart(2, '0')}`);
  return (
    <div className="month">
      <h3>{month}</h3>
      {t('Mon Tue Wed Thu Fri Sat Sun', '一 二 三 四 五 六 日')
        .split(' ')
        .map((name) => (
          <small key={name}>{name}</small>
        ))}
      {dates.map((date, index) => {
        const day = days.get(date);
        return (
          <div key={date} style={index === 0 ? { gridColumnStart: ((first.getUTCDay() + 6) % 7) + 1 } : undefined}>
            {day ? (
              <Link to={dayPage(day)}>
                {index + 1}
                <StateBadge state={day.outcome} />
                {day.restated && (
                  <span title={restatedText(day.restated)}>
                    <RestatedBadge restated={day.restated} />
                  </span>
                )}
                <DoubtMarks day={day} />
                {day.report?.notChecked && (
                  <small title={uncheckedNames(day.report.notChecked)}>{t('partly checked', '部分未核对')}</small>
                )}
              </Link>
            ) : (
              <span className="quiet">{index + 1}</span>
            )}
          </div>
        );
      })}
    </div>
  );
}

export function History() {
  const { fund = '' } = useParams();
  const { values, bind } = useFilters('class', 'to');
  const status = useGet<FundStatus>(at`/v1/funds/${fund}`);
  const pages = usePages<DayStatus>(at`/v1/funds/${fund}/days`, { to: values.to, limit: DAYS_A_PAGE });
  const [first = '', ...others] = new Set(
    pages.query.data?.items.flatMap(({ report }) => report?.classes.map((item) => item.class) ?? []),
  );
  const shown = (days: DayStatus[]) => {
    const byDate = new Map(days.map((day) => [day.date, day]));
    const months = [...new Set(days.map(({ date }) => date.slice(0, 7)))].sort();
    return (
      <>
        <NavCharts days={days.toReversed()} shareClass={values.class || first} />
        <OtherRestatedDays days={days} />
        <Panel title={t('Outcomes', '对账结果日历')}>
          <div className="halves padded">
            {months.map((month) => (
              <Month key={month} month={month} days={byDate} />
            ))}
          </div>
        </Panel>
      </>
    );
  };
  return (
    <Loaded query={status}>
      {(about) => (
        <>
          <Heading
            title={`${fund} ${about.name ?? ''}`}
            beside={
              <>
                <StateBadge state={about.state} />
                <Link to={withQuery('/breaks', { fund })}>{t('Its breaks', '本基金的差异')}</Link>
                <Link to={limitsPage(fund)}>{t('Its limits', '本基金的投资监督')}</Link>
              </>
            }
          >
            <PeriodLinks fund={fund} />
            <ValuationLinks fund={fund} />
            <Link to={at`/funds/${fund}/registers`}>{t('Holder registers', '持有人名册')}</Link>
            <SelectFilter
              label={t('Class', '类别')}
              any={first}
              options={others.map((id) => [id, id])}
              {...bind('class')}
            />
            <TextFilter label={t('Until', '截至')} type="date" {...bind('to')} />
          </Heading>
          <Obstacles status={about} day={about.day} />
          <MethodNote fund={fund} />
          {about.unpublishedDays + about.unattributedDays > 0 && <DaysThatNeedSomeone fund={fund} />}
          <Paged pages={pages}>
            {(days) => (days.length > 0 ? shown(days) : <Empty>{t('No day is reported yet.', '尚无估值日。')}</Empty>)}
          </Paged>
        </>
      )}
    </Loaded>
  );
}
