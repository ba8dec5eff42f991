import { Link } from 'react-router';
import type { Breach, FundWatch } from '../../../../contracts/duties/limit-cases';
import { titleOf } from '../../../../contracts/wording/limits';
import { breachPage, limitsPage } from '../../api/paths';
import { usePages } from '../../api/queries';
import { language, t } from '../../text/language';
import { SelectFilter, useFilters } from '../../ui/filters';
import { Heading, Panel } from '../../ui/layout';
import { PagedTable } from '../../ui/table';
import { Badge, None, type Tone } from '../../ui/values';
import {
  BreachBadge,
  breachCauseLabel,
  breachStatusLabel,
  cureByText,
  findingText,
  replyByText,
  verdictLabel,
} from './labels';

function nextStep(breach: Breach): string {
  const { status, noticeOn, repliedOn } = breach;
  const replyBy = replyByText(breach);
  if (status !== 'open' && status !== 'reportable') return '';
  if (!noticeOn) return t('Give notice', '发出提示');
  if (status === 'reportable') return t('Report it', '报告监管');
  return repliedOn ? t('Await the cure', '等待纠正') : t(`Reply by ${replyBy}`, `${replyBy} 前回函`);
}

export function Breaches({ fund }: { fund?: string }) {
  const { values, bind } = useFilters('status');
  const pages = usePages<Breach>('/v1/breaches', { ...values, fund });
  const choice = (
    <SelectFilter
      label={t('State', '状态')}
      any={t('Needing action', '待处理')}
      options={breachStatusLabel.options()}
      {...bind('status')}
    />
  );
  return (
    <Panel title={t('Breaches', '超限事项')} tools={choice}>
      <PagedTable
        pages={pages}
        empty={t('There is no such breach.', '暂无此类超限事项。')}
        columns={[
          [t('State', '状态'), ({ status }) => <BreachBadge status={status} />],
          !fund && [t('Fund', '基金'), (breach) => <Link to={limitsPage(breach.fund)}>{breach.fund}</Link>, 'tight'],
          [
            t('Limit', '限制'),
            (breach) => (
              <>
                <Link to={breachPage(breach.id)}>{titleOf(breach, language())}</Link>
                <div className="quiet">{findingText(breach.finding)}</div>
              </>
            ),
            'wide',
          ],
          [t('Cause', '性质'), ({ cause }) => breachCauseLabel(cause), 'tight'],
          [t('Since', '起始日'), ({ since }) => since, 'tight'],
          [t('Cure by', '调整期限'), (breach) => cureByText(breach) ?? <None />, 'tight'],
          [t('Next', '下一步'), nextStep, 'tight'],
        ]}
      />
    </Panel>
  );
}

const counted = (tone: Tone, count?: number) =>
  count ? <Badge tone={tone}>{String(count)}</Badge> : count === 0 ? <span className="quiet">0</span> : <None />;

export function Supervision() {
  const funds = usePages<FundWatch>('/v1/limits');
  return (
    <>
      <Heading title={t('Investment limits', '投资监督')} />
      <Breaches />
      <Panel title={t('Funds', '基金')}>
        <PagedTable
          pages={funds}
          empty={t("No fund's terms have limits.", '尚无基金在条款中设置投资限制。')}
          columns={[
            [t('Fund', '基金'), ({ fund }) => <Link to={limitsPage(fund)}>{fund}</Link>, 'wide'],
            [t('Last close checked', '最近检查日'), ({ date }) => date ?? t('None yet', '尚未检查'), 'tight'],
            [verdictLabel('breach'), ({ tally }) => counted('bad', tally?.breach), 'figure'],
            [verdictLabel('not-evaluated'), ({ tally }) => counted('warn', tally?.notEvaluated), 'figure'],
            [t('Books differ', '双方结论不同'), ({ tally }) => counted('warn', tally?.booksDiffer), 'figure'],
            [verdictLabel('pass'), ({ tally }) => counted('good', tally?.pass), 'figure'],
          ]}
        />
      </Panel>
    </>
  );
}
