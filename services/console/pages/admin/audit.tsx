import type { AuditRecord } from '../../../../contracts/reports/fund-views';
import { usePages } from '../../api/queries';
import { auditLabel } from '../../text/labels';
import { t } from '../../text/language';
import { SelectFilter, TextFilter, useFilters } from '../../ui/filters';
import { Folded, Json, Panel } from '../../ui/layout';
import { PagedTable } from '../../ui/table';
import { Moment } from '../../ui/values';

export function Audit() {
  const { values, bind } = useFilters('fund', 'kind', 'actor');
  const pages = usePages<AuditRecord>('/v1/audit', values);
  return (
    <Panel>
      <div className="toolbar">
        <TextFilter label={t('Fund code', '基金代码')} {...bind('fund')} />
        <SelectFilter label={t('What', '操作')} options={auditLabel.options()} {...bind('kind')} />
        <TextFilter label={t('Who', '操作人')} {...bind('actor')} />
      </div>
      <PagedTable
        pages={pages}
        keyOf={({ hash }) => hash}
        columns={[
          [t('When', '时间'), ({ at }) => <Moment at={at} />, 'tight'],
          [t('Fund', '基金'), ({ fund }) => fund, 'tight'],
          [t('Who', '操作人'), ({ actor }) => actor, 'tight'],
          [t('What', '操作'), ({ kind }) => auditLabel(kind), 'tight'],
          [
            t('About', '对象'),
            ({ subject, detail, hash }) => (
              <Folded label={subject}>
                <Json value={{ detail, hash }} />
              </Folded>
            ),
            'wide',
          ],
        ]}
      />
    </Panel>
  );
}
