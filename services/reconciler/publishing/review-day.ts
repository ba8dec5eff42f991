import { SIDES } from '../../../contracts/primitives';
import { addDays } from '../../../shared/calendar/date';
import { dateIn } from '../../../shared/calendar/zone';
import { must } from '../../../shared/collections/collections';
import { type Rules, termsAt } from '../../../shared/terms/rules';
import { setCondition } from '../alerts/conditions';
import { dayCondition, maySuspend } from '../alerts/day-condition';
import { record } from '../audit';
import { takeOnDate } from '../following/book-days';
import { currentReport, dayRow } from '../following/reports';
import { type Books, isRestating, isSuspended } from '../funds';
import type { Work } from '../reconciler';
import type { RowOf } from '../tables';
import { type Deadlines, deadlinesOf, routineOn, workingDayAfter } from './deadlines';
import { type CurrentReport, publish, restateIfChanged } from './publish';
import { isTail } from './tails';

export interface FundView {
  row: RowOf<'funds'>;
  books: Books;
  rules: Rules;
}

/** Whether Twinbook knew the fund before a day's deadline. Other days are history being loaded, and alert no one. */
export const isLive = ({ since }: RowOf<'funds'>, { publicationMs }: Deadlines): boolean =>
  since !== null && publicationMs > since;

/** Takes a day as far towards a published NAV as the rules allow now. Returns when time alone will next change that. */
export async function reviewDay(
  work: Work,
  view: FundView,
  date: string,
  current: CurrentReport | undefined,
  valued = true,
): Promise<number> {
  const { db, fund, nowMs } = work;
  const { row, books, rules } = view;
  const deadlines = deadlinesOf(rules, date);
  const late = nowMs >= deadlines.publicationMs;
  const suspended = isSuspended(row, date);
  const lacks = SIDES.filter((side) => books[side].closed_through < date);
  const tail = current !== undefined && isTail(current.report, termsAt(rules, date));
  const differs = current?.report.outcome === 'manager-prevailed' && !tail;
  // Once the NAV is out, there is nothing left to suspend.
  const waits = differs || (current !== undefined && maySuspend(current.report));
  const { state: before, stale } = must(await dayRow(work, fund, date), 'the day');

  let state = before;
  if (before === 'published') await restateIfChanged(work, date);
  else if (current && !suspended && (!waits || late)) {
    await publish(work, rules, date, { basis: differs ? 'deadline' : tail ? 'tail' : 'agreed', current });
    state = 'published';
  } else {
    state = suspended || late ? 'held' : 'pending';
    if (state === 'held' && before !== 'held') await record(work, 'day.held', date, { suspended, lacks });
  }

  const published = state === 'published';
  const laterReport = db
    .selectFrom('days')
    .select('date')
    .where('fund', '=', fund)
    .where('date', '>', date)
    .where('version', 'is not', null);
  // Once a later day is reported, a difference that lasts shows in that day's alert.
  const overtaken = published && (await laterReport.limit(1).executeTakeFirst()) !== undefined;
  // A book that is on its way back to a day that it had closed is not a missing feed.
  const missing = stale ? lacks.filter((side) => !isRestating(books[side])) : lacks;
  const facts = {
    fund,
    date,
    nowMs,
    deadlines,
    published,
    suspended,
    tail,
    lacks: missing,
    books,
    report: current?.report,
  };
  const condition = valued && isLive(row, deadlines) && !overtaken ? dayCondition(facts) : undefined;
  // A day that is being restated keeps its alert as it is, until there is a report to judge it by or its deadline nears.
  const undecided = valued && !current && stale === 1 && missing.length === 0 && (published ? !overtaken : !condition);
  if (!undecided) await setCondition(work, date, condition);

  // A published day that lacks a report can have no alert now and need one later, as when a suspension ends.
  const watch = !published || condition || (!current && !overtaken) ? 1 : 0;
  await db
    .updateTable('days')
    .set({ state, watch, deadline: deadlines.publicationMs })
    .where('fund', '=', fund)
    .where('date', '=', date)
    .execute();
  if (state !== before) work.announce('day', date);
  return published ? Number.POSITIVE_INFINITY : Math.min(...Object.values(deadlines).filter((ms) => ms > nowMs));
}

/** Reviews every day that is not at rest, those that have fallen due included. Returns when to look again. */
export async function watchDays(work: Work, view: FundView): Promise<number> {
  const { db, fund } = work;
  const takeOns = [await takeOnDate(work, fund, 'manager'), await takeOnDate(work, fund, 'custodian')];
  const start = takeOns
    .filter((date) => date !== undefined)
    .sort()
    .at(-1);
  if (start === undefined) return Number.POSITIVE_INFINITY;
  let next = await addDaysDue(work, view, start);

  // While a book is in the middle of restating, its published days will each be reviewed as their reports come.
  const restating = SIDES.some((side) => isRestating(view.books[side]));
  const watched = db.selectFrom('days').select(['date', 'state']).where('fund', '=', fund).where('watch', '=', 1);
  for (const { date, state } of await (restating ? watched.where('state', '<>', 'published') : watched)
    .orderBy('date')
    .execute()) {
    // A day that is no longer to be valued keeps its publication, but no book will close it, so none is awaited.
    const valued = date > start && view.rules.valuationDays.isTradingDay(date) !== false;
    if (valued || state === 'published') {
      next = Math.min(next, await reviewDay(work, view, date, await currentReport(work, fund, date), valued));
    } else {
      await dropDay(work, date);
      next = work.nowMs;
    }
  }
  return next;
}

/** Gives each day a row once its first deadline has come, even if neither book has a word to say about it. */
async function addDaysDue(work: Work, { row, rules }: FundView, start: string): Promise<number> {
  const { db, fund, nowMs } = work;
  // A deadline can be up to ten trading days after its day, so the first live day may be some weeks before `since`.
  const firstLive = addDays(dateIn(routineOn(rules, start).timeZone, row.since ?? nowMs), -30);
  const from = must([start, row.watched_through, firstLive].sort().at(-1), 'a date');
  let nextMs = Number.POSITIVE_INFINITY;
  for (let date = workingDayAfter(rules.valuationDays, from); ; date = workingDayAfter(rules.valuationDays, date)) {
    const deadlines = deadlinesOf(rules, date);
    const dueMs = Math.min(deadlines.feedMs, deadlines.warningMs);
    if (dueMs > nowMs) {
      nextMs = Math.min(nextMs, dueMs);
      // Under new terms, a later day can fall due first.
      if (date <= dateIn(routineOn(rules, date).timeZone, nowMs)) continue;
      return nextMs;
    }
    if (nextMs === Number.POSITIVE_INFINITY)
      await db.updateTable('funds').set({ watched_through: date }).where('fund', '=', fund).execute();
    if (!isLive(row, deadlines)) continue;
    await db
      .insertInto('days')
      .values({ fund, date, stale: 0, state: 'pending', watch: 1 })
      .onConflict((conflict) => conflict.columns(['fund', 'date']).doNothing())
      .execute();
  }
}

/** A take-on that has moved, or a calendar that has changed, can leave a day that is no longer to be valued. */
async function dropDay(work: Work, date: string): Promise<void> {
  const { db, fund } = work;
  await db.deleteFrom('days').where('fund', '=', fund).where('date', '=', date).execute();
  await setCondition(work, date, undefined);
  // It may have taken over the alert of the day reported before it.
  const reported = db.selectFrom('days').select('date').where('fund', '=', fund).where('version', 'is not', null);
  const before = reported.where('date', '<', date).orderBy('date', 'desc').limit(1);
  await db.updateTable('days').set({ watch: 1 }).where('fund', '=', fund).where('date', '=', before).execute();
}
