import { bothSides, SIDES, type Side } from '../../../contracts/primitives';
import { unpackDay } from '../../../shared/ledger/packed-day';
import { unpack } from '../../../shared/store/packing';
import type { Rules } from '../../../shared/terms/rules';
import { decisionsOn, noteLapses } from '../approvals/pairings';
import { indexBreaks } from '../casework/break-index';
import { isHalfCorrected } from '../corrections/seen';
import type { Carry } from '../day/carry';
import { firstCarry } from '../day/first-carry';
import { reconcileDay } from '../day/reconcile-day';
import { noteDistributions } from '../distributions/stored';
import { withEvidence } from '../evidence/stored';
import { booksOf } from '../funds';
import { reconcilesPayments } from '../instructions/instruction';
import { followPayments } from '../instructions/payments';
import { withInstructions } from '../instructions/report';
import { withStoredLots } from '../lots/stored-lots';
import { marked } from '../lots/with-lots';
import type { Work } from '../reconciler';
import { noteOccasions } from '../register/register-days';
import { standingDays } from './book-days';
import { keepCarry, lastCarry } from './carries';
import { comparable } from './markets';
import { keepReport } from './reports';

/** Both books' first day on or after a date, if they have the same one and have valued it under today's terms. */
async function bothDays(work: Work, rules: Rules, operator: '>' | '>=', date: string) {
  const next = (side: Side) =>
    standingDays(work, work.fund, side).where('date', operator, date).orderBy('date').limit(1);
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

async function begin(work: Work, rules: Rules): Promise<Carry | undefined> {
  // One book may be taken on at a weekend, so the later take-on need not be a day of the other.
  const daysOf = (side: Side) => standingDays(work, work.fund, side).select('date');
  const first = await daysOf('manager')
    .where('date', 'in', daysOf('custodian'))
    .orderBy('date')
    .limit(1)
    .executeTakeFirst();
  const both = first && (await bothDays(work, rules, '>=', first.date));
  if (!both) return undefined;
  const carry = marked(firstCarry(both.days), undefined, both.days, rules);
  await keepCarry(work, carry);
  return carry;
}

/** Reconciles the fund's next day, if both books have closed it. */
export async function reconcileNext(work: Work, rules: Rules) {
  if (await isHalfCorrected(work)) return undefined;
  const last = await lastCarry(work, work.fund).selectAll().executeTakeFirst();
  const first = last ? undefined : await begin(work, rules);
  const after = last?.date ?? first?.date;
  const both = after && (await bothDays(work, rules, '>', after));
  const carry = both && (last ? await unpack<Carry>(last.body) : first);
  if (!both || !carry) return undefined;

  const days = await comparable(work, both.days, carry, rules);
  const { date } = days.manager;
  const decisions = await decisionsOn(work, work.fund, date);
  const weighed = await withEvidence(work, rules, carry, days, reconcileDay(carry, days, rules, decisions));
  const withLots = await withStoredLots(work, rules, carry, days, weighed);
  if (reconcilesPayments(rules)) await followPayments(work, (await booksOf(work, work.fund)).custodian);
  const reconciled = await withInstructions(work, rules, carry, days, withLots);
  await keepCarry(work, reconciled.carry);
  await noteLapses(work, decisions, reconciled.applied);
  await noteOccasions(work, rules, days);
  await indexBreaks(work, reconciled.report);
  const kept = await keepReport(work, reconciled, both.versions);
  await noteDistributions(work, rules, days, kept.version);
  return kept;
}
