import { Link } from 'react-router';
import type { Overview } from '../../../../contracts/reports/fund-views';
import { useGet } from '../../api/queries';
import { t } from '../../text/language';
import { Notice } from '../../ui/states';

const useInboxCounts = () => useGet<Overview>('/v1/overview').data?.inbox;

export function SourcesDown() {
  return useInboxCounts()?.sourcesDown.map(({ source, reason }) => (
    <Notice key={source} tone="bad">
      <strong>
        {source.startsWith('the mailbox')
          ? t('The mailbox cannot be read.', '无法收取邮件。')
          : t('A folder cannot be read.', '无法读取收件文件夹。')}
      </strong>
      {t(
        'Tell whoever runs Twinbook. Until it is mended, files can be sent by hand in the inbox.',
        '请联系系统管理员。恢复之前，可在收件箱手工上传文件。',
      )}
      <small lang="en">
        {source}: {reason}
      </small>
    </Notice>
  ));
}

export function FilesWaiting() {
  const waiting = useInboxCounts()?.waiting;
  if (!waiting) return null;
  return (
    <Notice>
      {t(
        waiting === 1 ? '1 file waits, and is in no book.' : `${waiting} files wait, and are in no book.`,
        `有 ${waiting} 个文件待处理，尚未入账。`,
      )}
      <Link to="/inbox">{t('See why in the inbox', '到收件箱查看原因')}</Link>
    </Notice>
  );
}
