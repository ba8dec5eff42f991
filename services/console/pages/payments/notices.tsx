import { useState } from 'react';
import type { Sender, ShownNotice } from '../../../../contracts/duties/authorisations';
import { at, call } from '../../api/client';
import { useGet } from '../../api/queries';
import { AskApproval } from '../../parts/ask-approval';
import { t, term } from '../../text/language';
import { ActionButton, type Entered, Input, Select } from '../../ui/forms';
import { Facts, Panel } from '../../ui/layout';
import { Empty, Loaded } from '../../ui/states';
import { Table } from '../../ui/table';
import { Badge, Figure, Moment } from '../../ui/values';
import { noticeLabel, purposeOptions, useActsFor } from './labels';

const TONES = { unconfirmed: 'warn', coming: 'waiting', 'in-force': 'good', replaced: 'plain' } as const;

function Issue({ fund, current }: { fund: string; current: Sender[] }) {
  const [more, setMore] = useState(1);
  const [purposes, setPurposes] = useState<Record<number, string[]>>({});
  const rows = Array.from({ length: current.length + more }, (_, row) => row);
  const purposesOf = (row: number): string[] => purposes[row] ?? current[row]?.purposes ?? [];
  const change = (entered: Entered) => ({
    kind: 'authorisation' as const,
    effectiveDate: entered('date') || undefined,
    effectiveTime: entered('time') || undefined,
    senders: rows
      .filter((row) => entered(`name${row}`))
      .map((row) => ({
        name: entered(`name${row}`),
        limit: entered(`limit${row}`) || undefined,
        purposes: purposesOf(row).length > 0 ? purposesOf(row) : undefined,
      })),
  });
  return (
    <AskApproval fund={fund} label={t('Issue a notice', '发出授权通知')} change={change}>
      <p>{t('List every sender. Clear a name to take it off.', '请列出全部被授权人，清空姓名即撤销其授权。')}</p>
      {rows.map((row) => (
        <div className="field-grid" key={row}>
          <Input
            label={t(`Sender ${row + 1}`, `被授权人 ${row + 1}`)}
            name={`name${row}`}
            defaultValue={current[row]?.name}
          />
          <Input
            label={t('Limit for each, if any', '单笔限额（可选）')}
            name={`limit${row}`}
            defaultValue={current[row]?.limit}
          />
          <Select
            multiple
            size={3}
            label={t('Purposes, if not all', '用途（不选即全部）')}
            options={purposeOptions()}
            value={purposesOf(row)}
            onChange={({ target }) =>
              setPurposes({ ...purposes, [row]: Array.from(target.selectedOptions, ({ value }) => value) })
            }
          />
        </div>
      ))}
      <div className="actions">
        <button type="button" onClick={() => setMore(more + 1)}>
          {t('Add a sender', '添加被授权人')}
        </button>
      </div>
      <div className="field-grid">
        <Input label={t('From, if not the earliest day', '生效日（留空即最早）')} name="date" type="date" />
        <Input label={t('Time', '生效时点')} name="time" type="time" />
      </div>
    </AskApproval>
  );
}

function OneNotice({ fund, notice }: { fund: string; notice: ShownNotice }) {
  const { id, status, confirmedBy } = notice;
  const mayConfirm = useActsFor('custodian') && !confirmedBy && status !== 'replaced';
  const confirm = () => call('POST', at`/v1/funds/${fund}/notices/${id}/confirm`);
  const tools = (
    <>
      <Badge tone={TONES[status]}>{noticeLabel(status)}</Badge>
      {mayConfirm && <ActionButton label={t('Confirm', '确认')} run={confirm} />}
    </>
  );
  return (
    <Panel title={t(`Notice #${id}`, `授权通知 #${id}`)} tools={tools}>
      <Facts
        facts={[
          [
            t('Issued by', '发出人'),
            <>
              {notice.issuedBy.join(', ')} <Moment at={notice.issuedAt} />
            </>,
          ],
          [t('Stated from', '载明生效时间'), <Moment key="stated" at={notice.statedFrom} />],
          [
            t('Confirmed by', '确认人'),
            confirmedBy && (
              <>
                {confirmedBy} <Moment at={notice.confirmedAt} />
              </>
            ),
          ],
          [t('In force from', '实际生效时间'), notice.effectiveFrom && <Moment key="from" at={notice.effectiveFrom} />],
        ]}
      />
      <Table
        rows={notice.senders}
        empty={t('No one may send.', '无被授权人。')}
        columns={[
          [t('Sender', '被授权人'), ({ name }) => name, 'tight'],
          [
            t('Limit for each', '单笔限额'),
            ({ limit }) => (limit ? <Figure value={limit} /> : t('No limit', '不限')),
            'figure',
          ],
          [t('Purposes', '用途'), ({ purposes }) => purposes?.map(term).join(', ') ?? t('All', '全部'), 'wide'],
        ]}
      />
    </Panel>
  );
}

export function Notices({ fund }: { fund: string }) {
  const notices = useGet<{ items: ShownNotice[] }>(at`/v1/funds/${fund}/notices`);
  const manages = useActsFor('manager');
  return (
    <Loaded query={notices}>
      {({ items }) => (
        <>
          <div className="filters">{manages && <Issue fund={fund} current={items[0]?.senders ?? []} />}</div>
          {items.length === 0 && (
            <Empty>{t(`${fund} has no notice, so no one may send.`, `${fund} 尚无授权通知，无人可发送指令。`)}</Empty>
          )}
          {items.map((notice) => (
            <OneNotice key={notice.id} fund={fund} notice={notice} />
          ))}
        </>
      )}
    </Loaded>
  );
}
