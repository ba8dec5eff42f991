import { SIDES } from '../../../../contracts/primitives';
import { disputedFigures } from '../../../../contracts/reports/stated-figures';
import { deadlinesOf, todayFor } from '../../../../shared/accounting/terms/deadlines';
import { termsAt } from '../../../../shared/accounting/terms/rules';
import { must } from '../../../../shared/base/collections';
import { isEventLoss } from '../../../../shared/platform/bus/losses';
import { heldCondition, setCondition } from '../alerts/conditions';
import { type FundView, isLive } from '../context/fund-view';
import type { FundTransaction } from '../context/reconciler';
import { record } from '../storage/audit';
import { lackingAmong } from '../storage/book-days';
import { isRestating, isSuspended, waitingOf } from '../storage/funds';
import { dayRow } from '../storage/reports';
import { dayCondition, maySuspend, restsOnReport } from './day-condition';
import { type CurrentReport, publish } from './publish';
import { restateIfChanged } from './restate';
import { isTail } from './tails';

/** Publishes, holds or restates a day as the rules require now, and sets its alert. Returns its next deadline. */
export async function reviewDay(
  tx: FundTransaction,
  view: FundView,
  date: string,
  current: CurrentReport | undefined,
  valued = true,
): Promise<number> {
  const { db, fund, nowMs } = tx;
  const { row, books, rules } = view;
  const deadlines = deadlinesOf(rules, date);
  const late = nowMs >= deadlines.publicationMs;
  const suspended = isSuspended(row, date);
  const lacks = current ? [] : (await lackingAmong(tx, [{ fund, date }]))(fund, date);
  const disputed = current !== undefined && disputedFigures(current.report).length > 0;
  const tail = current !== undefined && !disputed && isTail(current.report, termsAt(rules, date));
  const differs = disputed || (current?.report.outcome === 'manager-prevailed' && !tail);
  // Once the NAV is out, there is nothing left to suspend.
  const waits = differs || (current !== undefined && maySuspend(current.report));
  const { state: before, stale } = must(await dayRow(tx, fund, date), 'the day');

  // A book's clock may be ahead of this one. The fund is looked at again at its midnight.
  const early = date > todayFor(rules, nowMs);
  // After a book has lost events, even a day that it closed earlier may lack some.
  const doubted = view.rebuilding || SIDES.some((side) => isEventLoss(waitingOf(books[side])?.reason ?? ''));

  let state = before;
  if (before === 'published') {
    if (!early && !view.rebuilding) await restateIfChanged(tx, date);
  } else if (current && !early && !doubted && !suspended && (!waits || late)) {
    await publish(tx, rules, date, { basis: differs ? 'deadline' : tail ? 'tail' : 'agreed', current });
    state = 'published';
  } else {
    state = suspended || late ? 'held' : 'pending';
    if (state === 'held' && before !== 'held') await record(tx, 'day.held', date, { suspended, lacks });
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
  const held = await heldCondition(tx, date);
  const condition = valued && isLive(row, deadlines) && !overtaken ? dayCondition(facts, held) : undefined;
  // A day that is being restated keeps its alert as it is, until there is a report to judge it by or its deadline nears.
  const unjudged = valued && !current && stale === 1 && !overtaken;
  // While a book has withdrawn the day, an alert about its last report is kept.
  const kept = missing.length === 0 ? published || !condition : !condition && !suspended && restsOnReport(held);
  if (!(unjudged && kept)) await setCondition(tx, date, condition);

  // A published day that lacks a report can have no alert now and need one later, as when a suspension ends.
  const watch = !published || early || condition || (!current && !overtaken) ? 1 : 0;
  await db
    .updateTable('days')
    .set({ state, watch, deadline: deadlines.publicationMs })
    .where('fund', '=', fund)
    .where('date', '=', date)
    .execute();
  if (state !== before) tx.announce('day', date);
  const { feedMs, warningMs, publicationMs } = deadlines;
  const moments = published ? (current ? [] : [feedMs]) : [feedMs, warningMs, publicationMs];
  return Math.min(...moments.filter((ms) => ms > nowMs));
}
