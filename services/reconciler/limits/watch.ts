import type { BookState } from '../../../contracts/closed-day';
import type { Side } from '../../../contracts/primitives';
import { addDays } from '../../../shared/calendar/date';
import { must } from '../../../shared/collections/collections';
import { listedIn } from '../../../shared/market/narrow';
import { effectiveFrom } from '../../../shared/terms/terms-history';
import { closedDay, closedState, standingDays, takeOnDate } from '../following/book-days';
import { withMarket } from '../following/markets';
import { isRestating } from '../funds';
import type { FundView } from '../publishing/review-day';
import type { Work } from '../reconciler';
import { settleBreaches } from './breaches';
import { checkDay, NO_CARRY } from './check-day';
import { alertOnLimits } from './conditions';
import { withKin } from './kin';
import type { Surroundings } from './scene';
import type { BookDay } from './scene-of';
import { signOffsIn } from './sign-offs';
import { carryOn, keepCheck, lastChecked, servedCheck, tallyOf } from './stored';
import { surroundingsOn } from './surroundings';

/** How long a manager's book that is busy closing days is waited for, to save checking each of them twice. */
const PATIENCE_MS = 30_000;

/** A book's close that stands, if it was valued under today's terms. Adopting another has it checked again. */
async function bookDay(
  work: Work,
  { rules }: FundView,
  side: Side,
  date: string,
  around: Surroundings,
): Promise<BookDay | undefined> {
  const day = await closedDay(work, work.fund, side, date);
  if (!day?.previousDate || day.termsDigest !== rules.terms.digestOn(date)) return undefined;
  const before = must(await closedState(work, work.fund, side, day.previousDate), 'the day before').state;
  // A breach's cause is found by judging each close with the other's holdings.
  const widened = async (state: BookState, other: BookState, beside = other) =>
    withKin(work, await withMarket(work, state, rules, listedIn(other)), around, beside.instruments);
  const previous = await widened(before, day.state);
  return { day: { ...day, state: await widened(day.state, before, previous) }, previous };
}

async function nextDate(work: Work, { rules }: FundView): Promise<string | undefined> {
  const { fund } = work;
  const first = rules.terms.versions.find(({ limits }) => limits?.length);
  const checked = first && ((await lastChecked(work, fund)) ?? (await takeOnDate(work, fund, 'custodian')));
  if (!first || !checked) return undefined;
  const days = standingDays(work, fund, 'custodian').select('date').where('date', '>=', effectiveFrom(first));
  return (await days.where('date', '>=', addDays(checked, 1)).orderBy('date').limit(1).executeTakeFirst())?.date;
}

/**
 * One step of the custodian's watch: its next close, or else all that follows from having caught up. It needs nothing
 * of the manager's book, and nothing of the reconciliation. Returns when it is next due.
 */
export async function watchLimits(work: Work, view: FundView): Promise<number> {
  const { db, fund, nowMs } = work;
  const { books, rules } = view;
  const watch = await db.selectFrom('limit_watch').select('settled').where('fund', '=', fund).executeTakeFirst();
  if (!watch || books.custodian.digest !== books.custodian.adopted) return Infinity;

  const date = await nextDate(work, view);
  if (date) {
    const patienceMs = books.manager.stamp + PATIENCE_MS;
    if (isRestating(books.manager) && books.manager.closed_through < date && nowMs < patienceMs) return patienceMs;
    const around = await surroundingsOn(work, rules, date);
    const custodian = await bookDay(work, view, 'custodian', date, around);
    if (!custodian) return Infinity;
    const manager = await bookDay(work, view, 'manager', date, around);
    const before = (await carryOn(work, fund, custodian.previous.date)) ?? NO_CARRY;
    const signed = await signOffsIn(work, fund, custodian.previous.date, date);
    const { report, carry } = checkDay(before, { custodian, manager }, around, rules, signed);
    await keepCheck(work, report, carry);
    return nowMs;
  }
  if (isRestating(books.custodian)) return Infinity;

  const last = await lastChecked(work, fund);
  const latest = last ? await servedCheck(work, fund, last) : undefined;
  await settleBreaches(work, rules, watch.settled);
  const state = { settled: last ?? '', date: last ?? null, tally: latest ? JSON.stringify(tallyOf(latest)) : null };
  await db.updateTable('limit_watch').set(state).where('fund', '=', fund).execute();
  return alertOnLimits(work, view, latest);
}
