import type { RefusedEvent } from '../../../../contracts/api/api';
import { call } from '../../api/client';
import { usePages } from '../../api/queries';
import { useUser } from '../../api/session';
import { labels, t, term } from '../../text/language';
import { SelectFilter, TextFilter, useFilters } from '../../ui/filters';
import { ActionButton } from '../../ui/forms';
import { Folded, Panel } from '../../ui/layout';
import { PagedTable } from '../../ui/table';
import { Moment } from '../../ui/values';

const settledLabel = labels({ accepted: ['Accepted since', '已重新接收'], dismissed: ['Dismissed', '已忽略'] });

export function Refused() {
  const { values, bind } = useFilters('source', 'status', 'fund');
  const { source, status, fund } = values;
  const path =
    source === 'reconciler' ? '/v1/refused' : `/v1/books/${source === 'custodian' ? source : 'manager'}/refused`;
  const pages = usePages<RefusedEvent>(path, { fund, status: status || 'open' });
  const maySettle = useUser().administers && !status;
  const cause = ({ id, reason, content }: RefusedEvent) => (
    <Folded label={reason}>
      <pre>{content}</pre>
      <a href={`${path}/${id}/content`} download>
        {t('Download all of it', '下载完整内容')}
      </a>
    </Folded>
  );
  const settle = ({ id }: RefusedEvent) => (
    <>
      <ActionButton label={t('Send again', '重新发送')} run={() => call('POST', `${path}/${id}/resend`)} />{' '}
      <ActionButton label={t('Dismiss', '忽略')} run={() => call('POST', `${path}/${id}/dismiss`)} />
    </>
  );
  return (
    <Panel>
      <div className="toolbar">
        <SelectFilter
          label={t('Refused by', '拒收方')}
          any={term('manager')}
          options={[
            ['custodian', term('custodian')],
            ['reconciler', t('Reconciler', '对账服务')],
          ]}
          {...bind('source')}
        />
        <SelectFilter
          label={t('State', '状态')}
          any={t('Open', '未处理')}
          options={settledLabel.options()}
          {...bind('status')}
        />
        <TextFilter label={t('Fund code', '基金代码')} {...bind('fund')} />
      </div>
      <PagedTable
        pages={pages}
        keyOf={({ id }) => id}
        columns={[
          [t('Received', '接收时间'), ({ receivedAt }) => <Moment at={receivedAt} />, 'tight'],
          [t('Fund', '基金'), (row) => row.fund, 'tight'],
          [
            t('Event', '事件'),
            ({ eventId, origin }) => (
              <>
                {eventId}
                <small>{origin}</small>
              </>
            ),
            'tight',
          ],
          [t('Why', '原因'), cause, 'wide'],
          maySettle && [t('Action', '操作'), settle, 'tight'],
        ]}
      />
    </Panel>
  );
}
