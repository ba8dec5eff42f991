import { SIDES } from '../../../../contracts/primitives';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { deadlinesOf, routineOn, todayFor, workingDayAfter } from '../../../../shared/accounting/terms/deadlines';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { must } from '../../../../shared/base/collections';
import { dateIn } from '../../../../shared/base/zone';
import { setCondition } from '../alerts/conditions';
import { type FundView, isLive } from '../context/fund-view';
import type { FundTransaction } from '../context/reconciler';
import { lackingAmong } from '../storage/book-days';
import { fundRow, isRestating } from '../storage/funds';
import { currentReport } from '../storage/reports';
import { checkTakenOn } from './cannot-publish';
import { reviewDay } from './review-day';
import { takeOnsOf } from './take-ons';

/** Reviews every day that is still watched, those that have fallen due included. Returns when to look again. */
export async function watchDays(tx: FundTransaction, view: FundView): Promise<number> {
  const { db, fund } = tx;
  const takeOns = await takeOnsOf(tx, todayFor(view.rules, tx.nowMs));
  const { start, withdrawn } = takeOns;
  let next = await checkTakenOn(tx, view, takeOns);
  if (start === undefined) return next;
  next = Math.min(next, await addDaysDue(tx, view, start));
  await addDayOfOneTable(tx, view, start);

  // While a book is in the middle of restating, its published days will each be reviewed as their reports come.
  const restating = SIDES.some((side) => isRestating(view.books[side]));
  const watched = db.selectFrom('days').select(['date', 'state']).where('fund', '=', fund).where('watch', '=', 1);
  for (const { date, state } of await (restating ? watched.where('state', '<>', 'published') : watched)
    .orderBy('date')
    .execute()) {
    // A day that is no longer to be valued keeps its publication, but no book will close it, so none is awaited.
    const valued = (withdrawn || date > start) && view.rules.valuationDays.isTradingDay(date) !== false;
    if (valued || state === 'published') {
      next = Math.min(next, await reviewDay(tx, view, date, await currentReport(tx, fund, date), valued));
    } else {
      await dropDay(tx, date);
      next = tx.nowMs;
    }
  }
  return next;
}

/** Gives each day a row once its first deadline has come, even if neither book has closed it. */
async function addDaysDue(tx: FundTransaction, { row, rules }: FundView, start: string): Promise<number> {
  const { db, fund, nowMs } = tx;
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
    if (isLive(row, deadlines)) await addPendingDay(tx, date);
  }
}

/**
 * Gives a row to each day that the reports have gone past, so that it is seen to be missing. A day of loaded history
 * that neither book has gets none, as there is nothing to release and no one to alert.
 */
export async function addMissingDays(tx: FundTransaction, rules: Rules, dates: readonly string[]): Promise<void> {
  if (dates.length === 0) return;
  const { fund } = tx;
  const row = await fundRow(tx, fund);
  const lacking = await lackingAmong(
    tx,
    dates.map((date) => ({ fund, date })),
  );
  for (const date of dates)
    if (lacking(fund, date).length < SIDES.length || isLive(row, deadlinesOf(rules, date)))
      await addPendingDay(tx, date);
}

/**
 * Lists the latest day if only one side has sent its table, also where its deadline passed before the fund was added.
 * The fund would otherwise read as agreed, on the day before.
 */
async function addDayOfOneTable(tx: FundTransaction, { books, row, rules }: FundView, start: string): Promise<void> {
  const [earlier, date = ''] = SIDES.map((side) => books[side].closed_through).sort();
  if (earlier === date || date <= start || SIDES.some((side) => isRestating(books[side]))) return;
  if (isLive(row, deadlinesOf(rules, date))) return;
  const tables = tx.db.selectFrom('upload_events').select('book').where(tx.among('book', SIDES));
  const sent = await tables.where((eb) => eb.and({ fund: tx.fund, date, scope: 'day.stated' })).execute();
  if (new Set(sent.map(({ book }) => book)).size === 1) await addPendingDay(tx, date);
}

const addPendingDay = ({ db, fund }: FundTransaction, date: string) =>
  db
    .insertInto('days')
    .values({ fund, date, stale: 0, state: 'pending', watch: 1 })
    .onConflict((conflict) => conflict.columns(['fund', 'date']).doNothing())
    .execute();

/** A take-on that has moved, or a calendar that has changed, can leave a day that is no longer to be valued. */
async function dropDay(tx: FundTransaction, date: string): Promise<void> {
  const { db, fund } = tx;
  await db.deleteFrom('days').where('fund', '=', fund).where('date', '=', date).execute();
  await setCondition(tx, date, undefined);
  // It may have taken over the alert of the day reported before it.
  const reported = db.selectFrom('days').select('date').where('fund', '=', fund).where('version', 'is not', null);
  const before = reported.where('date', '<', date).orderBy('date', 'desc').limit(1);
  await db.updateTable('days').set({ watch: 1 }).where('fund', '=', fund).where('date', '=', before).execute();
}
