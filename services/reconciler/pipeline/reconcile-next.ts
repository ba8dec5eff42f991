import { bothSides, SIDES, type Side } from '../../../contracts/primitives';
import type { Rules } from '../../../shared/accounting/terms/rules';
import { unpackDay } from '../../../shared/book/stored/packed-day';
import { indexBreaks } from '../core/breaks/break-index';
import { noteLapses } from '../core/breaks/pairings';
import type { FundTransaction } from '../core/context/reconciler';
import { isHalfCorrected } from '../core/corrections/event-counts';
import { dayChecksOf, loadDay } from '../core/days/load-day';
import { BODIES } from '../core/storage/bodies';
import { standingDays } from '../core/storage/book-days';
import { keepCarry, lastCarry } from '../core/storage/carries';
import { comparable } from '../core/storage/markets';
import { keepReport } from '../core/storage/reports';
import { assembleDay, beginDays } from '../engine/assemble-day';
import type { Carry } from '../engine/day/context/carry';

/** Both books' first day on or after a date, if they have the same one and have valued it under today's terms. */
async function bothDays(tx: FundTransaction, rules: Rules, operator: '>' | '>=', date: string) {
  const next = (side: Side) => standingDays(tx, tx.fund, side).where('date', operator, date).orderBy('date').limit(1);
  const [ours, theirs] = [
    await next('manager').select('date').executeTakeFirst(),
    await next('custodian').select('date').executeTakeFirst(),
  ];
  if (!ours || ours.date !== theirs?.date) return undefined;
  const load = async (side: Side) => {
    const row = await next(side).selectAll().executeTakeFirstOrThrow();
    return { version: row.version, day: await unpackDay(row) };
  };
  const loaded = { manager: await load('manager'), custodian: await load('custodian') };
  // New terms reach the books at different moments. Comparing in between would show breaks that are not there.
  if (SIDES.some((side) => loaded[side].day.termsDigest !== rules.terms.digestOn(ours.date))) return undefined;
  return { days: bothSides((side) => loaded[side].day), versions: bothSides((side) => loaded[side].version) };
}

async function begin(tx: FundTransaction, rules: Rules): Promise<Carry | undefined> {
  // One book may be taken on at a weekend, so the later take-on need not be a day of the other.
  const daysOf = (side: Side) => standingDays(tx, tx.fund, side).select('date');
  const first = await daysOf('manager')
    .where('date', 'in', daysOf('custodian'))
    .orderBy('date')
    .limit(1)
    .executeTakeFirst();
  const both = first && (await bothDays(tx, rules, '>=', first.date));
  if (!both) return undefined;
  const carry = beginDays(both.days, rules, dayChecksOf(tx.duties));
  await keepCarry(tx, carry);
  return carry;
}

/** Reconciles the fund's next day, if both books have closed it. */
export async function reconcileNext(tx: FundTransaction, rules: Rules) {
  if (await isHalfCorrected(tx)) return undefined;
  const last = await lastCarry(tx, tx.fund).selectAll().executeTakeFirst();
  const first = last ? undefined : await begin(tx, rules);
  const after = last?.date ?? first?.date;
  const both = after && (await bothDays(tx, rules, '>', after));
  const carry = both && (last ? await BODIES.carries.body.read(last.body) : first);
  if (!both || !carry) return undefined;

  const books = { carry, days: await comparable(tx, both.days, carry, rules), rules };
  for (const duty of tx.duties) await duty.beforeDay?.(tx, rules);
  const inputs = await loadDay(tx, tx.duties, books);
  const reconciled = assembleDay(inputs);
  await keepCarry(tx, reconciled.carry);
  await noteLapses(tx, inputs.decisions, reconciled.applied);
  await indexBreaks(tx, reconciled.report);
  const kept = await keepReport(tx, reconciled, both.versions);
  for (const duty of tx.duties) await duty.afterDay?.(tx, { ...books, reportVersion: kept.version });
  return kept;
}
