import type { ClosedDay, Waiting } from '../../../contracts/books/closed-day';
import { DEFAULT_TIME_ZONE, routineOf } from '../../../contracts/terms/terms';
import { missingBefore } from '../../accounting/feed/missing-days';
import { type Step, waitForClosing } from '../../accounting/feed/next-day';
import { nextNarrowDay } from '../../accounting/narrowing/narrow';
import type { Rules } from '../../accounting/terms/rules';
import { dateIn, momentIn } from '../../base/zone';
import { commonTables } from '../../platform/store/retype';
import { sendDay, sendToReconciler } from '../outgoing/to-reconciler';
import type { Book, BookTx } from '../storage/book';
import { fundRow } from '../storage/funds';
import { storedFeed } from '../storage/stored-events';
import { MARKET, waitingColumn } from '../storage/tables';
import { serialiseDay, unpackDay, unpackState } from '../stored/packed-day';
import { loadRules } from '../stored/rules';
import { reportDatedAhead } from './dated-ahead';
import { keepMarkets } from './markets';

/** The day that the next one is built on. Its date and digest are empty before take-on. */
interface Base {
  date: string;
  digest: string;
  state?: Buffer;
}

const standingDays = ({ db }: BookTx, fund: string) =>
  db.selectFrom('days').where('fund', '=', fund).where('stands', '=', 1);

async function lastValidDay(tx: BookTx, fund: string): Promise<Base> {
  const { valid_through } = await fundRow(tx, fund);
  const query = standingDays(tx, fund).select(['date', 'digest', 'state']).where('date', '<=', valid_through);
  return (await query.orderBy('date', 'desc').limit(1).executeTakeFirst()) ?? { date: '', digest: '' };
}

/** Closes, or closes again, the fund's next day. Returns when to try again, or null if that takes an event. */
export async function closeNextDay(tx: BookTx, book: Book, fund: string): Promise<number | null> {
  const rules = await loadRules(commonTables(tx), fund);
  const timeZone = rules ? routineOf(rules.terms.latest).timeZone : DEFAULT_TIME_ZONE;
  const dates: (string | undefined)[] = [];
  if (fund !== MARKET) {
    const base = await lastValidDay(tx, fund);
    const { day, waiting } = await nextStep(tx, book, fund, base, rules);
    if (day) {
      await keepDay(tx, book, day, base);
      return book.now();
    }
    await waitFor(tx, book, fund, waiting, base);
    if (waiting.code === 'date') dates.push(waiting.date);
  }
  dates.push(await reportDatedAhead(tx, book, fund, timeZone));
  const [next] = dates.sort();
  return next ? momentIn(timeZone, next, '00:00') : null;
}

async function nextStep(tx: BookTx, book: Book, fund: string, base: Base, rules: Rules | undefined): Promise<Step> {
  if (!rules) {
    // If all events were sent under a mistyped fund code and then cancelled, there is no real fund to ask terms for.
    if (await isAllVoid(tx, fund))
      return { waiting: { code: 'take-on', reason: 'every event of the fund is cancelled' } };
    const reason = `the fund has no terms yet. Its events are kept; set them with PUT /v1/funds/${fund}/terms`;
    return { waiting: { code: 'terms', reason } };
  }
  const state = base.state && (await unpackState(base.state));
  const step = await nextNarrowDay(storedFeed(tx, fund), await keepMarkets(tx, book), state, rules);
  const today = dateIn(routineOf(rules.terms.latest).timeZone, book.now());
  if (!step.day || step.day.date <= today) return step;
  // A table that is dated ahead is reported as such. The book's real wait is for the day that it would pass over.
  const missing = missingBefore(step.day);
  if (missing && missing.first <= today) return waitForClosing(missing.first);
  const { date } = step.day;
  const reason = state
    ? `the feed has closed ${date}, which has not come yet`
    : `the take-on is dated ${date}, which has not come yet; if that is wrong, replace it`;
  return { waiting: { code: 'date', date, reason } };
}

async function isAllVoid(tx: BookTx, fund: string): Promise<boolean> {
  const links = await tx.db
    .selectFrom('links')
    .select(['id', 'kind', 'target', 'target_date'])
    .where('fund', '=', fund)
    .execute();
  const gone = links.flatMap(({ id, kind, target, target_date }) =>
    [kind === 'cancels' ? id : [], target_date ? target : []].flat(),
  );
  return links.length > 0 && new Set(gone).size === (await fundRow(tx, fund)).seq;
}

async function keepDay(tx: BookTx, book: Book, day: ClosedDay, base: Base): Promise<void> {
  const { fund, date } = day;
  const fresh = serialiseDay(day, base.digest);
  const ofDay = tx.db.selectFrom('days').selectAll().where('fund', '=', fund).where('date', '=', date);
  const latest = await ofDay.orderBy('version', 'desc').limit(1).executeTakeFirst();
  // A day that was stored in an earlier form keeps that form, and its digest, for as long as it says the same.
  const unchanged =
    latest?.previous_digest === base.digest &&
    (latest.digest === fresh.digest || serialiseDay(await unpackDay(latest), base.digest).digest === fresh.digest);
  const progress = tx.db.updateTable('funds').set({ valid_through: date }).where('fund', '=', fund);
  if (unchanged && latest.stands) return void (await progress.execute());

  await withdrawAfter(tx, fund, base.date);
  const row = unchanged
    ? { ...latest, stands: 1 }
    : {
        fund,
        date,
        version: (latest?.version ?? 0) + 1,
        stands: 1,
        digest: fresh.digest,
        previous_digest: base.digest,
        market: day.state.market ?? null,
        method: day.method,
        net_assets: day.state.netAssets,
        closed_at: book.now(),
        ...(await fresh.pack()),
      };
  await tx.db
    .insertInto('days')
    .values(row)
    .onConflict((conflict) => conflict.columns(['fund', 'date', 'version']).doUpdateSet({ stands: 1 }))
    .execute();
  await progress.set({ waiting: null }).execute();
  await sendDay(tx, book, row);
}

/**
 * Records why a fund cannot close its next day, and sends that to the reconciler. Reopened days are withdrawn
 * meanwhile.
 */
export async function waitFor(tx: BookTx, book: Book, fund: string, waiting: Waiting, from?: Base): Promise<void> {
  const { date, digest } = from ?? (await lastValidDay(tx, fund));
  const withdrawn = await withdrawAfter(tx, fund, date);
  const text = waitingColumn.write(waiting);
  const { waiting: lastSent, seq: events } = await fundRow(tx, fund);
  if (!withdrawn && lastSent === text) return;
  await tx.db.updateTable('funds').set({ waiting: text }).where('fund', '=', fund).execute();
  await sendToReconciler(tx, book, { type: 'book.status', fund, digest, waiting, events });
}

async function withdrawAfter({ db }: BookTx, fund: string, date: string): Promise<boolean> {
  const later = db.updateTable('days').set({ stands: 0 }).where('fund', '=', fund).where('date', '>', date);
  return (await later.where('stands', '=', 1).executeTakeFirst()).numUpdatedRows > 0n;
}
