import type { ServedReport } from '../../../../contracts/reports/fund-views';
import type { Match } from '../../../../contracts/reports/report';
import { dayApi } from '../../api/paths';
import { usePages } from '../../api/queries';
import { useUser } from '../../api/session';
import { AskApproval } from '../../parts/ask-approval';
import { areaLabel, changeLabel, passLabel } from '../../text/labels';
import { t, term } from '../../text/language';
import { SelectFilter, TextFilter, useFilters } from '../../ui/filters';
import { Panel } from '../../ui/layout';
import { PagedTable } from '../../ui/table';

export function Matches({ report }: { report: ServedReport }) {
  const { fund, date, version, stale } = report;
  const { values, bind } = useFilters('pass', 'ref');
  const pages = usePages<Match>(`${dayApi(report)}/matches`, { ...values, version });
  const mayUndo = useUser().operates && !stale;
  const undo = ({ area, managerEvents, custodianEvents }: Match) => (
    <AskApproval
      fund={fund}
      label={changeLabel('unmatch')}
      change={() => ({ kind: 'unmatch', date, area, managerEvents, custodianEvents })}
    />
  );
  return (
    <Panel>
      <div className="toolbar">
        <SelectFilter label={t('Matched by', '匹配方式')} options={passLabel.options()} {...bind('pass')} />
        <TextFilter label={t('Reference', '业务编号')} {...bind('ref')} />
      </div>
      <PagedTable
        pages={pages}
        keyOf={(match) => JSON.stringify([match.area, match.managerEvents])}
        columns={[
          [t('Record', '记录'), ({ area, key }) => `${areaLabel(area)} ${key}`, 'tight'],
          [t('Matched by', '匹配方式'), ({ pass }) => passLabel(pass), 'tight'],
          [term('manager'), ({ managerRefs }) => managerRefs.join(', ')],
          [term('custodian'), ({ custodianRefs }) => custodianRefs.join(', ')],
          mayUndo && [t('Action', '操作'), undo],
        ]}
      />
    </Panel>
  );
}
