import { Link } from 'react-router';
import type { InboxFile, InboxStatus } from '../../../../contracts/inbox/inbox';
import { isOfUnknownSide } from '../../../../contracts/inbox/unknown-side';
import { withQuery } from '../../api/client';
import { dayPage, fundPage } from '../../api/paths';
import { t, term } from '../../text/language';
import type { Column } from '../../ui/table';
import { Badge, Moment, None, type Tone } from '../../ui/values';
import { FileActions } from './actions';
import { effectLabel, kindLabel, placedLabel, sourceLabel, statusLabel, whyItWaits } from './labels';

const TONES: Partial<Record<InboxStatus, Tone>> = {
  received: 'waiting',
  'to-approve': 'waiting',
  waiting: 'warn',
  placed: 'good',
};

export const StatusBadge = ({ status, count }: { status: InboxStatus; count?: number }) => (
  <Badge tone={TONES[status] ?? 'plain'}>{statusLabel(status) + (count ? ` ${count}` : '')}</Badge>
);

function Named({ id, name, part, sha256, origin, receivedFrom, receivedAt }: InboxFile) {
  const from = sourceLabel.has(receivedFrom) ? sourceLabel(receivedFrom) : t('Sent by', '上传人');
  return (
    <div className="file">
      <span className="quiet">#{id}</span>{' '}
      {sha256 ? (
        <a href={`/v1/inbox/files/${id}/original`} download title={t('Download', '下载')}>
          {name}
        </a>
      ) : (
        name + t(' (not kept)', '（未保存）')
      )}
      {part && ` › ${part}`}
      <small>
        <Moment at={receivedAt} /> · {from + t(': ', '：') + origin}
      </small>
    </div>
  );
}

function Subject({ fund, fundCode, fundName, account, kind, date }: InboxFile) {
  if (!fund && !kind) return <None />;
  return (
    <div className="fund">
      {fund ? <Link to={fundPage(fund)}>{fund}</Link> : fundCode} {fundName ?? account}
      <small>{[kind && kindLabel(kind), date].filter(Boolean).join(' ')}</small>
    </div>
  );
}

function outcomeOf(file: InboxFile): string {
  const { status, other, use, effect, dismissed } = file;
  switch (status) {
    case 'received':
      return t('Being read…', '正在读取…');
    case 'waiting':
      return whyItWaits(file);
    case 'to-approve':
      return effectLabel(effect ?? 'day');
    case 'placed':
      if (file.uploadStatus === 'withdrawn') return t('It has since been withdrawn.', '此后已被撤回。');
      if (file.uploadStatus === 'replaced') return t('It has since been replaced.', '此后已被替换。');
      return use ? placedLabel(use) : '';
    case 'opened':
      return t('Each file or table in it is listed by itself.', '其中的文件或表格已分别列出。');
    case 'duplicate':
      return other
        ? t(`The same as #${other}, so nothing was done.`, `与 #${other} 相同，未重复处理。`)
        : t('It came before, so nothing was done.', '此前已收到，未重复处理。');
    case 'superseded':
      return other
        ? t(`#${other} has taken its place.`, `已由 #${other} 取代。`)
        : t('A later version stands.', '以较新的版本为准。');
    case 'dismissed':
      return dismissed ? dismissed.by + t(': ', '：') + dismissed.reason : '';
  }
}

function Outcome({ file, actions }: { file: InboxFile; actions: boolean }) {
  const { status, fund, date, use, upload, approval } = file;
  const isPlaced = status === 'placed' && fund;
  return (
    <>
      {outcomeOf(file)}{' '}
      <span className="links">
        {isPlaced && use === 'day' && date && <Link to={dayPage({ fund, date })}>{t('The day', '核对结果')}</Link>}
        {isPlaced && <Link to={withQuery('/files/fund', { fund, upload })}>{t('Details', '入账明细')}</Link>}
        {actions && approval && (
          <Link to={`/approvals/${approval}`}>{t(`Request #${approval}`, `复核申请 #${approval}`)}</Link>
        )}
      </span>
    </>
  );
}

export const fileColumns = (actions = true): (Column<InboxFile> | false)[] => [
  [t('File, and where it came from', '文件及来源'), (file) => <Named {...file} />],
  [t('Side', '所属方'), ({ side, cause }) => (isOfUnknownSide(cause) ? t('Not known', '未确定') : term(side)), 'tight'],
  [t('Fund and day', '基金及日期'), (file) => <Subject {...file} />],
  [t('State', '状态'), ({ status }) => <StatusBadge status={status} />, 'tight'],
  [t('What became of it', '处理结果或原因'), (file) => <Outcome file={file} actions={actions} />, 'wide'],
  actions && [t('Actions', '操作'), (file) => <FileActions {...file} />, 'tight'],
];
