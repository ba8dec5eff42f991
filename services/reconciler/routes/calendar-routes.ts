import { Type } from '@sinclair/typebox';
import { ADMINISTRATORS, READERS } from '../../../contracts/access';
import { listOf } from '../../../contracts/api';
import { CalendarSpan, CalendarStatus } from '../../../contracts/calendars';
import { Name } from '../../../contracts/primitives';
import { Calendar, calendarNames } from '../../../shared/calendar/calendar';
import { instant } from '../../../shared/calendar/zone';
import { type App, bytesOf, withRawBodies } from '../../../shared/http/app';
import { callerOf } from '../../../shared/http/guard';
import { common } from '../../../shared/service/service';
import { listSettings } from '../../../shared/service/settings';
import { parseCalendars } from '../../../shared/terms/parse-calendars';
import { calendarWarning } from '../alerts/calendar-condition';
import { requestChange, shownTo } from '../approvals/approvals';
import { calendarWith, setCalendar } from '../approvals/calendar-change';
import type { Db, Reconciler } from '../reconciler';
import { NO_FUND } from '../tables';
import { act } from './act';
import { Asked, consumes, ReasonQuery, requireNamed } from './documents';

export async function calendarStatuses(db: Db, nowMs: number) {
  const extensions = (await listSettings(common(db), 'calendar')).flatMap(({ value }) => value);
  return calendarNames(extensions).map((name) => {
    const calendar = new Calendar(name, extensions);
    return { name, lastDay: calendar.lastDay, warning: calendarWarning(calendar, instant(nowMs).slice(0, 10)) };
  });
}

export function addCalendarRoutes(app: App, reconciler: Reconciler): void {
  const { store } = reconciler;
  const tags = ['terms and calendars'];
  const config = { roles: READERS };

  const list = {
    summary: 'Calendars, with their last days',
    tags,
    response: { 200: listOf(CalendarStatus) },
  };
  app.get('/v1/calendars', { config, schema: list }, async () => ({
    items: await calendarStatuses(store, reconciler.now()),
  }));

  withRawBodies(app, '*', (scope) => {
    const calendar = {
      summary: 'Extend a calendar, or add one',
      description:
        'Adding days takes effect at once. Changing days that the calendar has waits for a second administrator.',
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
        const approval = await act(reconciler, request, NO_FUND, async (work) => {
          const { adds, alters } = await calendarWith(work, spans);
          const reason = request.query.reason ?? 'Changed trading days';
          if (alters) return shownTo(callerOf(request), await requestChange(work, { kind: 'calendar', spans, reason }));
          if (adds) await setCalendar(work, spans);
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
