import { ADMINISTRATORS } from '../../../contracts/access';
import type { CalendarSpan } from '../../../contracts/calendars';
import { Calendar } from '../../../shared/calendar/calendar';
import { addDays, daysAfter } from '../../../shared/calendar/date';
import { must, sortedUnion } from '../../../shared/collections/collections';
import { canonicalJson, sha256 } from '../../../shared/input/digest';
import { common } from '../../../shared/service/service';
import { getSetting, listSettings, publishSetting } from '../../../shared/service/settings';
import { record } from '../audit';
import { rewind } from '../following/adopt';
import type { Work } from '../reconciler';
import type { ChangeKind, ChangeOf } from './kind';

/** What some spans would do to their calendar, day by day. */
async function calendarWith(work: Work, spans: readonly CalendarSpan[]) {
  const { name } = must(spans[0], 'a span');
  const held = (await getSetting(common(work), 'calendar', name)) ?? [];
  const [before, after] = [new Calendar(name, held), new Calendar(name, [...held, ...spans])];
  const dayIn = (calendar: Calendar, date: string) => ({
    trading: calendar.isTradingDay(date),
    doubt: calendar.doubtBetween(date, date),
  });
  const changes = sortedUnion(...spans.map(({ from, until }) => daysAfter(addDays(from, -1), until)))
    .map((date) => ({ date, was: dayIn(before, date), now: dayIn(after, date) }))
    .filter(({ was, now }) => was.trading !== now.trading || was.doubt !== now.doubt);
  return { name, held, changes };
}

async function fundsOn(work: Work, name: string): Promise<string[]> {
  const all = await listSettings(common(work), 'terms');
  return all.flatMap(({ key, value }) => (value.some(({ calendar }) => calendar === name) ? key : []));
}

/** The funds on a calendar that have closed or published `date` or a later day. */
async function fundsPast(work: Work, name: string, date: string): Promise<string[]> {
  const { db } = work;
  const funds = work.among('fund', await fundsOn(work, name));
  const closed = db.selectFrom('books').select('fund').where(funds).where('closed_through', '>=', date);
  const published = db.selectFrom('days').select('fund').where(funds).where('date', '>=', date);
  return (await closed.union(published.where('state', '=', 'published')).execute()).map(({ fund }) => fund);
}

/**
 * One administrator may add days, and may confirm or change provisional ones that no fund has reached. Making confirmed
 * days provisional takes two, as one alone could change them afterwards.
 */
export async function effectOf(work: Work, spans: readonly CalendarSpan[]): Promise<'none' | 'at-once' | 'approval'> {
  const { name, changes } = await calendarWith(work, spans);
  if (changes.length === 0) return 'none';
  const known = changes.filter(({ was }) => was.trading !== undefined);
  if (known.some(({ was }) => !was.doubt)) return 'approval';
  const moved = known.find(({ was, now }) => was.trading !== now.trading);
  return moved && (await fundsPast(work, name, moved.date)).length > 0 ? 'approval' : 'at-once';
}

export async function setCalendar(work: Work, spans: readonly CalendarSpan[]): Promise<void> {
  const { name, held, changes } = await calendarWith(work, spans);
  const all = [...held, ...spans];
  await publishSetting(common(work), 'calendar', name, all, work.nowMs);
  await record(work, 'calendar.set', name, all);

  const confirmed = changes.filter(({ was, now }) => was.doubt === 'provisional' && !now.doubt);
  const turned = (trading: boolean) =>
    confirmed.filter(({ was, now }) => now.trading === trading && was.trading !== trading).map(({ date }) => date);
  if (confirmed[0]) {
    const [from, until] = [confirmed[0].date, confirmed.at(-1)?.date];
    await record(work, 'calendar.confirmed', name, { from, until, opened: turned(true), shut: turned(false) });
  }
  // A report says whether its day is provisional. The books' days may not change, so nothing else would renew it.
  const first = changes.find(({ was, now }) => [was.doubt, now.doubt].includes('provisional'))?.date;
  if (first) for (const fund of await fundsPast(work, name, first)) await rewind({ ...work, fund }, addDays(first, -1));
  // Every fund's next deadline and calendar warning may have changed.
  await work.db.updateTable('funds').set({ due_at: work.nowMs }).execute();
  work.announce('fund');
}

export const calendarChange: ChangeKind<ChangeOf<'calendar'>> = {
  async check(work, { spans }) {
    const { name, held } = await calendarWith(work, spans);
    return { subject: name, basis: sha256(canonicalJson(held)) };
  },
  apply: (work, { spans }) => setCalendar(work, spans),
  approvers: () => ADMINISTRATORS,
};
