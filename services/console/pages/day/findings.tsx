import type { ClassReport, DayReport } from '../../../../contracts/reports/report';
import { className } from '../../../../contracts/wording/comparison';
import { explainFileMessage } from '../../../../contracts/wording/file-messages';
import { explainFlag } from '../../../../contracts/wording/flags';
import { repeatFlagsIn } from '../../../../contracts/wording/report-doubts';
import { SIDES } from '../../api/paths';
import { Unchecked } from '../../parts/not-checked';
import { explain } from '../../text/explain';
import { grouped, percent } from '../../text/figures';
import { passLabel } from '../../text/labels';
import { language, t, term } from '../../text/language';
import { Panel } from '../../ui/layout';
import { sideBySide } from '../../ui/side-by-side';
import { Notice } from '../../ui/states';
import { LongTable, Table } from '../../ui/table';
import { LevelBadge } from '../../ui/values';
import { Bridge } from './bridge';
import { LotFindings } from './lots';
import { ReferenceReview } from './reference-review';
import { Repeats } from './repeats';
import { RootCauses } from './root-causes';

export const Classes = ({ classes }: { classes: ClassReport[] }) => (
  <Table
    rows={classes}
    columns={[
      [
        t('Class', '类别'),
        ({ class: id, currency }) => (
          <>
            {className(id, language())}
            {currency && <small>{t(`NAV in ${currency}`, `净值币种 ${currency}`)}</small>}
          </>
        ),
        'tight',
      ],
      ...(['netAssets', 'units', 'unitNav'] as const).flatMap((field) =>
        sideBySide<ClassReport>(term(field), (item) => SIDES.map((side) => item[side][field])),
      ),
      [t('Deviation', '偏离度'), ({ deviation }) => percent(deviation), 'figure'],
      [t('Grade', '差异等级'), ({ level }) => <LevelBadge level={level} />],
    ]}
  />
);

function remarksOf(report: DayReport): [kind: string, text: string][] {
  const rows = <T,>(kind: string, items: T[], text: (item: T) => string) =>
    items.map((item): [string, string] => [kind, text(item)]);
  const ofRepeats = repeatFlagsIn(report);
  const otherFlags = report.flags.filter((flag) => !ofRepeats.includes(flag));
  return [
    ...rows(t('Flag', '提示'), otherFlags, (flag) => explainFlag(flag.book, flag, language())),
    ...rows(t('Overdue', '逾期未收付'), report.overdue, (due) =>
      [term(due.book), term(due.kind), due.ref, due.settleDate, grouped(due.amount), due.currency]
        .filter(Boolean)
        .join(' · '),
    ),
    ...rows(
      t('Match to review', '待复查的匹配'),
      report.review,
      (match) =>
        `${match.key} (${passLabel(match.pass)}): ${match.managerRefs.join(', ')} ↔ ${match.custodianRefs.join(', ')}`,
    ),
    ...rows(t('Within tolerance', '容差内'), report.tolerated, (item) => explain(item)),
  ];
}

/** What a report found. The breaks of two compared files are not tracked, so they are not `linked`. */
export function Findings({ report, linked = true }: { report: DayReport; linked?: boolean }) {
  const { breaks, classes } = report;
  // Two bank statements, say, have no classes, and their bridge explains another figure.
  const ofNav = classes.length > 0;
  // Causes that come with their entries are what the accountant acts on, so they come first and take the whole width.
  const ofTables = breaks.some(({ cause }) => cause);
  const remarks = remarksOf(report);
  return (
    <>
      <Repeats report={report} />
      {report.doubts?.map(({ book, message }) => (
        <Notice key={book + message} tone="bad">
          <b>{t(`Doubt about the ${book}'s file`, `${term(book)}文件存疑`)}</b>{' '}
          {explainFileMessage(message, language())}
        </Notice>
      ))}
      {ofTables && <RootCauses report={report} linked={linked} />}
      {ofNav && (
        <Panel title={t('Both books', '双方净值')}>
          <Classes classes={classes} />
        </Panel>
      )}
      <Unchecked report={report} />
      <div className="halves">
        <Panel title={ofNav ? t('NAV bridge', '净值差额分解') : t('Bridge', '差额分解')}>
          <Bridge report={report} linked={linked} />
        </Panel>
        {!ofTables && <RootCauses report={report} linked={linked} />}
      </div>
      <ReferenceReview report={report} />
      {report.lots && <LotFindings day={report} lots={report.lots} />}
      {remarks.length > 0 && (
        <Panel title={t('Also to look at', '其他关注事项')}>
          <LongTable
            rows={remarks}
            columns={[
              [t('Kind', '类型'), ([kind]) => kind, 'tight'],
              [t('Detail', '详情'), ([, text]) => text, 'wide'],
            ]}
          />
        </Panel>
      )}
    </>
  );
}
