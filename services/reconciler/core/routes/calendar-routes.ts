import { Type } from '@sinclair/typebox';
import { ADMINISTRATORS, READERS } from '../../../../contracts/api/access';
import { listOf } from '../../../../contracts/api/api';
import { Name } from '../../../../contracts/primitives';
import { CalendarSpan, CalendarStatus } from '../../../../contracts/terms/calendars';
import { DEFAULT_TIME_ZONE } from '../../../../contracts/terms/terms';
import { Calendar, calendarNames } from '../../../../shared/accounting/calendar/calendar';
import { statusOf } from '../../../../shared/accounting/calendar/status';
import { parseCalendars } from '../../../../shared/accounting/terms/parse-calendars';
import { dateIn } from '../../../../shared/base/zone';
import { type App, bytesOf, withRawBodies } from '../../../../shared/platform/http/app';
import { callerOf } from '../../../../shared/platform/http/guard';
import { listSettings } from '../../../../shared/platform/settings/settings';
import { commonTables } from '../../../../shared/platform/store/retype';
import { requestChange, shownTo } from '../approvals/approvals';
import type { Db, Reconciler } from '../context/reconciler';
import { NO_FUND } from '../schema/tables';
import { effectOf, setCalendar } from '../settings/calendar-change';
import { act } from './act';
import { Asked, consumes, ReasonQuery, requireNamed } from './documents';

export async function calendarStatuses(db: Db, nowMs: number) {
  const extensions = (await listSettings(commonTables(db), 'calendar')).flatMap(({ value }) => value);
  const today = dateIn(DEFAULT_TIME_ZONE, nowMs);
  return calendarNames(extensions).map((name) => statusOf(new Calendar(name, extensions), today));
}

export function addCalendarRoutes(app: App, reconciler: Reconciler): void {
  const { store } = reconciler;
  const tags = ['terms and calendars'];
  const config = { roles: READERS };

  const list = {
    summary: 'Calendars, with their last days, gaps and provisional days',
    tags,
    response: { 200: listOf(CalendarStatus) },
  };
  app.get('/v1/calendars', { config, schema: list }, async () => ({
    items: await calendarStatuses(store, reconciler.now()),
  }));

  withRawBodies(app, '*', (scope) => {
    const calendar = {
      summary: 'Extend a calendar, confirm its provisional days, or add one',
      description:
        'Adding or confirming days takes effect at once. Changing confirmed days, or provisional ones that a fund has reached, waits for a second administrator.',
      tags,
      consumes,
      params: Type.Object({ name: Name }),
      querystring: ReasonQuery,
      body: CalendarSpan,
      response: { 200: CalendarStatus, 202: Asked },
    };
    scope.put(
      '/v1/calendars/:name',
      { config: { roles: ADMINISTRATORS, allFunds: true }, schema: calendar },
      async (request, reply) => {
        const { name } = request.params;
        const spans = parseCalendars(bytesOf(request));
        requireNamed(
          'name',
          spans.map((span) => span.name),
          name,
        );
        const approval = await act(reconciler, request, NO_FUND, async (tx) => {
          const effect = await effectOf(tx, spans);
          const reason = request.query.reason ?? 'Changed trading days';
          if (effect === 'approval')
            return shownTo(reconciler, callerOf(request), await requestChange(tx, { kind: 'calendar', spans, reason }));
          if (effect === 'at-once') await setCalendar(tx, spans);
          return null;
        });
        if (approval) return reply.code(202).send({ approval });
        return reply
          .code(200)
          .send((await calendarStatuses(store, reconciler.now())).find((each) => each.name === name) ?? { name });
      },
    );
  });
}
