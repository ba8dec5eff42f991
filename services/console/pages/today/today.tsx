import { useState } from 'react';
import { Link } from 'react-router';
import type { FundState, FundStatus, Overview } from '../../../../contracts/reports/fund-views';
import { dayPage, fundPage, SIDES } from '../../api/paths';
import { useGet, usePages } from '../../api/queries';
import { CalendarWarnings } from '../../parts/status/calendar-warnings';
import { DatedAheadEvents } from '../../parts/status/dated-ahead';
import { RepeatWarnings } from '../../parts/status/doubts';
import { FilesWaiting, SourcesDown } from '../../parts/status/inbox-notices';
import { Deadline, Obstacles } from '../../parts/status/obstacles';
import { stateLabel } from '../../text/labels';
import { t } from '../../text/language';
import { TextFilter, useFilters } from '../../ui/filters';
import { Check } from '../../ui/forms';
import { Heading, Panel } from '../../ui/layout';
import { Notice } from '../../ui/states';
import { PagedTable } from '../../ui/table';
import { Figure, Signed, StateBadge } from '../../ui/values';
import { Causes, Days, Grade, State } from './cells';

const HIDES_AGREED = 'twinbook.hidesAgreed';

export function Today() {
  const { values, set, bind } = useFilters('state', 'search');
  const overview = useGet<Overview>('/v1/overview').data;
  const [hidesAgreed, setHidesAgreed] = useState(localStorage.getItem(HIDES_AGREED) === 'true');
  const hideAgreed = (hides: boolean) => {
    localStorage.setItem(HIDES_AGREED, String(hides));
    setHidesAgreed(hides);
  };
  // A fund that is searched for, or whose state is chosen, is shown whether it is agreed or not.
  const needsSomeone = hidesAgreed && !values.state && !values.search ? 'true' : '';
  const pages = usePages<FundStatus>('/v1/funds', { order: 'urgency', needsSomeone, ...values });
  const tiles = [...(overview?.funds ?? [])];
  // The overview omits a rare state that no fund is in. Keep its tile while it is the filter, so it can be cleared.
  if (overview && stateLabel.has(values.state) && !tiles.some(({ state }) => state === values.state))
    tiles.push({ state: values.state as FundState, count: 0 });
  const noFunds = (
    <>
      {t('There are no funds yet. ', '尚无基金。')}
      <Link to="/inbox">{t('Start by sending valuation tables to the inbox', '请先到收件箱上传估值表')}</Link>
      {t(', and the funds are drafted from them. Or add one under ', '，系统将据此草拟基金条款。也可在此逐只添加：')}
      <Link to="/admin">{t('Administration', '管理')}</Link>
    </>
  );
  return (
    <>
      <Heading title={t('Today', '今日')}>
        <Check
          label={t('Only funds that need someone', '仅显示需处理的基金')}
          checked={hidesAgreed}
          onChange={({ target }) => hideAgreed(target.checked)}
        />
        <TextFilter label={t('Find a fund', '查找基金')} {...bind('search')} />
      </Heading>
      <SourcesDown />
      <FilesWaiting />
      <CalendarWarnings />
      <RepeatWarnings />
      {SIDES.map((side) => {
        const events = overview?.marketDatedAhead[side];
        return (
          events && (
            <Notice key={side}>
              <DatedAheadEvents fund={pages.query.data?.items[0]?.fund} side={side} events={events} market />
            </Notice>
          )
        );
      })}
      <div className="tiles">
        {tiles.map(({ state, count }) => (
          <button
            key={state}
            type="button"
            aria-pressed={values.state === state}
            onClick={() => set('state', values.state === state ? '' : state)}
          >
            <strong className={count ? undefined : 'quiet'}>
              <Figure value={String(count)} />
            </strong>
            <StateBadge state={state} />
          </button>
        ))}
        {overview && (
          <Link to="/approvals">
            <strong className={overview.waitingApprovals ? undefined : 'quiet'}>{overview.waitingApprovals}</strong>
            {t('Approvals waiting', '等待复核')}
          </Link>
        )}
      </div>
      <Panel>
        <PagedTable
          pages={pages}
          keyOf={({ fund }) => fund}
          empty={
            values.state || values.search
              ? t('No fund matches.', '没有符合条件的基金。')
              : needsSomeone && tiles.some(({ count }) => count > 0)
                ? t('Every fund is agreed.', '所有基金均已核对一致。')
                : noFunds
          }
          columns={[
            [
              t('Fund', '基金'),
              ({ fund, name, worstDay: day }) => (
                <div className="fund">
                  <Link to={day ? dayPage(day) : fundPage(fund)}>{fund}</Link>
                  <small>{name}</small>
                </div>
              ),
            ],
            [t('Day', '估值日'), (status) => <Days {...status} />, 'tight'],
            [t('State', '状态'), (status) => <State {...status} />, 'tight'],
            [t('Deadline', '发布时限'), ({ worstDay: day }) => <Deadline day={day} />, 'tight'],
            [t('Grade', '差异等级'), (status) => <Grade {...status} />],
            [
              t('NAV difference', '净值差额'),
              ({ worstDay: day }) => <Signed value={day?.report?.difference} />,
              'figure',
            ],
            [
              t('Open breaks', '未结差异'),
              ({ worstDay: day }) => <Figure value={day?.report?.openBreaks.toString()} />,
              'figure',
            ],
            [
              t('Root causes and what is lacking', '根本原因与待到数据'),
              (status) => (
                <>
                  <Obstacles status={status} day={status.worstDay} listed />
                  <Causes {...status} />
                </>
              ),
              'wide',
            ],
          ]}
        />
      </Panel>
    </>
  );
}
