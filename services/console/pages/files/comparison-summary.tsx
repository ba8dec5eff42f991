import type { SummarisedComparison, Verdict } from '../../../../contracts/reports/comparison';
import {
  className,
  explainCounts,
  explainLine,
  subjectName,
  VERDICT_NAMES,
} from '../../../../contracts/wording/comparison';
import { language, t } from '../../text/language';
import { Table } from '../../ui/table';
import { Badge, Figure, Signed, type Tone } from '../../ui/values';

const toneOf = (verdict: Verdict): Tone => (verdict === 'agreed' ? 'good' : verdict === 'breaks-open' ? 'warn' : 'bad');

export const ComparisonSummary = ({ comparison }: { comparison: SummarisedComparison }) => (
  <>
    <p className="padded">{explainCounts(comparison, language())}</p>
    <Table
      rows={comparison.summary}
      columns={[
        [t('Result', '结果'), ({ verdict }) => <Badge tone={toneOf(verdict)}>{t(...VERDICT_NAMES[verdict])}</Badge>],
        [t('Fund or file', '基金或文件'), ({ subject }) => subjectName(subject, language())],
        [t('Date', '日期'), ({ date }) => date, 'tight'],
        [t('Class', '类别'), ({ unitNav }) => className(unitNav?.class ?? '', language()), 'tight'],
        [t("Manager's NAV", '管理人净值'), ({ unitNav }) => <Figure value={unitNav?.manager} />, 'figure'],
        [t("Custodian's NAV", '托管人净值'), ({ unitNav }) => <Figure value={unitNav?.custodian} />, 'figure'],
        [t('Difference', '差额'), ({ difference }) => <Signed value={difference} />, 'figure'],
        [t('Causes', '原因'), (line) => explainLine(line, language()), 'wide'],
      ]}
    />
  </>
);
