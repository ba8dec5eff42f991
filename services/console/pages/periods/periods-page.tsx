import { Link, useParams } from 'react-router';
import type { PeriodSummary } from '../../../../contracts/duties/periods';
import type { PeriodKind } from '../../../../contracts/terms/periods';
import { withQuery } from '../../api/client';
import { fundPage, periodPage, periodsPage } from '../../api/paths';
import { useGet } from '../../api/queries';
import { labels, t } from '../../text/language';
import { CountedDate } from '../../ui/counted-date';
import { SelectFilter, useFilters } from '../../ui/filters';
import { Heading, Panel } from '../../ui/layout';
import { Loaded } from '../../ui/states';
import { LongTable } from '../../ui/table';
import { None } from '../../ui/values';
import { AgreementBadge, NextDeadline, SignOffBadge } from './badges';

const kindLabel = labels<PeriodKind>({
  month: ['Month', '月度'],
  quarter: ['Quarter', '季度'],
  'half-year': ['Half year', '半年度'],
  year: ['Year', '年度'],
});

export function PeriodsPage() {
  const { fund = '' } = useParams();
  const { values, bind } = useFilters('kind');
  const query = useGet<{ items: PeriodSummary[] }>(withQuery(`/v1${periodsPage(fund)}`, values));
  return (
    <>
      <Heading title={t(`Statements of ${fund}`, `${fund} 财务报表`)} above={<Link to={fundPage(fund)}>{fund}</Link>}>
        <SelectFilter label={t('Kind', '类型')} options={kindLabel.options()} {...bind('kind')} />
      </Heading>
      <Panel>
        <Loaded query={query}>
          {({ items }) => (
            <LongTable
              rows={items}
              empty={t('No book has taken the fund on yet.', '尚未建账。')}
              columns={[
                [t('Period', '报告期'), ({ period }) => <Link to={periodPage(fund, period)}>{period}</Link>, 'tight'],
                [t('Kind', '类型'), ({ kind }) => kindLabel(kind)],
                [t('Struck at', '期末估值日'), ({ manager }) => manager?.struckAt ?? <None />, 'tight'],
                [t('The two books', '双方核对'), ({ agreement }) => <AgreementBadge agreement={agreement} />],
                [t('Sign-off', '复核状态'), ({ status }) => <SignOffBadge status={status} />],
                [t('Next deadline', '下一时限'), (item) => <NextDeadline {...item} />, 'tight'],
                [
                  t('Due', '报表时限'),
                  ({ dueBy, dueByDoubt }) => <CountedDate date={dueBy ?? <None />} doubt={dueByDoubt} />,
                  'tight',
                ],
              ]}
            />
          )}
        </Loaded>
      </Panel>
    </>
  );
}
