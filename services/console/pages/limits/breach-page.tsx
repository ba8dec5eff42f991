import { Link, useParams } from 'react-router';
import type { Breach, BreachStep } from '../../../../contracts/duties/limit-cases';
import type { AuditRecord } from '../../../../contracts/reports/fund-views';
import { explainUnseenDays, titleOf } from '../../../../contracts/wording/limits';
import { call, withQuery } from '../../api/client';
import { breachPage, limitsPage } from '../../api/paths';
import { useAll, useGet } from '../../api/queries';
import { useUser } from '../../api/session';
import { AskApproval } from '../../parts/ask-approval';
import { auditLabel } from '../../text/labels';
import { language, t } from '../../text/language';
import { Input, Prompt, Select, TextArea } from '../../ui/forms';
import { Facts, Heading, Panel } from '../../ui/layout';
import { Loaded, Notice } from '../../ui/states';
import { Table } from '../../ui/table';
import { Moment } from '../../ui/values';
import { BreachBadge, breachCauseLabel, breachStatusLabel, cureByText, findingText, replyByText } from './labels';
import { Holdings } from './results';

function Steps({ id, fund, status, noticeOn }: Breach) {
  const { role, administers } = useUser();
  const step = (name: BreachStep, side: string, label: string, primary: boolean) =>
    (administers || role === `${side}-operator`) && (
      <Prompt
        label={label}
        primary={primary}
        run={(entered) => call('POST', `/v1${breachPage(id)}/${name}`, { text: entered('text') })}
      >
        <TextArea label={t('What was said, and its reference', '内容及文号')} name="text" required maxLength={4000} />
      </Prompt>
    );
  const causes = ['active', 'passive'].map((cause) => [cause, breachCauseLabel(cause)] as const);
  if (status === 'withdrawn') return null;
  return (
    <>
      {step('notice', 'custodian', t('Record a notice', '登记提示函'), !noticeOn && status === 'open')}
      {noticeOn && step('reply', 'manager', t('Record the reply', '登记回函'), false)}
      {step('report', 'custodian', t('Record the report', '登记监管报告'), status === 'reportable')}
      <AskApproval
        fund={fund}
        label={t('Ask for a ruling', '申请认定')}
        change={(entered) => ({
          kind: 'ruling',
          breach: id,
          cause: entered('cause') || undefined,
          cureBy: entered('cureBy') || undefined,
        })}
      >
        <Select label={t('Cause', '性质')} name="cause" options={[['', t('As it is', '不变')], ...causes]} />
        <Input label={t('Cure by (optional)', '调整期限（可选）')} name="cureBy" type="date" />
      </AskApproval>
    </>
  );
}

function noteOf({ detail }: AuditRecord): string {
  const detailOf = detail as Partial<Breach> & { text?: string };
  const { status, cause, text } = detailOf;
  const cureBy = cureByText(detailOf);
  const parts = [
    status && breachStatusLabel(status),
    cause && breachCauseLabel(cause),
    cureBy && t(`cure by ${cureBy}`, `期限 ${cureBy}`),
    text,
  ];
  return parts.filter(Boolean).join(' · ');
}

function History({ id, fund }: Breach) {
  const records = useAll<AuditRecord>(`/v1${breachPage(id)}/history`, fund);
  return (
    <Panel title={t('History', '处理记录')}>
      <Loaded query={records}>
        {(rows) => (
          <Table
            rows={rows}
            columns={[
              [t('When', '时间'), ({ at }) => <Moment at={at} />, 'tight'],
              [t('Who', '操作人'), ({ actor }) => actor, 'tight'],
              [t('What', '事项'), ({ kind }) => auditLabel(kind), 'tight'],
              [t('Detail', '内容'), noteOf, 'wide'],
            ]}
          />
        )}
      </Loaded>
    </Panel>
  );
}

function BreachDetails(breach: Breach) {
  const { fund, status, finding, through } = breach;
  const close = (date?: string) => date && <Link to={withQuery(limitsPage(fund), { date })}>{date}</Link>;
  const mayStay = breach.cure.rule === 'add-no-more' && breach.cause !== 'active';
  return (
    <>
      <Heading
        title={titleOf(breach, language())}
        above={<Link to={`${limitsPage(fund)}/breaches`}>{`${fund} · ${t('Breaches', '超限事项')}`}</Link>}
        beside={<BreachBadge status={status} />}
      >
        <Steps {...breach} />
      </Heading>
      {explainUnseenDays(breach, language()).map((sentence) => (
        <Notice key={sentence}>{sentence}</Notice>
      ))}
      {breach.unconfirmed && (
        <Notice>
          {t(`On ${through} data was missing, so no cure could be shown.`, `${through} 数据不全，无法确认是否已纠正。`)}
        </Notice>
      )}
      <Panel>
        <Facts
          facts={[
            [t('Clause', '条款'), breach.clause],
            [t('Cause', '性质'), breachCauseLabel(breach.cause)],
            [t('Since', '起始日'), close(breach.since)],
            [t('Last added to', '最近主动加重'), close(breach.activeOn)],
            [t('Day', '已历天数'), breach.age],
            [
              t('Cure by', '调整期限'),
              cureByText(breach) ?? (mayStay ? t('No more may be added', '不得新增') : t('No cure period', '无调整期')),
            ],
            [t('Ended', '结束日'), close(breach.endedOn)],
            [t('Notice', '提示日'), breach.noticeOn],
            [t('Reply due', '回函期限'), replyByText(breach)],
            [t('Replied', '回函日'), breach.repliedOn],
            [t('Reported', '报告日'), breach.reportedOn],
          ]}
        />
      </Panel>
      <Panel title={findingText(finding)}>
        <Holdings {...finding} />
      </Panel>
      <History {...breach} />
    </>
  );
}

export function BreachPage() {
  const breach = useGet<Breach>(`/v1${breachPage(useParams().id ?? '')}`);
  return <Loaded query={breach}>{(data) => <BreachDetails {...data} />}</Loaded>;
}
