import { SIDES } from '../../../contracts/primitives';
import { routineOf } from '../../../contracts/terms/terms';
import { addDays } from '../../../shared/accounting/calendar/date';
import { todayFor } from '../../../shared/accounting/terms/deadlines';
import { momentIn } from '../../../shared/base/zone';
import { loadRules } from '../../../shared/book/stored/rules';
import { commonTables } from '../../../shared/platform/store/retype';
import { endNotices } from '../core/alerts/conditions';
import { watchRebuiltBooks } from '../core/books/rebuilt-books';
import { expireAcceptances, settleBreaks } from '../core/breaks/break-index';
import type { FundView } from '../core/context/fund-view';
import type { FundTransaction } from '../core/context/reconciler';
import { sendCorrections } from '../core/corrections/booking';
import { watchRefusals } from '../core/corrections/refused';
import { watchDisputedDays } from '../core/fund-status/disputed-days';
import { reviewDoubtfulEvents } from '../core/fund-status/doubtful-events';
import { checkFund } from '../core/fund-status/fund-conditions';
import { rankFund, readsAsPublished } from '../core/fund-status/fund-state';
import { reviewDay } from '../core/publishing/review-day';
import { watchDays } from '../core/publishing/watch-days';
import { reviewRepeats, watchRepeats } from '../core/repeats/watch';
import { booksOf, fundRow } from '../core/storage/funds';
import { reconcileNext } from './reconcile-next';

/** One of the things that follow once a fund has no day left to reconcile. It may return when it is next due. */
type Stage = (tx: FundTransaction, view: FundView) => Promise<number> | Promise<void>;

/** In order. Each reads what those before it have stored. */
const ONCE_CAUGHT_UP: readonly Stage[] = [
  watchDays,
  (tx, { books }) => settleBreaks(tx, books),
  sendCorrections,
  watchRefusals,
  (tx, { rules }) => expireAcceptances(tx, todayFor(rules, tx.nowMs)),
  checkFund,
  watchRepeats,
  watchDisputedDays,
  endNotices,
  rankFund,
];

/**
 * One step for a fund: its next day if both books have one, and otherwise all that follows from having caught up and
 * from the time. Returns when the fund is next due, so a deadline is a row in the database and survives a restart.
 */
export async function followFund(tx: FundTransaction): Promise<number | null> {
  const { fund, nowMs } = tx;
  const rules = await loadRules(commonTables(tx), fund);
  const [row, books] = [await fundRow(tx, fund), await booksOf(tx, fund)];
  if (!rules) {
    await checkFund(tx, { row, books });
    await rankFund(tx);
    const nextNotice = await endNotices(tx);
    return Number.isFinite(nextNotice) ? nextNotice : null;
  }
  const view = { row, books, rules, rebuilding: await watchRebuiltBooks(tx) };
  return (await takeNextDay(tx, view)) ? nowMs : watchFund(tx, view);
}

/** Reconciles the next day, and publishes it if the rules allow. Returns whether there was one. */
async function takeNextDay(tx: FundTransaction, view: FundView): Promise<boolean> {
  const { row, books, rules, rebuilding } = view;
  const whole = SIDES.every((side) => books[side].digest === books[side].adopted);
  const current = whole && !rebuilding && (await reconcileNext(tx, rules));
  if (!current) return false;
  await reviewRepeats(tx, view, current);
  await reviewDoubtfulEvents(tx, view, current);
  await reviewDay(tx, view, current.report.date, current);
  // A long restatement takes many steps, and the fund must not be listed as agreed meanwhile.
  if (readsAsPublished(row.urgency)) await rankFund(tx);
  return true;
}

async function watchFund(tx: FundTransaction, view: FundView): Promise<number> {
  const { timeZone } = routineOf(view.rules.terms.latest);
  // Breaks age, acceptances expire and calendars run out at the fund's midnight.
  let dueMs = momentIn(timeZone, addDays(todayFor(view.rules, tx.nowMs), 1), '00:00');
  const run = async (stage: Stage) => {
    const next = await stage(tx, view);
    if (typeof next === 'number') dueMs = Math.min(dueMs, next);
  };
  const watches = (first: boolean) =>
    tx.duties.flatMap(({ watch, watchesFirst = false }) => (watch && watchesFirst === first ? watch : []));

  for (const watch of watches(true)) {
    await run(watch);
    if (dueMs === tx.nowMs) return dueMs;
  }
  for (const stage of [...ONCE_CAUGHT_UP, ...watches(false)]) await run(stage);
  return dueMs;
}
