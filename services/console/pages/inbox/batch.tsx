import type { ReactNode } from 'react';
import type { InboxFile } from '../../../../contracts/inbox/inbox';
import { withQuery } from '../../api/client';
import { useAll } from '../../api/queries';
import { t } from '../../text/language';
import { Panel } from '../../ui/layout';
import { Loaded } from '../../ui/states';
import { LongTable } from '../../ui/table';
import { fileColumns, StatusBadge } from './file-table';
import { statusLabel } from './labels';

const rankOf = ({ status, effect }: InboxFile) => (status === 'waiting' ? 0 : effect === 'replaces' ? 1 : 2);

/** The files that came together, with those that need a look first. */
export function Batch(props: { batch: number | string; title: string; tools?: ReactNode; actions?: boolean }) {
  const { batch, title, tools, actions } = props;
  const query = useAll<InboxFile>(withQuery('/v1/inbox/files', { batch }));
  return (
    <Panel title={title} tools={tools}>
      <Loaded query={query}>
        {(files) => {
          const funds = new Set(files.flatMap(({ fund }) => fund ?? [])).size;
          return (
            <>
              <div className="toolbar">
                {t(
                  `Files: ${files.length}. Funds found: ${funds}.`,
                  `共 ${files.length} 个文件，已对应 ${funds} 只基金。`,
                )}
                {statusLabel.options().map(([status]) => {
                  const { length } = files.filter((file) => file.status === status);
                  return length > 0 && <StatusBadge key={status} status={status} count={length} />;
                })}
              </div>
              <LongTable
                rows={files.toSorted((a, b) => rankOf(a) - rankOf(b) || a.id - b.id)}
                keyOf={({ id }) => id}
                columns={fileColumns(actions)}
              />
            </>
          );
        }}
      </Loaded>
    </Panel>
  );
}
