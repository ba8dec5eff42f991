import { SIDES } from '../../../contracts/primitives';
import { routineOf } from '../../../contracts/terms';
import { addDays } from '../../../shared/calendar/date';
import { dateIn, momentIn } from '../../../shared/calendar/zone';
import { common } from '../../../shared/service/service';
import { loadRules } from '../../../shared/service/settings';
import { endNotices } from '../alerts/conditions';
import { watchDisputedDays } from '../alerts/disputed-days';
import { reviewDoubtfulEvents } from '../alerts/doubtful-events';
import { checkFund } from '../alerts/fund-conditions';
import { expireAcceptances, settleBreaks } from '../casework/break-index';
import { sendCorrections } from '../corrections/booking';
import { watchRefusals } from '../corrections/refused';
import { watchDistributions } from '../distributions/watch';
import { booksOf, fundRow } from '../funds';
import { watchDesk } from '../instructions/watch';
import { watchLimits } from '../limits/watch';
import { watchPeriods } from '../periods/watch';
import { rankFund, readsAsPublished } from '../publishing/fund-state';
import { reviewDay } from '../publishing/review-day';
import { watchDays } from '../publishing/watch-days';
import type { Work } from '../reconciler';
import { watchRegisters } from '../register/watch-registers';
import { reviewRepeats, watchRepeats } from '../repeats/watch';
import { watchRebuiltBooks } from './rebuilt-books';
import { reconcileNext } from './reconcile-next';

/**
 * One step for a fund: its next day if both books have one, and otherwise all that follows from having caught up and
 * from the time. Returns when the fund is next due, so a deadline is a row in the database and survives a restart.
 */
export async function followFund(work: Work): Promise<number | null> {
  const { fund, nowMs } = work;
  const rules = await loadRules(common(work), fund);
  const [row, books] = [await fundRow(work, fund), await booksOf(work, fund)];
  if (!rules) {
    await checkFund(work, { row, books });
    await rankFund(work);
    const nextNotice = await endNotices(work);
    return Number.isFinite(nextNotice) ? nextNotice : null;
  }

  const view = { row, books, rules, rebuilding: await watchRebuiltBooks(work) };
  const whole = SIDES.every((side) => books[side].digest === books[side].adopted);
  const current = whole && !view.rebuilding && (await reconcileNext(work, rules));
  if (current) {
    await reviewRepeats(work, view, current);
    await reviewDoubtfulEvents(work, view, current);
    await reviewDay(work, view, current.report.date, current);
    // A long restatement takes many steps, and the fund must not be listed as agreed meanwhile.
    if (readsAsPublished(row.urgency)) await rankFund(work);
    return nowMs;
  }

  const nextLimits = await watchLimits(work, view);
  if (nextLimits === nowMs) return nowMs;

  const { timeZone } = routineOf(rules.terms.latest);
  const today = dateIn(timeZone, nowMs);
  const nextPayment = await watchDesk(work, view);
  const nextDeadline = await watchDays(work, view);
  const nextRegister = await watchRegisters(work, view);
  await settleBreaks(work, books);
  const nextStep = await sendCorrections(work);
  const nextRefusal = await watchRefusals(work);
  await expireAcceptances(work, today);
  await checkFund(work, view);
  await watchRepeats(work, view);
  const nextNotice = Math.min(await watchDisputedDays(work, view), await endNotices(work));
  await rankFund(work);
  await watchDistributions(work, view);
  if (await watchPeriods(work, view)) return nowMs;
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
