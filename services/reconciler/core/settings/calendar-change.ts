import { ADMINISTRATORS } from '../../../../contracts/api/access';
import type { CalendarSpan } from '../../../../contracts/terms/calendars';
import { Calendar } from '../../../../shared/accounting/calendar/calendar';
import { addDays, daysAfter } from '../../../../shared/accounting/calendar/date';
import { must, sortedUnion } from '../../../../shared/base/collections';
import { canonicalJson, sha256 } from '../../../../shared/base/digest';
import { getSetting, listSettings, publishSetting } from '../../../../shared/platform/settings/settings';
import { commonTables } from '../../../../shared/platform/store/retype';
import type { ChangeKind, ChangeOf } from '../context/change-kind';
import type { FundTransaction } from '../context/reconciler';
import { record } from '../storage/audit';
import { rewind } from '../storage/rewind';

/** What some spans would do to their calendar, day by day. */
async function calendarWith(tx: FundTransaction, spans: readonly CalendarSpan[]) {
  const { name } = must(spans[0], 'a span');
  const held = (await getSetting(commonTables(tx), 'calendar', name)) ?? [];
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

async function fundsOn(tx: FundTransaction, name: string): Promise<string[]> {
  const all = await listSettings(commonTables(tx), 'terms');
  return all.flatMap(({ key, value }) => (value.some(({ calendar }) => calendar === name) ? key : []));
}

/** The funds on a calendar that have closed or published `date` or a later day. */
async function fundsPast(tx: FundTransaction, name: string, date: string): Promise<string[]> {
  const { db } = tx;
  const funds = tx.among('fund', await fundsOn(tx, name));
  const closed = db.selectFrom('books').select('fund').where(funds).where('closed_through', '>=', date);
  const published = db.selectFrom('days').select('fund').where(funds).where('date', '>=', date);
  return (await closed.union(published.where('state', '=', 'published')).execute()).map(({ fund }) => fund);
}

/**
 * One administrator may add days, and may confirm or change provisional ones that no fund has reached. Making confirmed
 * days provisional takes two, as one alone could change them afterwards.
 */
export async function effectOf(
  tx: FundTransaction,
  spans: readonly CalendarSpan[],
): Promise<'none' | 'at-once' | 'approval'> {
  const { name, changes } = await calendarWith(tx, spans);
  if (changes.length === 0) return 'none';
  const known = changes.filter(({ was }) => was.trading !== undefined);
  if (known.some(({ was }) => !was.doubt)) return 'approval';
  const moved = known.find(({ was, now }) => was.trading !== now.trading);
  return moved && (await fundsPast(tx, name, moved.date)).length > 0 ? 'approval' : 'at-once';
}

export async function setCalendar(tx: FundTransaction, spans: readonly CalendarSpan[]): Promise<void> {
  const { name, held, changes } = await calendarWith(tx, spans);
  const all = [...held, ...spans];
  await publishSetting(commonTables(tx), 'calendar', name, all, tx.nowMs);
  await record(tx, 'calendar.set', name, all);

  const confirmed = changes.filter(({ was, now }) => was.doubt === 'provisional' && !now.doubt);
  const turned = (trading: boolean) =>
    confirmed.filter(({ was, now }) => now.trading === trading && was.trading !== trading).map(({ date }) => date);
  if (confirmed[0]) {
    const [from, until] = [confirmed[0].date, confirmed.at(-1)?.date];
    await record(tx, 'calendar.confirmed', name, { from, until, opened: turned(true), shut: turned(false) });
  }
  // A report says whether its day is provisional. The books' days may not change, so nothing else would renew it.
  const first = changes.find(({ was, now }) => [was.doubt, now.doubt].includes('provisional'))?.date;
  if (first) for (const fund of await fundsPast(tx, name, first)) await rewind({ ...tx, fund }, addDays(first, -1));
  // Every fund's next deadline and calendar warning may have changed.
  await tx.db.updateTable('funds').set({ due_at: tx.nowMs }).execute();
  tx.announce('fund');
}

export const calendarChange: ChangeKind<ChangeOf<'calendar'>> = {
  async check(tx, { spans }) {
    const { name, held } = await calendarWith(tx, spans);
    return { subject: name, basis: sha256(canonicalJson(held)) };
  },
  apply: (tx, { spans }) => setCalendar(tx, spans),
  approvers: () => ADMINISTRATORS,
};
