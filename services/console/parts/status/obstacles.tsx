import { Link } from 'react-router';
import type { AlertReason } from '../../../../contracts/api/alerts';
import type { DayStatus, FundStatus } from '../../../../contracts/reports/fund-views';
import { breakSubject } from '../../../../contracts/wording/breaks';
import { doubtNote } from '../../../../contracts/wording/calendar-doubt';
import { withQuery } from '../../api/client';
import { dayPage, SIDES, tailsPage } from '../../api/paths';
import { waitingLabel } from '../../text/labels';
import { language, t, term } from '../../text/language';
import { Badge, Countdown, Moment, None } from '../../ui/values';
import { uncheckedNames } from '../not-checked';
import { RestatedLine } from '../restated';
import { useCalendars } from './calendar-warnings';
import { DatedAheadEvents } from './dated-ahead';
import { DoubtLines } from './doubts';
import { OtherDays } from './other-days';
import { RebuiltBooks } from './rebuilt-books';

export function Deadline({ day }: { day?: DayStatus }) {
  const at = day?.publication?.at ?? day?.deadline;
  if (!at) return <None />;
  return (
    <>
      {day?.publication ? t('Published', '已发布') : <Countdown to={at} />}{' '}
      <small>
        <Moment at={at} />
        {!day?.publication && doubtNote(day?.deadlineDoubt, language())}
      </small>
    </>
  );
}

/** These have lines of their own, in the reader's language. */
const SHOWN_APART: AlertReason[] = [
  'events-refused',
  'dated-ahead',
  'cannot-publish',
  'events-in-doubt',
  'same-file',
  'book-lost-events',
];

const DOUBTS_OF_A_DAY: Partial<Record<AlertReason, [english: string, chinese: string]>> = {
  'events-in-doubt': ['Events contradict each other or are misdated', '事件相互矛盾或日期存疑'],
  'same-file': ['Both sides sent the very same file', '双方发来的是同一个文件'],
};

interface ObstaclesProps {
  status: FundStatus;
  day?: DayStatus;
  /** Set in a list of funds. What concerns them all is then left out, as it is shown once above the list. */
  listed?: boolean;
}

/** What keeps a fund's day from being reconciled or trusted, a line each. */
export function Obstacles({ status, day, listed }: ObstaclesProps) {
  const { fund, books } = status;
  const calendars = useCalendars().data?.items;
  const warnings = status.troubles
    .flatMap(({ reasons, details }) => (reasons.some((reason) => SHOWN_APART.includes(reason)) ? [] : details))
    .filter((text) => calendars?.every(({ warning }) => warning !== text));
  const ahead = SIDES.flatMap((side) => [
    { side, market: false, events: books[side].datedAhead },
    { side, market: true, events: listed ? undefined : books[side].marketDatedAhead },
  ]);
  return (
    <ul className="lines">
      {day?.restated && (
        <li>
          {day.date} <RestatedLine {...day} restated={day.restated} />
        </li>
      )}
      <OtherDays status={status} day={day} />
      {SIDES.map((side) => {
        // What a book waits for today says nothing of a day that it has gone on without.
        const passed = day?.lacks.includes(side) && (books[side].closedThrough ?? '') > day.date;
        const waiting = passed ? undefined : books[side].waiting;
        // Between days every book waits for the next `day.closed`, so that wait is not shown as an obstacle.
        const stuck = waiting && waiting.code !== 'day-closed';
        if (day && !day.lacks.includes(side) && !stuck) return null;
        return (
          <li key={side}>
            <Badge tone="waiting">{t(`Lacks the ${side}'s feed`, `缺少${term(side)}数据`)}</Badge> {waiting?.date}{' '}
            {waiting && waitingLabel(waiting.code)}
            {passed &&
              t(
                `No valuation table for ${day?.date}. Later days do not wait for it.`,
                `缺少 ${day?.date} 的估值表，其后各日不受影响。`,
              )}
            {day?.lacks.includes(side) && day.feedDeadline && (
              <small>
                {t('Due at', '数据时限')} <Moment at={day.feedDeadline} />
                {doubtNote(day.deadlineDoubt, language())}
              </small>
            )}
            {stuck && waiting.code !== 'take-on' && waiting.code !== 'date' && (
              <small lang="en">{waiting.reason}</small>
            )}
          </li>
        );
      })}
      {SIDES.map((side) => {
        const count = books[side].refusedEvents;
        return (
          count > 0 && (
            <li key={side}>
              <Link to={withQuery('/admin/refused', { source: side, fund })}>
                {t(`Events refused by the ${side}'s book: ${count}`, `${term(side)}账簿拒收事件：${count} 条`)}
              </Link>
            </li>
          )
        );
      })}
      {ahead.map(
        ({ events, ...whose }) =>
          events && (
            <li key={`${whose.side} ${whose.market}`}>
              <DatedAheadEvents fund={fund} events={events} {...whose} />
            </li>
          ),
      )}
      {status.troubles.map(({ reasons: [reason], date }) => {
        const label = reason && DOUBTS_OF_A_DAY[reason];
        return (
          date &&
          label && (
            <li key={`${reason} ${date}`}>
              <Badge tone="warn">{t(...label)}</Badge> <Link to={dayPage({ fund, date })}>{date}</Link>
            </li>
          )
        );
      })}
      <RebuiltBooks status={status} listed={listed} />
      <DoubtLines fund={fund} day={day} />
      {day?.report?.disputedFigures?.map((key) => (
        <li key={key}>
          <Badge tone="bad">{t('A figure to publish differs', '对外披露数据不一致')}</Badge>{' '}
          {breakSubject({ area: 'nav', key, differences: [] }, language())}
        </li>
      ))}
      {day?.report?.notChecked && (
        <li>
          <Badge tone="plain">{t('Not checked', '未核对')}</Badge> {uncheckedNames(day.report.notChecked)}
          {day.report.deferred &&
            t(`; differences that wait: ${day.report.deferred}`, `；待到期核对的差异：${day.report.deferred} 项`)}
        </li>
      )}
      {day?.publication?.basis === 'tail' && (
        <li>
          <Link to={tailsPage(fund)}>{t('It was published over a tail difference.', '按尾差条款发布。')}</Link>
        </li>
      )}
      {day?.suspended && <li>{t('Valuation is suspended.', '已暂停估值。')}</li>}
      {day?.stale && <li>{t('A book has changed since this report.', '本报告生成后账簿已变化。')}</li>}
      {[...new Set(warnings)].map((warning) => (
        <li key={warning}>
          <Badge tone="warn">{t('Warning', '警告')}</Badge> <span lang="en">{warning}</span>
        </li>
      ))}
    </ul>
  );
}
