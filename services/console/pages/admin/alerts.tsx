import type { AlertDelivery } from '../../../../contracts/api/alerts';
import { at, call } from '../../api/client';
import { useGet, usePages } from '../../api/queries';
import { labels, t } from '../../text/language';
import { SelectFilter, useFilters } from '../../ui/filters';
import { ActionButton } from '../../ui/forms';
import { Panel } from '../../ui/layout';
import { Loaded } from '../../ui/states';
import { PagedTable, Table } from '../../ui/table';
import { Badge, Moment } from '../../ui/values';

const statusLabel = labels<AlertDelivery['status']>({
  waiting: ['Waiting', '待发送'],
  delivered: ['Delivered', '已送达'],
  failed: ['Failed', '失败'],
});
const TONES = { waiting: 'waiting', delivered: 'good', failed: 'bad' } as const;

export function Alerts() {
  const { values, bind } = useFilters('status');
  const channels = useGet<{ items: { name: string; kind: string }[] }>('/v1/alert-channels');
  const pages = usePages<AlertDelivery>('/v1/alert-deliveries', values);
  return (
    <>
      <Panel title={t('Channels', '告警渠道')}>
        <Loaded query={channels}>
          {({ items }) => (
            <Table
              rows={items}
              empty={t('No channel is set up, so no one is alerted.', '尚未配置告警渠道，告警不会发出。')}
              columns={[
                [t('Name', '名称'), ({ name }) => name],
                [t('Kind', '类型'), ({ kind }) => kind],
                [
                  t('Action', '操作'),
                  ({ name }) => (
                    <ActionButton
                      label={t('Send a test', '发送测试')}
                      run={() => call('POST', at`/v1/alert-channels/${name}/test`)}
                    />
                  ),
                ],
              ]}
            />
          )}
        </Loaded>
      </Panel>
      <Panel>
        <div className="toolbar">
          <SelectFilter label={t('Deliveries', '投递记录')} options={statusLabel.options()} {...bind('status')} />
        </div>
        <PagedTable
          pages={pages}
          keyOf={({ id }) => id}
          columns={[
            [t('Last tried', '最近尝试'), ({ attemptedAt }) => <Moment at={attemptedAt} />, 'tight'],
            [t('Channel', '渠道'), ({ channel }) => channel, 'tight'],
            [t('State', '状态'), ({ status }) => <Badge tone={TONES[status]}>{statusLabel(status)}</Badge>],
            [t('Attempts', '次数'), ({ attempts }) => attempts, 'figure'],
            [
              t('Alert', '告警'),
              ({ notice, error }) => (
                <>
                  {notice.status === 'resolved' && t('Resolved: ', '已解除：')}
                  {notice.title}
                  <small>{error}</small>
                </>
              ),
              'wide',
            ],
            [
              t('Action', '操作'),
              ({ id, status }) =>
                status === 'failed' && (
                  <ActionButton
                    label={t('Try again', '重试')}
                    run={() => call('POST', `/v1/alert-deliveries/${id}/retry`)}
                  />
                ),
            ],
          ]}
        />
      </Panel>
    </>
  );
}
