import { Link } from 'react-router';
import type { Break, ClassReport, DayReport } from '../../../../contracts/reports/report';
import { explainFlag } from '../../../../contracts/wording/flags';
import { repeatFlagsIn } from '../../../../contracts/wording/report-doubts';
import { breakPage, SIDES } from '../../api/paths';
import { Unchecked } from '../../parts/not-checked';
import { explain } from '../../text/explain';
import { bySize, grouped, percent } from '../../text/figures';
import { passLabel } from '../../text/labels';
import { language, t, term } from '../../text/language';
import { Folded, Panel } from '../../ui/layout';
import { sideBySide } from '../../ui/side-by-side';
import { LongTable, Table } from '../../ui/table';
import { LevelBadge, Signed } from '../../ui/values';
import { Bridge } from './bridge';
import { LotFindings } from './lots';
import { ReferenceReview } from './reference-review';
import { Repeats } from './repeats';

export const Classes = ({ classes }: { classes: ClassReport[] }) => (
  <Table
    rows={classes}
    columns={[
      [
        t('Class', '类别'),
        ({ class: id, currency }) => (
          <>
            {id}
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

function consequencesOf(id: string, breaks: Break[]): Break[] {
  const reached = new Set([id]);
  for (const cause of reached) for (const item of breaks) if (item.causedBy.includes(cause)) reached.add(item.id);
  return breaks.filter((item) => item.id !== id && reached.has(item.id));
}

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
  const { breaks, bridge, classes } = report;
  const effects = new Map(bridge.lines.map((line) => [line.break, line.amount]));
  const ids = new Set(breaks.map(({ id }) => id));
  // A break is listed under its cause. If all its causes have closed, it is listed at the top level.
  const tops = breaks
    .filter(({ causedBy }) => !causedBy.some((id) => ids.has(id)))
    .sort((a, b) => bySize(effects.get(a.id) ?? '0', effects.get(b.id) ?? '0'));
  const detailOf = (item: Break) => (linked ? <Link to={breakPage(item.id)}>{explain(item)}</Link> : explain(item));
  const withConsequences = (item: Break) => {
    const all = consequencesOf(item.id, breaks);
    return (
      <>
        {detailOf(item)}
        {item.causedBy.length > 0 && <small>{t('Left by breaks that have closed.', '由已了结的差异遗留。')}</small>}
        {all.length > 0 && (
          <Folded label={t(`Consequences: ${all.length}`, `连带差异：${all.length} 项`)}>
            <ul>
              {all.map((each) => (
                <li key={each.id}>{detailOf(each)}</li>
              ))}
            </ul>
          </Folded>
        )}
      </>
    );
  };
  // Two bank statements, say, have no classes, and their bridge explains another figure.
  const ofNav = classes.length > 0;
  const remarks = remarksOf(report);
  return (
    <>
      <Repeats report={report} />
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
        <Panel title={t('Root causes', '根本原因')}>
          <LongTable
            rows={tops}
            keyOf={({ id }) => id}
            empty={t('No break is open.', '没有未结差异。')}
            columns={[
              [t('What differs', '差异说明'), withConsequences, 'wide'],
              [
                ofNav ? t('Effect on NAV', '净值影响') : t('Effect', '影响'),
                ({ id }) => <Signed value={effects.get(id)} />,
                'figure',
              ],
            ]}
          />
        </Panel>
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
