import { Link } from 'react-router';
import type { TrackedBreak } from '../../../../contracts/casework/breaks';
import type { AuditRecord } from '../../../../contracts/reports/fund-views';
import { at, call, withQuery } from '../../api/client';
import { breakPage } from '../../api/paths';
import { usePages } from '../../api/queries';
import { useUser } from '../../api/session';
import { auditLabel, reasonLabel } from '../../text/labels';
import { t } from '../../text/language';
import { Input, Prompt } from '../../ui/forms';
import { Panel } from '../../ui/layout';
import { PagedTable } from '../../ui/table';
import { Moment } from '../../ui/values';

type Detail = Partial<
  Record<'text' | 'assignee' | 'code' | 'until' | 'reason' | 'name' | 'digest' | 'approval' | 'break', string>
>;

function detailOf({ subject, detail }: AuditRecord) {
  const { text, assignee, code, until, reason, name, digest, approval, break: earlier } = detail as Detail;
  return (
    <span className="written">
      {digest && (
        <a href={at`/v1/breaks/${subject}/attachments/${digest}`} download>
          {name}
        </a>
      )}
      {approval && <Link to={at`/approvals/${approval}`}>#{approval}</Link>}
      {earlier && <Link to={breakPage(earlier)}>{earlier}</Link>}{' '}
      {[assignee, code && reasonLabel(code), until, reason, text].filter(Boolean).join(' · ')}
    </span>
  );
}

export function BreakHistory({ item: { id, revision } }: { item: TrackedBreak }) {
  const pages = usePages<AuditRecord>(at`/v1/breaks/${id}/history`);
  const attach = (_: unknown, form: HTMLFormElement) => {
    const file = new FormData(form).get('file') as File;
    return call('POST', withQuery(at`/v1/breaks/${id}/attachments`, { name: file.name.trim(), revision }), file);
  };
  const tools = useUser().operates && (
    <Prompt label={t('Attach evidence', '上传凭证')} run={attach}>
      <Input label={t('File, up to 20 MB', '文件（不超过 20 MB）')} name="file" type="file" required />
    </Prompt>
  );
  return (
    <Panel title={t('Evidence and history', '凭证与处理记录')} tools={tools}>
      <PagedTable
        pages={pages}
        empty={t('No one has acted on it yet.', '尚无处理记录。')}
        columns={[
          [t('When', '时间'), (record) => <Moment at={record.at} />, 'tight'],
          [t('Who', '操作人'), ({ actor }) => actor, 'tight'],
          [t('What', '操作'), ({ kind }) => auditLabel(kind), 'tight'],
          [t('Detail', '详情'), detailOf, 'wide'],
        ]}
      />
    </Panel>
  );
}
