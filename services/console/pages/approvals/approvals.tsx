import { Link, useParams } from 'react-router';
import { breaksOf, partsOf } from '../../../../contracts/books/correction-parts';
import type { Approval, Change } from '../../../../contracts/casework/approvals';
import type { FundStatus } from '../../../../contracts/reports/fund-views';
import { at, call } from '../../api/client';
import { breakPage, dayPage, fundPage, SIDES } from '../../api/paths';
import { useGet, usePages } from '../../api/queries';
import { useUser } from '../../api/session';
import { Events, EventsByBook } from '../../parts/events';
import { approvalStatusLabel, causeLabel, changeLabel } from '../../text/labels';
import { t, term } from '../../text/language';
import { SelectFilter, TextFilter, useFilters } from '../../ui/filters';
import { type Entered, Prompt, TextArea } from '../../ui/forms';
import { Facts, Heading, Json, Panel } from '../../ui/layout';
import { Loaded, Notice } from '../../ui/states';
import { type Column, PagedTable } from '../../ui/table';
import { Badge, Moment, StateBadge } from '../../ui/values';
import { Batch } from '../inbox/batch';
import { PlacingAsked } from '../inbox/requests';
import { InstructionToDecide } from '../payments/likely-repeats';
import { Answers } from './answers';
import { Effects } from './effects';

function Status({ status, answers }: Approval) {
  if (status === 'approved' && answers?.some((answer) => answer.status !== 'booked'))
    return <Badge tone="waiting">{t('Approved, not yet booked', '已批准，尚未入账')}</Badge>;
  const tone = status === 'waiting' ? 'waiting' : status === 'approved' ? 'good' : answers ? 'bad' : 'plain';
  return <Badge tone={tone}>{approvalStatusLabel(status)}</Badge>;
}
const titleOf = ({ id, change }: Approval) => `#${id} ${changeLabel(change.kind)}`;

export const approvalColumns = (): Column<Approval>[] => [
  [t('Request', '申请'), (item) => <Link to={`/approvals/${item.id}`}>{titleOf(item)}</Link>, 'tight'],
  [t('Fund', '基金'), ({ fund }) => fund, 'tight'],
  [t('State', '状态'), (item) => <Status {...item} />],
  [t('Asked by', '申请人'), ({ requestedBy }) => requestedBy, 'tight'],
  [t('Asked at', '申请时间'), ({ requestedAt }) => <Moment at={requestedAt} />, 'tight'],
  [t('Second person', '复核人'), (item) => (item.mayApprove ? <b>{t('You', '待您复核')}</b> : item.decidedBy), 'tight'],
  [t('Reason', '理由'), ({ change }) => change.reason, 'wide'],
];

export function Approvals() {
  const { values, bind } = useFilters('status', 'fund');
  const pages = usePages<Approval>('/v1/approvals', { ...values, status: values.status || 'waiting' });
  const others = approvalStatusLabel.options().slice(1);
  return (
    <>
      <Heading title={t('Approvals', '复核')}>
        <SelectFilter
          label={t('State', '状态')}
          any={approvalStatusLabel('waiting')}
          options={others}
          {...bind('status')}
        />
        <TextFilter label={t('Fund code', '基金代码')} {...bind('fund')} />
      </Heading>
      <Panel>
        <PagedTable
          pages={pages}
          columns={approvalColumns()}
          empty={t('There is no such request.', '暂无此类申请。')}
        />
      </Panel>
    </>
  );
}

function Decision({ id, mayApprove, status, requestedBy }: Approval) {
  const own = useUser().name === requestedBy && status === 'waiting';
  const decide = (verb: string) => (entered: Entered) =>
    call('POST', `/v1/approvals/${id}/${verb}`, { text: entered('text') || undefined });
  const remark = <TextArea label={t('Remark (optional)', '意见（可选）')} name="text" maxLength={4000} />;
  return (
    <>
      {mayApprove && (
        <Prompt primary label={t('Approve', '批准')} run={decide('approve')}>
          {remark}
        </Prompt>
      )}
      {(mayApprove || own) && (
        <Prompt label={own ? t('Withdraw', '撤回') : t('Reject', '驳回')} run={decide('reject')}>
          {remark}
        </Prompt>
      )}
    </>
  );
}

/** A stored change has its fields in alphabetical order, which is not the one to read them in. */
const IN_ORDER = { security: undefined, price: undefined, from: undefined, until: undefined };

function Asked(change: Change) {
  const { kind: _kind, reason: _reason, ...details } = change;
  switch (change.kind) {
    case 'correction':
      return <EventsByBook {...change} />;
    case 'agree-price':
    case 'end-agreed-price':
      return <Events events={[{ ...IN_ORDER, ...details, side: undefined }]} />;
    case 'inbox-file':
      return <PlacingAsked {...change} />;
    case 'move-method':
      return (
        <Facts
          facts={[
            [t('Accounting method', '核算方法'), change.method],
            [t('From', '起始日'), change.from],
          ]}
        />
      );
    case 'attribute-error':
      return (
        <Facts
          facts={[
            [t('Day', '估值日'), change.date],
            [t('Through', '截至'), change.through],
            [t('Cause', '差错原因'), causeLabel(change.cause)],
          ]}
        />
      );
    default:
      return <Json value={details} />;
  }
}

function Request(approval: Approval) {
  const { fund, change, status, mayApprove } = approval;
  const day = useGet<FundStatus>(fund ? at`/v1/funds/${fund}` : undefined).data?.day;
  const correction = change.kind === 'correction' ? change : undefined;
  const price = change.kind === 'agree-price' || change.kind === 'end-agreed-price' ? change : undefined;
  const ofFiles = change.kind === 'inbox-batch' || change.kind === 'inbox-file' ? [change.book] : [];
  const books = correction ? partsOf(correction).map(({ book }) => book) : ofFiles;
  const breaks = correction ? breaksOf(correction) : [];
  const approver = approval.approver ?? books[0] ?? SIDES.find((side) => price && side !== price.side);
  return (
    <>
      <Heading
        title={titleOf(approval)}
        above={<Link to="/approvals">{t('Approvals', '复核')}</Link>}
        beside={<Status {...approval} />}
      >
        <Decision {...approval} />
      </Heading>
      {status === 'waiting' && !mayApprove && (
        <Notice>
          {approver
            ? t(
                `It waits for a second person, who must be the ${approver}'s operator.`,
                `等待另一位${term(approver)}操作员复核。`,
              )
            : t('It waits for a second person.', '等待第二人复核。')}
        </Notice>
      )}
      {status === 'stale' && !approval.answers && (
        <Notice>
          {t(
            'What it was asked on had changed by the time of approval, for instance through another request, so nothing was done. Ask again if it is still needed.',
            '批准时申请依据已发生变化（例如另一项申请已先行生效），故未执行。如仍有需要，请重新提交申请。',
          )}
        </Notice>
      )}
      <Panel>
        <Facts
          facts={[
            [
              t('Fund', '基金'),
              fund && (
                <Link key="fund" to={fundPage(fund)}>
                  {fund}
                </Link>
              ),
            ],
            [
              t('Latest day', '最新估值日'),
              day && (
                <>
                  <Link to={dayPage(day)}>{day.date}</Link> <StateBadge state={day.outcome} />
                </>
              ),
            ],
            [t('Book', '账簿'), books.map((book) => term(book)).join(t(' and ', '、'))],
            [
              t('Break', '差异'),
              breaks.length > 0 &&
                breaks.map((id) => (
                  <div key={id}>
                    <Link to={breakPage(id)}>{id}</Link>
                  </div>
                )),
            ],
            [
              t('Asked by', '申请人'),
              <>
                {approval.requestedBy} <Moment at={approval.requestedAt} />
              </>,
            ],
            [
              t('Second person', '复核人'),
              approval.decidedBy && (
                <>
                  {approval.decidedBy} <Moment at={approval.decidedAt} />
                </>
              ),
            ],
            [t('Reason', '理由'), change.reason],
          ]}
        />
      </Panel>
      <Answers {...approval} />
      {change.kind === 'instruction' && <InstructionToDecide fund={fund} id={change.instruction} />}
      {change.kind === 'inbox-batch' ? (
        <Batch batch={change.batch} title={t('What it changes', '变更内容')} actions={false} />
      ) : (
        <Panel title={t('What it changes', '变更内容')}>
          <Asked {...change} />
        </Panel>
      )}
      {status === 'waiting' && <Effects {...approval} />}
    </>
  );
}

export function ApprovalPage() {
  const approval = useGet<Approval>(at`/v1/approvals/${useParams().id ?? ''}`);
  return <Loaded query={approval}>{(data) => <Request {...data} />}</Loaded>;
}
