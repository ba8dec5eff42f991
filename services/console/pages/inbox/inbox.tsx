import { Link, useParams } from 'react-router';
import type { InboxFile, UnknownFund } from '../../../../contracts/inbox/inbox';
import { SIDES } from '../../api/paths';
import { useGet, usePages } from '../../api/queries';
import { useUser } from '../../api/session';
import { SourcesDown } from '../../parts/status/inbox-notices';
import { t, term } from '../../text/language';
import { SelectFilter, TextFilter, useFilters } from '../../ui/filters';
import { Heading, Panel, Tabs } from '../../ui/layout';
import { Loaded, Notice } from '../../ui/states';
import { PagedTable } from '../../ui/table';
import { Batch } from './batch';
import { fileColumns } from './file-table';
import { statusLabel } from './labels';
import { NewFunds } from './new-funds';
import { Send } from './send';

const FILES = '/v1/inbox/files';

function Waiting() {
  const pages = usePages<InboxFile>(FILES, { status: 'waiting' });
  if (pages.number === 1 && pages.query.data?.items.length === 0) return null;
  return (
    <Panel title={t('Files that wait', '待处理的文件')}>
      <PagedTable pages={pages} keyOf={({ id }) => id} columns={fileColumns()} />
    </Panel>
  );
}

function AllFiles() {
  const { values, bind } = useFilters('status', 'side', 'fund');
  const pages = usePages<InboxFile>(FILES, values);
  const filters = (
    <div className="actions beside">
      <SelectFilter label={t('State', '状态')} options={statusLabel.options()} {...bind('status')} />
      <SelectFilter label={t('Side', '所属方')} options={SIDES.map((side) => [side, term(side)])} {...bind('side')} />
      <TextFilter label={t('Fund code', '基金代码')} {...bind('fund')} />
    </div>
  );
  const empty = Object.values(values).some(Boolean)
    ? t('No file matches.', '没有符合条件的文件。')
    : t(
        "No file has come yet. Each file finds its own fund and day. A book starts from its first table, so the first reports need two days' tables from each side.",
        '尚未收到文件。系统按内容识别每个文件的基金和日期。每方最早的估值表用于建账，因此双方各上传两天的估值表，即可得到第一份核对结果。',
      );
  return (
    <Panel title={t('All files', '全部文件')} tools={filters}>
      <PagedTable pages={pages} keyOf={({ id }) => id} columns={fileColumns()} empty={empty} />
    </Panel>
  );
}

function Files({ unknown }: { unknown: number }) {
  const { values, set } = useFilters('batch');
  return (
    <>
      <Send sent={(batch) => set('batch', String(batch))} />
      {unknown > 0 && (
        <Notice>
          {t(
            `Funds that are not yet set up, whose tables wait: ${unknown}.`,
            `有 ${unknown} 只基金尚未建立，其估值表正在等待。`,
          )}
          <Link to="/inbox/funds">{t('Look at them and add them', '查看并新增')}</Link>
        </Notice>
      )}
      {values.batch ? (
        <Batch
          batch={values.batch}
          title={t('The files just sent', '本次上传的文件')}
          tools={<Link to="/inbox">{t('Show all files', '查看全部文件')}</Link>}
        />
      ) : (
        <>
          <Waiting />
          <AllFiles />
        </>
      )}
    </>
  );
}

export function Inbox() {
  const hasAllFunds = useUser().funds === 'all';
  const unknown = useGet<{ items: UnknownFund[] }>(hasAllFunds ? '/v1/inbox/unknown-funds' : undefined);
  const count = unknown.data?.items.length ?? 0;
  const { tab } = useParams();
  return (
    <>
      <Heading title={t('Inbox', '收件箱')} />
      <SourcesDown />
      <Tabs
        tabs={[
          ['/inbox', t('Files received', '收到的文件')],
          hasAllFunds && ['/inbox/funds', t('New funds', '待新增的基金') + (count ? ` (${count})` : '')],
        ]}
      />
      {tab === 'funds' && hasAllFunds ? (
        <Loaded query={unknown}>{({ items }) => <NewFunds funds={items} />}</Loaded>
      ) : (
        <Files unknown={count} />
      )}
    </>
  );
}
