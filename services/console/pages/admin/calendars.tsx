import { useState } from 'react';
import { useNavigate } from 'react-router';
import type { Approval } from '../../../../contracts/casework/approvals';
import type { CalendarSpan } from '../../../../contracts/terms/calendars';
import { explainCalendar } from '../../../../contracts/wording/calendar-status';
import { at, call } from '../../api/client';
import { useUser } from '../../api/session';
import { useCalendars } from '../../parts/status/calendar-warnings';
import { language, t } from '../../text/language';
import { type Entered, Input, Prompt, TextArea } from '../../ui/forms';
import { Panel } from '../../ui/layout';
import { Loaded, Notice } from '../../ui/states';
import { Table } from '../../ui/table';

const datesIn = (text: string): string[] => text.split(/[\s,，、]+/).filter(Boolean);

function useSetCalendar() {
  const navigate = useNavigate();
  return async (entered: Entered) => {
    const span = {
      name: entered('name'),
      from: entered('from'),
      until: entered('until'),
      closed: datesIn(entered('closed')),
    };
    const { approval } = await call<{ approval?: Approval }>('PUT', at`/v1/calendars/${span.name}`, span);
    if (approval) await navigate(`/approvals/${approval.id}`);
  };
}

/** How the days that are typed differ from the provisional ones, before anything takes effect. */
function Changes({ held, typed }: { held: readonly string[]; typed: readonly string[] }) {
  const opened = held.filter((date) => !typed.includes(date));
  const shut = typed.filter((date) => !held.includes(date));
  return (
    <>
      {opened.length > 0 && (
        <Notice tone="bad">
          {t(
            `Holidays that become trading days: ${opened.join(', ')}`,
            `以下 ${opened.length} 个休市日将改为交易日：${opened.join('、')}`,
          )}
        </Notice>
      )}
      {shut.length > 0 && (
        <Notice>{t(`Further holidays: ${shut.join(', ')}`, `新增休市日：${shut.join('、')}`)}</Notice>
      )}
    </>
  );
}

function SpanFields({ span }: { span?: CalendarSpan }) {
  const [closed, setClosed] = useState(span?.closed.join('  ') ?? '');
  return (
    <>
      <Input label={t('Name', '名称')} name="name" defaultValue={span?.name ?? 'XSHG'} readOnly={!!span} required />
      <Input label={t('From', '起始日')} name="from" type="date" defaultValue={span?.from} required />
      <Input label={t('Until', '截止日')} name="until" type="date" defaultValue={span?.until} required />
      <TextArea
        label={t('Weekdays on which the market is shut, as YYYY-MM-DD', '休市的工作日（YYYY-MM-DD）')}
        name="closed"
        rows={6}
        value={closed}
        onChange={({ target }) => setClosed(target.value)}
      />
      {span && <Changes held={span.closed} typed={datesIn(closed)} />}
    </>
  );
}

const withWeekday = (date: string): string =>
  `${date} ${new Date(`${date}T00:00:00Z`).toLocaleDateString(language(), { weekday: 'short', timeZone: 'UTC' })}`;

function Provisional({ span }: { span: CalendarSpan }) {
  const { name, from, until, closed } = span;
  const run = useSetCalendar();
  const tools = useUser().administersAll && (
    <Prompt primary label={t('Confirm these days', '确认日历')} run={run}>
      <SpanFields span={span} />
      <p className="quiet">
        {t(
          "Compare the dates with the exchange's notice, and change any that differ. A change to a day that a fund has reached needs a second administrator.",
          '请对照交易所休市公告核对，如有不同请直接修改。若改动基金已日终的日期，须由第二位系统管理员批准。',
        )}
      </p>
    </Prompt>
  );
  return (
    <Panel
      title={t(`${name} is provisional from ${from} to ${until}`, `${name} 暂定日历：${from} 至 ${until}`)}
      tools={tools}
    >
      <Table
        rows={[...new Set(closed.map((date) => date.slice(0, 7)))]}
        empty={t('Every weekday is a trading day.', '所有工作日均为交易日。')}
        columns={[
          [t('Month', '月份'), (month) => month, 'tight'],
          [
            t('Weekdays on which the market is shut', '休市的工作日'),
            (month) => closed.flatMap((date) => (date.startsWith(month) ? withWeekday(date) : [])).join(t(', ', '、')),
            'wide',
          ],
        ]}
      />
    </Panel>
  );
}

export function Calendars() {
  const calendars = useCalendars();
  const run = useSetCalendar();
  const tools = useUser().administersAll && (
    <Prompt primary label={t('Extend or add a calendar', '延长或添加日历')} run={run}>
      <SpanFields />
    </Prompt>
  );
  return (
    <>
      <Panel title={t('Calendars', '交易日历')} tools={tools}>
        <Loaded query={calendars}>
          {({ items }) => (
            <Table
              rows={items}
              columns={[
                [t('Name', '名称'), ({ name }) => name, 'tight'],
                [t('Covered until', '连续覆盖至'), ({ lastDay }) => lastDay ?? '—', 'tight'],
                [t('Warning', '警告'), (status) => explainCalendar(status, language()).join(' '), 'wide'],
              ]}
            />
          )}
        </Loaded>
      </Panel>
      {calendars.data?.items.flatMap(({ name, provisional = [] }) =>
        provisional.map((days) => <Provisional key={name + days.from} span={{ name, ...days }} />),
      )}
    </>
  );
}
