import type { BookState } from '../../../../contracts/books/closed-day';
import type { Side } from '../../../../contracts/primitives';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { listedIn } from '../../../../shared/accounting/narrowing/narrow';
import { effectiveFrom } from '../../../../shared/accounting/terms/terms-history';
import { must } from '../../../../shared/base/collections';
import type { FundView } from '../../core/context/fund-view';
import type { FundTransaction } from '../../core/context/reconciler';
import { closedDay, closedState, standingDays, takeOnDate } from '../../core/storage/book-days';
import { isRestating } from '../../core/storage/funds';
import { withMarket } from '../../core/storage/markets';
import { updateBreaches } from './actions/update-breaches';
import { alertOnLimits } from './alerts';
import { checkDay, NO_CARRY } from './rules/check-day';
import type { BookDay } from './rules/evaluation/build-context';
import type { LimitInputs } from './rules/model/limit-context';
import { carryOn, lastChecked, saveCheck, servedCheck, tallyOf } from './storage/checks';
import { readLimitInputs } from './storage/limit-inputs';
import { withRelatedIssues } from './storage/related-issues';
import { signOffsIn } from './storage/sign-offs';
import { LIMIT_BODIES } from './storage/tables';

/** How long to wait for a manager's book that is restating. Without the wait, each day would be checked twice. */
const MANAGER_WAIT_MS = 30_000;

/**
 * A book's current close of `date`, with the state before it. Undefined if it was valued under other terms: the day is
 * checked again once the book has restated it.
 */
async function bookDay(
  tx: FundTransaction,
  { rules }: FundView,
  side: Side,
  date: string,
  inputs: LimitInputs,
): Promise<BookDay | undefined> {
  const day = await closedDay(tx, tx.fund, side, date);
  if (!day?.previousDate || day.termsDigest !== rules.terms.digestOn(date)) return undefined;
  const before = must(await closedState(tx, tx.fund, side, day.previousDate), 'the day before').state;
  // Finding a breach's cause compares the two closes, so each needs the market data of the other's holdings too.
  const widened = async (state: BookState, other: BookState, beside = other) =>
    withRelatedIssues(tx, await withMarket(tx, state, rules, listedIn(other)), inputs, beside.instruments);
  const previous = await widened(before, day.state);
  return { day: { ...day, state: await widened(day.state, before, previous) }, previous };
}

async function nextDate(tx: FundTransaction, { rules }: FundView): Promise<string | undefined> {
  const { fund } = tx;
  const first = rules.terms.versions.find(({ limits }) => limits?.length);
  const checked = first && ((await lastChecked(tx, fund)) ?? (await takeOnDate(tx, fund, 'custodian')));
  if (!first || !checked) return undefined;
  const days = standingDays(tx, fund, 'custodian').select('date').where('date', '>=', effectiveFrom(first));
  return (await days.where('date', '>=', addDays(checked, 1)).orderBy('date').limit(1).executeTakeFirst())?.date;
}

/**
 * Checks the custodian's next unchecked close. If there is none, updates the breaches and the alerts. It does not
 * depend on the manager's book or on the reconciliation. Returns when to be called again.
 */
export async function watchLimits(tx: FundTransaction, view: FundView): Promise<number> {
  const { db, fund, nowMs } = tx;
  const { books, rules } = view;
  const watch = await db.selectFrom('limit_watch').select('settled').where('fund', '=', fund).executeTakeFirst();
  if (!watch || books.custodian.digest !== books.custodian.adopted) return Infinity;

  const date = await nextDate(tx, view);
  if (date) {
    const waitUntilMs = books.manager.stamp + MANAGER_WAIT_MS;
    if (isRestating(books.manager) && books.manager.closed_through < date && nowMs < waitUntilMs) return waitUntilMs;
    const inputs = await readLimitInputs(tx, rules, date);
    const custodian = await bookDay(tx, view, 'custodian', date, inputs);
    if (!custodian) return Infinity;
    const manager = await bookDay(tx, view, 'manager', date, inputs);
    const before = (await carryOn(tx, fund, custodian.previous.date)) ?? NO_CARRY;
    const signed = await signOffsIn(tx, fund, custodian.previous.date, date);
    const { report, carry } = checkDay(before, { custodian, manager }, inputs, rules, signed);
    await saveCheck(tx, report, carry);
    return nowMs;
  }
  if (isRestating(books.custodian)) return Infinity;

  const last = await lastChecked(tx, fund);
  const latest = last ? await servedCheck(tx, fund, last) : undefined;
  await updateBreaches(tx, rules, watch.settled);
  const tally = latest ? LIMIT_BODIES.limit_watch.tally.write(tallyOf(latest)) : null;
  const state = { settled: last ?? '', date: last ?? null, tally };
  await db.updateTable('limit_watch').set(state).where('fund', '=', fund).execute();
  return alertOnLimits(tx, view, latest);
}
