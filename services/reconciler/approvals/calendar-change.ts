import { ADMINISTRATORS } from '../../../contracts/access';
import type { CalendarSpan } from '../../../contracts/calendars';
import { Calendar } from '../../../shared/calendar/calendar';
import { addDays, daysAfter } from '../../../shared/calendar/date';
import { must } from '../../../shared/collections/collections';
import { canonicalJson, sha256 } from '../../../shared/input/digest';
import { common } from '../../../shared/service/service';
import { getSetting, publishSetting } from '../../../shared/service/settings';
import { record } from '../audit';
import type { Work } from '../reconciler';
import type { ChangeKind, ChangeOf } from './kind';

/** What some spans would do to their calendar: add days to it, change days that it has, or nothing. */
export async function calendarWith(work: Work, spans: readonly CalendarSpan[]) {
  const { name } = must(spans[0], 'a span');
  const held = (await getSetting(common(work), 'calendar', name)) ?? [];
  const [before, after] = [new Calendar(name, held), new Calendar(name, [...held, ...spans])];
  const changed = spans
    .flatMap(({ from, until }) => [...daysAfter(addDays(from, -1), until)])
    .filter((date) => before.isTradingDay(date) !== after.isTradingDay(date));
  return {
    name,
    held,
    adds: changed.length > 0,
    alters: changed.some((date) => before.isTradingDay(date) !== undefined),
  };
}

export async function setCalendar(work: Work, spans: readonly CalendarSpan[]): Promise<void> {
  const { name, held } = await calendarWith(work, spans);
  const all = [...held, ...spans];
  await publishSetting(common(work), 'calendar', name, all, work.nowMs);
  await record(work, 'calendar.set', name, all);
  // Every fund's next deadline and calendar warning may have changed.
  await work.db.updateTable('funds').set({ due_at: work.nowMs }).execute();
}

export const calendarChange: ChangeKind<ChangeOf<'calendar'>> = {
  async check(work, { spans }) {
    const { name, held } = await calendarWith(work, spans);
    return { subject: name, basis: sha256(canonicalJson(held)) };
  },
  apply: (work, { spans }) => setCalendar(work, spans),
  approvers: () => ADMINISTRATORS,
};
