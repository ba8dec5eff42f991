import type { ClassValue, ClosedDay } from '../../../../contracts/books/closed-day';
import type { Preview } from '../../../../contracts/casework/proposals';
import type { BookEvent } from '../../../../contracts/events/events';
import { type BothSides, bothSides, type Side } from '../../../../contracts/primitives';
import { Unbookable } from '../../../../shared/accounting/events/unbookable';
import { linksOf } from '../../../../shared/accounting/feed/corrections';
import { orNone } from '../../../../shared/accounting/market/market';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { must } from '../../../../shared/base/collections';
import { conflict } from '../../../../shared/base/domain-error';
import { quoted } from '../../../../shared/base/input-error';
import { assembleDay, beginDays } from '../../engine/assemble-day';
import { Amendments, closeAgain } from '../../engine/corrections/close-again';
import { CarriesInMemory } from '../../engine/earlier-days';
import type { Duty } from '../context/duty';
import type { Db } from '../context/reconciler';
import { dayChecksOf, loadDay } from '../days/load-day';
import { gradesAgainst, officialRecords, samePublished } from '../publishing/publish';
import { BODIES } from '../storage/bodies';
import { closedDay, standingDays } from '../storage/book-days';
import { lastCarry, storedCarries } from '../storage/carries';
import { dayWithMarket } from '../storage/markets';
import { currentReport } from '../storage/reports';

export interface Draft {
  fund: string;
  /** Where both books are sent one list, an event that it voids need be in only one of them. */
  parts: readonly { book: Side; events: readonly BookEvent[] }[];
  /** A day on or before that of every event that is voided, if the events' own dates are later. */
  from?: string;
  /** The breaks that the events are meant to end. */
  breaks: readonly string[];
}

type Days = BothSides<ClosedDay>;

const unavailable = (reason: string) => conflict('no-preview', reason);

/** With the whole market, as a correction can bring in any security. */
async function storedDay(db: Db, rules: Rules, fund: string, side: Side, date: string): Promise<ClosedDay> {
  const day = await closedDay(db, fund, side, date);
  if (!day) throw unavailable(`the ${side}'s book is restating ${date}; ask again in a moment`);
  return dayWithMarket(db, day, rules);
}

const storedDays = async (db: Db, rules: Rules, fund: string, date: string): Promise<Days> => ({
  manager: await storedDay(db, rules, fund, 'manager', date),
  custodian: await storedDay(db, rules, fund, 'custodian', date),
});

/** Runs the book and the reconciler again with some events added, and stores nothing. */
export async function previewCorrection(db: Db, duties: readonly Duty[], rules: Rules, draft: Draft): Promise<Preview> {
  const { fund, parts, from = '9999' } = draft;
  const events = parts.flatMap((part) => part.events);
  const earliest = must([from, ...events.map(({ date }) => date)].sort()[0], 'a date');
  const carries = db.db.selectFrom('carries').where('fund', '=', fund).orderBy('date');
  const base =
    (await lastCarry(db, fund, earliest).selectAll().executeTakeFirst()) ??
    (await carries.selectAll().limit(1).executeTakeFirst());
  if (!base) throw conflict('not-reconciled', `fund ${fund} has no reconciled day to preview a correction on`);
  if (events.some(({ type, date }) => type === 'fund.opened' && date !== base.date))
    throw unavailable(`only a take-on on ${base.date} can be previewed`);

  const amendments = new Map(parts.map((part) => [part.events, new Amendments(part.events)]));
  const amend = (side: Side, held: ClosedDay, before?: Record<'stored' | 'now', ClosedDay>): ClosedDay => {
    const amendment = amendments.get(parts.find(({ book }) => book === side)?.events ?? []);
    if (!amendment) return held;
    if (!before && held.previousDate) throw unavailable(`the books are reconciled only after ${held.date}`);
    const states = before && { stored: before.stored.state, now: before.now.state };
    return closeAgain(held, states, amendment.of(held), rules);
  };
  const amended = (held: Days, before?: Record<'stored' | 'now', Days>): Days =>
    bothSides((side) => amend(side, held[side], before && { stored: before.stored[side], now: before.now[side] }));
  const restates: NonNullable<Preview['restates']> = [];
  const noteRestatement = async ({ date, state }: ClosedDay) => {
    const grades = await restatementOf(db, fund, date, state.classes);
    if (grades) restates.push({ date, grades });
  };

  const days: Preview['days'] = [];
  let date = base.date;
  try {
    let stored = await storedDays(db, rules, fund, date);
    const reopens = earliest <= date;
    let now = reopens ? amended(stored) : stored;
    let carry = reopens ? beginDays(now, rules, dayChecksOf(duties)) : await BODIES.carries.body.read(base.body);
    const earlier = new CarriesInMemory(storedCarries(db, fund));
    for ({ date } of await carries.select('date').where('date', '>', base.date).execute()) {
      const held = await storedDays(db, rules, fund, date);
      [stored, now] = [held, amended(held, { stored, now })];
      earlier.add(carry);
      const next = assembleDay(await loadDay(db, duties, { carry, days: now, rules }, earlier));
      carry = next.carry;
      const { outcome, breaks, bridge, classes } = next.report;
      const before = (await currentReport(db, fund, date))?.report.classes ?? [];
      const remains = breaks.some(({ id }) => draft.breaks.includes(id)) || undefined;
      days.push({ date, outcome, openBreaks: breaks.length, difference: bridge.difference, before, classes, remains });
      await noteRestatement(now.manager);
    }
    // A day that was released without the custodian's book has no report, and is restated all the same.
    let last = { stored: stored.manager, now: now.manager };
    for ({ date } of await standingDays(db, fund, 'manager')
      .select('date')
      .where('date', '>', date)
      .orderBy('date')
      .execute()) {
      const held = await storedDay(db, rules, fund, 'manager', date);
      last = { stored: held, now: amend('manager', held, last) };
      await noteRestatement(last.now);
    }
  } catch (error) {
    if (!(error instanceof Unbookable)) throw error;
    return {
      days,
      restates: orNone(restates),
      waits: { code: error.waitsFor, date, reason: `${date} could not be valued: ${error.message}` },
    };
  }
  const reported = db.db.selectFrom('reports').select('date').where('fund', '=', fund).orderBy('date', 'desc');
  const lastReported = (await reported.limit(1).executeTakeFirst())?.date ?? date;
  for (const [list, { unmet }] of amendments) {
    // What is dated after every day that was ever reported is in none of them.
    const ahead = new Set(
      list
        .filter((event) => event.date > lastReported)
        .flatMap(linksOf)
        .map(({ target }) => target),
    );
    const missing = [...unmet].find((id) => !ahead.has(id));
    if (missing === undefined) continue;
    const [{ book } = { book: '' }, also] = parts.filter((part) => part.events === list);
    const whose = also ? 'the books have' : `the ${book}'s book has`;
    throw unavailable(`${whose} booked no event ${quoted(missing)} on the reconciled days after ${base.date}`);
  }
  return { days, restates: orNone(restates) };
}

/** The grades of the restatement that these figures would make, if the day is published and they are not its own. */
async function restatementOf(db: Db, fund: string, date: string, classes: readonly ClassValue[]) {
  const { publication, restatements = [] } = (await officialRecords(db, fund, date)) ?? {};
  if (!publication || samePublished(classes, (restatements.at(-1) ?? publication).classes)) return undefined;
  return gradesAgainst(publication.classes, classes);
}
