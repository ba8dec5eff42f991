import { bothSides, SIDES, type Side } from '../../../contracts/primitives';
import type { Rules } from '../../../shared/accounting/terms/rules';
import { must } from '../../../shared/base/collections';
import { unpackDay } from '../../../shared/book/stored/packed-day';
import { indexBreaks } from '../core/breaks/break-index';
import { noteLapses } from '../core/breaks/pairings';
import type { FundTransaction } from '../core/context/reconciler';
import { isHalfCorrected } from '../core/corrections/event-counts';
import { dayChecksOf, loadDay } from '../core/days/load-day';
import { addMissingDays } from '../core/publishing/watch-days';
import { BODIES } from '../core/storage/bodies';
import { closedDayBy, standingDays, takeOnDate } from '../core/storage/book-days';
import { keepCarry, lastCarry } from '../core/storage/carries';
import { comparable } from '../core/storage/markets';
import { keepReport } from '../core/storage/reports';
import { assembleDay, beginDays, isReportedAtOnce, unreportedDates } from '../engine/assemble-day';
import type { Carry } from '../engine/day/context/carry';
import type { Days } from '../engine/day/context/day-context';
import { canFollow } from '../engine/reconcile-day';

/** The first day after a date that both books have, if they have valued it under today's terms. */
async function bothDays(tx: FundTransaction, rules: Rules, after: string) {
  const later = (side: Side) => standingDays(tx, tx.fund, side).where('date', '>', after);
  const common = later('manager').select('date').where('date', 'in', later('custodian').select('date'));
  const { date } = (await common.orderBy('date').limit(1).executeTakeFirst()) ?? {};
  if (!date) return undefined;
  const load = async (side: Side) => {
    const row = await later(side).selectAll().where('date', '=', date).executeTakeFirstOrThrow();
    return { version: row.version, day: await unpackDay(row) };
  };
  const loaded = { manager: await load('manager'), custodian: await load('custodian') };
  // New terms reach the books at different moments. Comparing in between would show breaks that are not there.
  if (SIDES.some((side) => loaded[side].day.termsDigest !== rules.terms.digestOn(date))) return undefined;
  return { days: bothSides((side) => loaded[side].day), versions: bothSides((side) => loaded[side].version) };
}

/** Each book as it stood when the later of them was taken on. */
async function atLaterTakeOn(tx: FundTransaction): Promise<Days> {
  const takeOns = [await takeOnDate(tx, tx.fund, 'manager'), await takeOnDate(tx, tx.fund, 'custodian')];
  const dayOf = async (side: Side) => must(await closedDayBy(tx, tx.fund, side, takeOns.sort()[1] ?? ''), 'a day');
  return { manager: await dayOf('manager'), custodian: await dayOf('custodian') };
}

async function begin(tx: FundTransaction, rules: Rules): Promise<Carry | undefined> {
  // One book may be taken on at a weekend, or on a day that the other lacks.
  const first = (await bothDays(tx, rules, ''))?.days;
  if (!first) return undefined;
  const carry = beginDays(isReportedAtOnce(first) ? await atLaterTakeOn(tx) : first, rules, dayChecksOf(tx.duties));
  await keepCarry(tx, carry);
  return carry;
}

/** Reconciles the fund's next day, which is the next that both books have closed. */
export async function reconcileNext(tx: FundTransaction, rules: Rules) {
  if (await isHalfCorrected(tx)) return undefined;
  const last = await lastCarry(tx, tx.fund).selectAll().executeTakeFirst();
  const first = last ? undefined : await begin(tx, rules);
  const after = last?.date ?? first?.date;
  const both = after && (await bothDays(tx, rules, after));
  const carry = both && (last ? await BODIES.carries.body.read(last.body) : first);
  if (!both || !carry) return undefined;
  // A new calendar reaches the books at different moments, and until then they value different days.
  if (!canFollow(carry.date, both.days)) return undefined;

  const books = { carry, days: await comparable(tx, both.days, carry, rules), rules };
  for (const duty of tx.duties) await duty.beforeDay?.(tx, rules);
  const inputs = await loadDay(tx, tx.duties, books);
  const reconciled = assembleDay(inputs);
  await keepCarry(tx, reconciled.carry);
  await addMissingDays(tx, rules, unreportedDates(books));
  await noteLapses(tx, inputs.decisions, reconciled.applied);
  await indexBreaks(tx, reconciled.report);
  const kept = await keepReport(tx, reconciled, both.versions);
  for (const duty of tx.duties) await duty.afterDay?.(tx, { ...books, reportVersion: kept.version });
  return kept;
}
