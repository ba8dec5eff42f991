import type { Preview } from '../../../contracts/casework';
import type { ClosedDay } from '../../../contracts/closed-day';
import type { BookEvent } from '../../../contracts/events';
import { type BothSides, bothSides, type Side } from '../../../contracts/primitives';
import { must } from '../../../shared/collections/collections';
import { linksOf } from '../../../shared/feed/corrections';
import { conflict } from '../../../shared/http/problem';
import { quoted } from '../../../shared/input/input-error';
import { Unbookable } from '../../../shared/ledger/unbookable';
import { unpack } from '../../../shared/store/packing';
import type { Rules } from '../../../shared/terms/rules';
import { decisionsOn } from '../approvals/pairings';
import type { Carry } from '../day/carry';
import { firstCarry } from '../day/first-carry';
import { reconcileDay } from '../day/reconcile-day';
import { withEvidence } from '../evidence/stored';
import { closedDay } from '../following/book-days';
import { lastCarry } from '../following/carries';
import { dayWithMarket } from '../following/markets';
import { currentReport } from '../following/reports';
import { withInstructions } from '../instructions/report';
import type { Db } from '../reconciler';
import { closeAgain } from './close-again';

export interface Draft {
  fund: string;
  book: Side | 'both';
  events: readonly BookEvent[];
  /** A day on or before that of every event that is voided, if the events' own dates are later. */
  from?: string;
  /** The break that the events are meant to end. */
  break?: string;
}

type Days = BothSides<ClosedDay>;

const unavailable = (reason: string) => conflict('no-preview', reason);

/** With the whole market, as a correction can bring in any security. */
async function storedDays(db: Db, rules: Rules, fund: string, date: string): Promise<Days> {
  const load = async (side: Side) => {
    const day = await closedDay(db, fund, side, date);
    if (!day) throw unavailable(`the ${side}'s book is restating ${date}; ask again in a moment`);
    return dayWithMarket(db, day, rules);
  };
  return { manager: await load('manager'), custodian: await load('custodian') };
}

/** Runs the book and the reconciler again with some events added, and stores nothing. */
export async function previewCorrection(db: Db, rules: Rules, draft: Draft): Promise<Preview> {
  const { fund, book, events, from = '9999' } = draft;
  const earliest = must([from, ...events.map(({ date }) => date)].sort()[0], 'a date');
  const carries = db.db.selectFrom('carries').where('fund', '=', fund).orderBy('date');
  const base =
    (await lastCarry(db, fund, earliest).selectAll().executeTakeFirst()) ??
    (await carries.selectAll().limit(1).executeTakeFirst());
  if (!base) throw conflict('not-reconciled', `fund ${fund} has no reconciled day to preview a correction on`);
  if (events.some(({ type, date }) => type === 'fund.opened' && date !== base.date))
    throw unavailable(`only a take-on on ${base.date} can be previewed`);

  const targets = new Set(events.flatMap(linksOf).map(({ target }) => target));
  const unmet = new Set(targets);
  const voids = (id: string) => unmet.delete(id) || targets.has(id);
  const amended = (held: Days, before?: Record<'stored' | 'now', Days>): Days =>
    bothSides((side) => {
      if (book !== 'both' && side !== book) return held[side];
      const { date, previousDate = '' } = held[side];
      if (!before && previousDate) throw unavailable(`the books are reconciled only after ${date}`);
      const added = events.filter((event) => previousDate < event.date && event.date <= date);
      const states = before && { stored: before.stored[side].state, now: before.now[side].state };
      return closeAgain(held[side], states, { added, voids }, rules);
    });

  const days: Preview['days'] = [];
  let date = base.date;
  try {
    let stored = await storedDays(db, rules, fund, date);
    const reopens = earliest <= date;
    let now = reopens ? amended(stored) : stored;
    let carry = reopens ? firstCarry(now) : await unpack<Carry>(base.body);
    for ({ date } of await carries.select('date').where('date', '>', base.date).execute()) {
      const held = await storedDays(db, rules, fund, date);
      [stored, now] = [held, amended(held, { stored, now })];
      const reconciled = reconcileDay(carry, now, rules, await decisionsOn(db, fund, date));
      const next = await withInstructions(db, rules, carry, now, await withEvidence(db, rules, carry, now, reconciled));
      carry = next.carry;
      const { outcome, breaks, bridge, classes } = next.report;
      const before = (await currentReport(db, fund, date))?.report.classes ?? [];
      const remains = breaks.some(({ id }) => id === draft.break) || undefined;
      days.push({ date, outcome, openBreaks: breaks.length, difference: bridge.difference, before, classes, remains });
    }
  } catch (error) {
    if (!(error instanceof Unbookable)) throw error;
    return { days, waits: { code: error.waitsFor, date, reason: `${date} could not be valued: ${error.message}` } };
  }
  const [missing] = unmet;
  if (missing === undefined) return { days };
  const whose = book === 'both' ? 'the books have' : `the ${book}'s book has`;
  throw unavailable(`${whose} booked no event ${quoted(missing)} on the reconciled days after ${base.date}`);
}
