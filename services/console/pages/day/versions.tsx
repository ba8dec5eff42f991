import { Link } from 'react-router';
import type { ReportSummary, ServedReport } from '../../../../contracts/reports/fund-views';
import type { Break } from '../../../../contracts/reports/report';
import { breakPage, type DayKey, dayApi, dayPage, SIDES } from '../../api/paths';
import { useGet, usePages } from '../../api/queries';
import { explain } from '../../text/explain';
import { grouped } from '../../text/figures';
import { t, term } from '../../text/language';
import { Panel } from '../../ui/layout';
import { Empty, Loaded } from '../../ui/states';
import { LongTable, PagedTable } from '../../ui/table';
import { LevelBadge, Moment, Signed } from '../../ui/values';
import { paired } from './books';

function changes(reports: ServedReport[]) {
  const figures = paired(
    reports.map(({ classes }) => classes),
    (item) => item.class,
  ).flatMap(({ key, both }) =>
    SIDES.flatMap((side) =>
      (['netAssets', 'units', 'unitNav'] as const).map((field) => ({
        what: (
          <>
            {term(side)} · {key} · {term(field)}
          </>
        ),
        both: both.map((item) => item && grouped(item[side][field])),
      })),
    ),
  );
  const breaks = paired<Break>(
    reports.map((report) => report.breaks),
    ({ id }) => id,
  ).map(({ key, both }) => ({
    what: (
      <Link to={breakPage(key)}>
        {both[0]
          ? both[1]
            ? t('Break changed', '差异变化')
            : t('Break gone', '差异消除')
          : t('New break', '新增差异')}
      </Link>
    ),
    both: both.map((item) => item && explain(item)),
  }));
  return [...figures, ...breaks].filter(({ both }) => both[0] !== both[1]);
}

export function Versions({ day, report }: { day: DayKey; report: ServedReport }) {
  const { version } = report;
  const pages = usePages<ReportSummary>(`${dayApi(day)}/versions`);
  const before = useGet<ServedReport>(version > 1 ? `${dayApi(day)}?version=${version - 1}` : undefined);
  const named = (number: number) => t(`Version ${number}`, `第 ${number} 版`);
  return (
    <>
      <Panel title={t('Versions', '版本')}>
        <PagedTable
          pages={pages}
          columns={[
            [
              t('Version', '版本'),
              (row) => <Link to={`${dayPage(day)}/versions?version=${row.version}`}>{named(row.version)}</Link>,
            ],
            [t('Reconciled', '对账时间'), (row) => <Moment at={row.reconciledAt} />],
            [t('Grade', '差异等级'), (row) => <LevelBadge level={row.level} />],
            [t('NAV difference', '净值差额'), (row) => <Signed value={row.difference} />, 'figure'],
            [t('Open breaks', '未结差异'), (row) => row.openBreaks, 'figure'],
          ]}
        />
      </Panel>
      <Panel title={t(`What changed in version ${version}`, `第 ${version} 版的变化`)}>
        {version === 1 ? (
          <Empty>{t('This is the first version.', '这是首个版本。')}</Empty>
        ) : (
          <Loaded query={before}>
            {(earlier) => (
              <LongTable
                rows={changes([earlier, report])}
                columns={[
                  [t('What', '项目'), ({ what }) => what, 'tight'],
                  [named(version - 1), ({ both }) => both[0] ?? '—'],
                  [named(version), ({ both }) => both[1] ?? '—'],
                ]}
              />
            )}
          </Loaded>
        )}
      </Panel>
    </>
  );
}
