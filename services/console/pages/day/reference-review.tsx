import type { DayReport, ReferenceDifference } from '../../../../contracts/reports/report';
import { shownValue } from '../../../../contracts/wording/breaks';
import { referenceSubject, shortList } from '../../../../contracts/wording/report-doubts';
import { SIDES } from '../../api/paths';
import { language, t, term } from '../../text/language';
import { Folded, Panel } from '../../ui/layout';
import { type Column, LongTable } from '../../ui/table';

function Refs({ managerRefs, custodianRefs }: ReferenceDifference) {
  if (managerRefs.length === 0) return null;
  const listed = (all: boolean) => `${shortList(managerRefs, all)} ↔ ${shortList(custodianRefs, all)}`;
  if (listed(true) === listed(false)) return <small>{listed(true)}</small>;
  return (
    <Folded label={t(`References: ${managerRefs.length}`, `业务编号：${managerRefs.length} 个`)}>{listed(true)}</Folded>
  );
}

/** Reference data that differs and moves no value, a field to a row. */
export function ReferenceReview({ report: { referenceReview = [] } }: { report: DayReport }) {
  const rows = referenceReview.flatMap((item) => item.differences.map((difference) => ({ item, ...difference })));
  if (rows.length === 0) return null;
  return (
    <Panel title={t('Reference data to review', '待复查的基础信息')}>
      <LongTable
        rows={rows}
        columns={[
          [
            t('About', '对象'),
            ({ item }) => (
              <>
                {referenceSubject(item, language())}
                <Refs {...item} />
              </>
            ),
          ],
          [t('Field', '字段'), ({ field }) => term(field), 'tight'],
          ...SIDES.map(
            (side): Column<(typeof rows)[number]> => [
              term(side),
              (row) => shownValue(row.field, row[side], language()),
            ],
          ),
        ]}
      />
    </Panel>
  );
}
