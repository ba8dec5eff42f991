import { Link, useParams } from 'react-router';
import type { ServedLimits } from '../../../../contracts/duties/limit-cases';
import type { LimitResult } from '../../../../contracts/duties/limit-results';
import { ApiError } from '../../api/client';
import { dayApi, fundPage, limitsPage } from '../../api/paths';
import { useGet } from '../../api/queries';
import { t } from '../../text/language';
import { TextFilter, useFilters } from '../../ui/filters';
import { Heading, Panel, Tabs } from '../../ui/layout';
import { Empty, Loaded, Notice } from '../../ui/states';
import { VerdictBadge, verdictLabel } from './labels';
import { FundListsTab } from './lists';
import { ResultTable } from './results';
import { AskSignOff } from './sign-off';
import { Breaches } from './supervision';
import { WhatIfTab } from './what-if';

function Checked({ fund, date, results, stale, managerCompared }: ServedLimits) {
  const order: string[] = verdictLabel.options().map(([verdict]) => verdict);
  const rank = ({ verdict, manager }: LimitResult) => (manager && verdict !== 'breach' ? 0.5 : order.indexOf(verdict));
  return (
    <>
      {stale && (
        <Notice>
          {t(
            'Something has changed since this check, and it is yet to be made again.',
            '检查后数据已变化，尚待重新检查。',
          )}
        </Notice>
      )}
      {!managerCompared && (
        <Notice>
          {t("The manager's book has not closed this day, so it is not compared.", '管理人账簿尚未日终，未作比较。')}
        </Notice>
      )}
      <Panel
        title={t(`The custodian's book at the close of ${date}`, `托管人账簿 ${date} 日终`)}
        tools={<AskSignOff fund={fund} date={date} results={results} />}
      >
        <ResultTable
          results={results.toSorted((a, b) => rank(a) - rank(b))}
          lead={[t('Verdict', '结论'), ({ verdict }) => <VerdictBadge verdict={verdict} />]}
        />
      </Panel>
    </>
  );
}

function Close({ fund, date }: { fund: string; date: string }) {
  const check = useGet<ServedLimits>(date ? `${dayApi({ fund, date })}/limits` : `/v1${limitsPage(fund)}`);
  if (check.error instanceof ApiError && check.error.problem?.code === 'not-found')
    return <Empty>{t('No such close has been checked against limits.', '尚无该日的投资限制检查。')}</Empty>;
  return <Loaded query={check}>{(data) => <Checked {...data} />}</Loaded>;
}

export function FundLimits() {
  const { fund = '', tab } = useParams();
  const { values, bind } = useFilters('date');
  const page = limitsPage(fund);
  return (
    <>
      <Heading
        title={`${fund} · ${t('Investment limits', '投资监督')}`}
        above={<Link to={fundPage(fund)}>{fund}</Link>}
      >
        {!tab && <TextFilter label={t('Close of', '估值日')} type="date" {...bind('date')} />}
      </Heading>
      <Tabs
        tabs={[
          [page, t('Verdicts', '检查结果')],
          [`${page}/breaches`, t('Breaches', '超限事项')],
          [`${page}/what-if`, t('What if', '事前试算')],
          [`${page}/lists`, t('Lists', '名单')],
        ]}
      />
      {!tab && <Close fund={fund} date={values.date} />}
      {tab === 'breaches' && <Breaches fund={fund} />}
      {tab === 'what-if' && <WhatIfTab fund={fund} />}
      {tab === 'lists' && <FundListsTab fund={fund} />}
    </>
  );
}
