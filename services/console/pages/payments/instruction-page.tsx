import { Link, useParams, useSearchParams } from 'react-router';
import type { TrackedInstruction } from '../../../../contracts/duties/instructions';
import type { AuditRecord } from '../../../../contracts/reports/fund-views';
import { doubtNote } from '../../../../contracts/wording/calendar-doubt';
import { call, withQuery } from '../../api/client';
import { dayPage, instructionApi } from '../../api/paths';
import { useGet } from '../../api/queries';
import { AskApproval } from '../../parts/ask-approval';
import { auditLabel } from '../../text/labels';
import { language, t } from '../../text/language';
import { Input, Prompt, TextArea } from '../../ui/forms';
import { Facts, Heading, Panel } from '../../ui/layout';
import { Loaded } from '../../ui/states';
import { Table } from '../../ui/table';
import { Moment } from '../../ui/values';
import { elementsOf, Findings, joined } from './elements';
import { Status, useActsFor } from './labels';
import { LikelyRepeats } from './likely-repeats';

function Actions({ fund, id, status, paid }: TrackedInstruction) {
  const [manages, keeps] = [useActsFor('manager'), useActsFor('custodian')];
  const open = status === 'accepted' || status === 'kept' || status === 'suspended';
  const withReason = (verb: string, label: string) => (
    <Prompt
      label={label}
      run={(entered) => call('POST', `${instructionApi(fund, id)}/${verb}`, { reason: entered('reason') })}
    >
      <TextArea label={t('Reason', '理由')} name="reason" required maxLength={4000} />
    </Prompt>
  );
  const ask = (action: string, label: string) => (
    <AskApproval fund={fund} label={label} change={() => ({ kind: 'instruction', instruction: id, action })} />
  );
  return (
    <>
      {keeps && status === 'accepted' && (
        <Prompt
          primary
          label={t('Mark as executed', '标记为已执行')}
          run={(entered) =>
            call('POST', `${instructionApi(fund, id)}/execute`, { paymentRef: entered('ref') || undefined })
          }
        >
          <p>{t('Mark it first, then pay it. It can no longer be withdrawn.', '请先标记再划款，标记后不可撤销。')}</p>
          <Input label={t("The payment's reference (optional)", '付款流水号（可选）')} name="ref" />
        </Prompt>
      )}
      {status === 'suspended' && ask('release', t('Release', '放行'))}
      {status === 'executed' && !paid && ask('recall', t('It was not paid', '确认未划出'))}
      {keeps && open && status !== 'suspended' && withReason('suspend', t('Suspend', '暂缓'))}
      {keeps && open && withReason('refuse', t('Refuse', '拒绝'))}
      {manages && open && withReason('withdraw', t('Withdraw', '撤销'))}
    </>
  );
}

function InstructionDetails(item: TrackedInstruction) {
  const { fund, id, status, paid } = item;
  const history = useGet<{ items: AuditRecord[] }>(`${instructionApi(fund, id)}/history`);
  const payment = paid && <Link to={dayPage({ fund, date: paid.date })}>{joined(paid.date, ...paid.refs)}</Link>;
  return (
    <>
      <Heading
        title={t(`Instruction ${id}`, `指令 ${id}`)}
        above={<Link to={withQuery('/payments', { fund })}>{fund}</Link>}
        beside={<Status status={status} />}
      >
        <Actions {...item} />
      </Heading>
      <Findings {...item} />
      <LikelyRepeats {...item} />
      <div className="halves">
        <Panel title={t('Elements', '指令要素')}>
          <Facts facts={elementsOf(item)} />
        </Panel>
        <Panel title={t('Handling', '处理情况')}>
          <Facts
            facts={[
              [t('Came from', '来源'), item.origin],
              [t('Counts as received', '视为收到时间'), <Moment key="received" at={item.receivedAt} />],
              [t('Authorisation notice', '授权通知'), item.notice && `#${item.notice}`],
              [
                t('Due in the book on', '应入账日'),
                item.dueDate && item.dueDate + doubtNote(item.dueDateDoubt, language()),
              ],
              [t('Released by', '放行人'), item.releasedBy?.join(', ')],
              [t('Executed by', '执行人'), joined(item.executedBy, item.paymentRef)],
              [t("In the custodian's book", '托管人入账'), payment],
            ]}
          />
          <Loaded query={history}>
            {({ items }) => (
              <Table
                rows={items}
                columns={[
                  [t('When', '时间'), (record) => <Moment at={record.at} />, 'tight'],
                  [t('Who', '操作人'), ({ actor }) => actor, 'tight'],
                  [t('What', '事项'), ({ kind }) => auditLabel(kind), 'wide'],
                ]}
              />
            )}
          </Loaded>
        </Panel>
      </div>
    </>
  );
}

export function InstructionPage() {
  const item = useGet<TrackedInstruction>(instructionApi(useParams().fund ?? '', useSearchParams()[0].get('id') ?? ''));
  return <Loaded query={item}>{(data) => <InstructionDetails {...data} />}</Loaded>;
}
