import type { DayReport, NotChecked } from '../../../contracts/reports/report';
import { explainNotChecked, uncheckedLabel } from '../../../contracts/wording/not-checked';
import { explain } from '../text/explain';
import { language, t } from '../text/language';
import { Panel } from '../ui/layout';
import { LongTable, Table } from '../ui/table';

export const uncheckedNames = (items: readonly NotChecked[]): string =>
  [...new Set(items.map((item) => uncheckedLabel(item, language())))].join(t(', ', '、'));

/** What the day's outcome says nothing about, and the differences that wait for their area to be due. */
export function Unchecked({ report: { notChecked = [], deferred = [] } }: { report: DayReport }) {
  if (notChecked.length === 0) return null;
  const reasons = [...new Set(notChecked.map((item) => explainNotChecked(item, language())))];
  const areasOf = (reason: string) =>
    uncheckedNames(notChecked.filter((item) => explainNotChecked(item, language()) === reason));
  return (
    <Panel title={t('Not checked', '未核对')}>
      <Table
        rows={reasons}
        columns={[
          [t('Area', '类别'), areasOf, 'tight'],
          [t('Why', '原因'), (reason) => reason, 'wide'],
        ]}
      />
      {deferred.length > 0 && (
        <LongTable
          rows={deferred}
          columns={[[t('Differences that open when their area is due', '到核对日将列为差异'), explain, 'wide']]}
        />
      )}
    </Panel>
  );
}
