import { Link, useParams } from 'react-router';
import type { DayStatus, FundStatus, ServedReport } from '../../../../contracts/reports/fund-views';
import { at, withQuery } from '../../api/client';
import { dayApi, dayPage, fundPage } from '../../api/paths';
import { useGet } from '../../api/queries';
import { AskApproval } from '../../parts/ask-approval';
import { DayExports } from '../../parts/exports';
import { RestatedBadge } from '../../parts/restated';
import { Deadline, Obstacles } from '../../parts/status/obstacles';
import { basisLabel, changeLabel } from '../../text/labels';
import { t } from '../../text/language';
import { useFilters } from '../../ui/filters';
import { Input } from '../../ui/forms';
import { Heading, Tabs } from '../../ui/layout';
import { Empty, Loaded, Notice } from '../../ui/states';
import { StateBadge } from '../../ui/values';
import { DistributionNotice } from '../valuation/distributions';
import { Books } from './books';
import { Findings } from './findings';
import { Lots } from './lots';
import { Matches } from './matches';
import { OneBook } from './one-book';
import { Published } from './publication';
import { Versions } from './versions';

function Decisions({ fund, date, outcome, report, publication, suspended, lacks, stale }: DayStatus) {
  const ask = (kind: 'declare-unresolvable' | 'release') => (
    <AskApproval fund={fund} label={changeLabel(kind)} change={() => ({ kind, date })} />
  );
  const equal =
    !stale &&
    !report?.disputedFigures &&
    report?.classes.every(({ manager, custodian }) => manager.unitNav === custodian.unitNav);
  const kind = suspended ? 'resume' : 'suspend';
  return (
    <>
      {/* Equal unit NAVs are pending only while two people may yet suspend valuation. */}
      {outcome === 'pending' && report && !publication && ask(equal ? 'release' : 'declare-unresolvable')}
      {outcome === 'held' && !lacks.includes('manager') && ask('release')}
      <AskApproval fund={fund} label={changeLabel(kind)} change={(entered) => ({ kind, from: entered('from') })}>
        <Input label={t('From', '起始日')} name="from" type="date" defaultValue={date} required />
      </AskApproval>
    </>
  );
}

function Part({ day, tab, version }: { day: DayStatus; tab?: string; version: string }) {
  const report = useGet<ServedReport>(day.report && withQuery(dayApi(day), { version }));
  if (tab === 'publication') return <Published day={day} />;
  if (!day.report)
    return (
      <Empty>{t('There is no report until both books have closed the day.', '双方账簿日终后才会生成对账报告。')}</Empty>
    );
  return (
    <Loaded query={report}>
      {(data) => {
        if (tab === 'books') return <Books day={day} versions={data.bookVersions} />;
        if (tab === 'holdings') return <OneBook day={day} versions={data.bookVersions} />;
        if (tab === 'lots') return <Lots day={day} />;
        if (tab === 'matches') return <Matches report={data} />;
        if (tab === 'versions') return <Versions day={day} report={data} />;
        const distributes = [...data.matched, ...data.breaks].some(({ area }) => area === 'distribution');
        return (
          <>
            {distributes && <DistributionNotice {...day} />}
            <Findings report={data} />
          </>
        );
      }}
    </Loaded>
  );
}

export function DayPage() {
  const { fund = '', date = '', tab } = useParams();
  const { version } = useFilters('version').values;
  const page = dayPage({ fund, date });
  const status = useGet<DayStatus>(`/v1${page}/status`);
  const about = useGet<FundStatus>(at`/v1/funds/${fund}`).data;
  const trail = (
    <Link to={fundPage(fund)}>
      {about?.name ?? fund} · {t('history', '历史')}
    </Link>
  );
  return (
    <Loaded query={status}>
      {(day) => (
        <>
          <Heading
            title={`${fund} · ${date}`}
            above={trail}
            beside={
              <>
                <StateBadge state={day.outcome} />
                <RestatedBadge restated={day.restated} />
                <span className="inline">
                  <Deadline day={day} />
                </span>
                {day.publication && <span className="quiet">{basisLabel(day.publication.basis)}</span>}
              </>
            }
          >
            <Decisions {...day} />
          </Heading>
          {about && <Obstacles status={about} day={day} />}
          {version && version !== String(day.report?.version) && (
            <Notice>
              {t(
                `You are reading version ${version}, which has been replaced.`,
                `当前为第 ${version} 版，已被后续版本取代。`,
              )}
              <Link to={page}>{t('Read the latest', '查看最新版本')}</Link>
            </Notice>
          )}
          <Tabs
            keepQuery
            tabs={[
              [page, t('Summary', '概览')],
              [`${page}/books`, t('Books', '账簿对照')],
              [`${page}/holdings`, t('One book in full', '账簿明细')],
              [`${page}/matches`, t('Matches', '匹配记录')],
              tab === 'lots' && [`${page}/lots`, t('Lots', '份额明细')],
              [`${page}/publication`, t('Publication', '净值发布')],
              [`${page}/versions`, t('Versions', '版本')],
            ]}
          />
          <Part day={day} tab={tab} version={version} />
          {day.report && <DayExports day={day} version={version} />}
        </>
      )}
    </Loaded>
  );
}
