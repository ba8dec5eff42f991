import { SIDES } from '../../../contracts/primitives';
import { routineOf } from '../../../contracts/terms/terms';
import { addDays } from '../../../shared/accounting/calendar/date';
import { dateIn, momentIn } from '../../../shared/base/zone';
import { loadRules } from '../../../shared/book/stored/rules';
import { commonTables } from '../../../shared/platform/store/retype';
import { endNotices } from '../core/alerts/conditions';
import { watchRebuiltBooks } from '../core/books/rebuilt-books';
import { expireAcceptances, settleBreaks } from '../core/breaks/break-index';
import type { FundTransaction } from '../core/context/reconciler';
import { sendCorrections } from '../core/corrections/booking';
import { watchRefusals } from '../core/corrections/refused';
import { watchDisputedDays } from '../core/publishing/disputed-days';
import { reviewDoubtfulEvents } from '../core/publishing/doubtful-events';
import { checkFund } from '../core/publishing/fund-conditions';
import { rankFund, readsAsPublished } from '../core/publishing/fund-state';
import { reviewDay } from '../core/publishing/review-day';
import { watchDays } from '../core/publishing/watch-days';
import { reviewRepeats, watchRepeats } from '../core/repeats/watch';
import { booksOf, fundRow } from '../core/storage/funds';
import { watchDistributions } from '../duties/distributions/watch';
import { watchDesk } from '../duties/instructions/watch';
import { watchLimits } from '../duties/limits/watch';
import { watchPeriods } from '../duties/periods/watch';
import { watchRegisters } from '../duties/register/watch-registers';
import { reconcileNext } from './reconcile-next';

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
  const whole = SIDES.every((side) => books[side].digest === books[side].adopted);
  const current = whole && !view.rebuilding && (await reconcileNext(tx, rules));
  if (current) {
    await reviewRepeats(tx, view, current);
    await reviewDoubtfulEvents(tx, view, current);
    await reviewDay(tx, view, current.report.date, current);
    // A long restatement takes many steps, and the fund must not be listed as agreed meanwhile.
    if (readsAsPublished(row.urgency)) await rankFund(tx);
    return nowMs;
  }

  const nextLimits = await watchLimits(tx, view);
  if (nextLimits === nowMs) return nowMs;

  const { timeZone } = routineOf(rules.terms.latest);
  const today = dateIn(timeZone, nowMs);
  const nextPayment = await watchDesk(tx, view);
  const nextDeadline = await watchDays(tx, view);
  const nextRegister = await watchRegisters(tx, view);
  await settleBreaks(tx, books);
  const nextStep = await sendCorrections(tx);
  const nextRefusal = await watchRefusals(tx);
  await expireAcceptances(tx, today);
  await checkFund(tx, view);
  await watchRepeats(tx, view);
  const nextNotice = Math.min(await watchDisputedDays(tx, view), await endNotices(tx));
  await rankFund(tx);
  await watchDistributions(tx, view);
  if (await watchPeriods(tx, view)) return nowMs;
  // Breaks age, acceptances expire and calendars run out at the fund's midnight.
  return Math.min(
    nextStep,
    nextRefusal,
    nextNotice,
    nextDeadline,
    nextLimits,
    nextRegister,
    nextPayment,
    momentIn(timeZone, addDays(today, 1), '00:00'),
  );
}
