import type { ClassValue, ClosedDay } from '../../../../contracts/books/closed-day';
import type { Preview } from '../../../../contracts/casework/proposals';
import { hasRole } from '../../../../contracts/events/event-roles';
import type { BookEvent } from '../../../../contracts/events/events';
import { type BothSides, bothSides, SIDES, type Side } from '../../../../contracts/primitives';
import { Unbookable } from '../../../../shared/accounting/events/unbookable';
import { linksOf } from '../../../../shared/accounting/feed/corrections';
import { missingBefore } from '../../../../shared/accounting/feed/missing-days';
import { orNone } from '../../../../shared/accounting/market/market';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { must, sortedUnion } from '../../../../shared/base/collections';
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
import { closedDayBy, standingDays } from '../storage/book-days';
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
const restating = (side: Side, date: string) =>
  unavailable(`the ${side}'s book is restating ${date}; ask again in a moment`);

const datesOf = async (query: { execute(): Promise<{ date: string }[]> }): Promise<string[]> =>
  (await query.execute()).map(({ date }) => date);

/** A book's day on a date, or its last before. It has the whole market, as a correction can bring in any security. */
async function storedDay(db: Db, rules: Rules, fund: string, side: Side, date: string): Promise<ClosedDay> {
  const day = await closedDayBy(db, fund, side, date);
  if (!day) throw restating(side, date);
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
    const own = amendment.of(held);
    const { first, last = '' } = missingBefore(held) ?? {};
    if (own.added.some((event) => event.date <= last && (hasRole(event, 'record') || hasRole(event, 'closing'))))
      throw unavailable(`the ${side}'s book has no valuation table for ${first}, and would wait for that day`);
    return closeAgain(held, states, own, rules);
  };
  const restates: NonNullable<Preview['restates']> = [];
  const noteRestatement = async ({ date, state }: ClosedDay) => {
    const grades = await restatementOf(db, fund, date, state.classes);
    if (grades) restates.push({ date, grades });
  };

  const days: Preview['days'] = [];
  let date = base.date;
  try {
    const start = await storedDays(db, rules, fund, date);
    const reopens = earliest <= date;
    const last = bothSides((side) => ({ stored: start[side], now: reopens ? amend(side, start[side]) : start[side] }));
    const now = () => bothSides((side) => last[side].now);
    let carry = reopens ? beginDays(now(), rules, dayChecksOf(duties)) : await BODIES.carries.body.read(base.body);
    const earlier = new CarriesInMemory(storedCarries(db, fund));
    const reconciled = new Set(await datesOf(carries.select('date').where('date', '>', base.date)));
    const closedBy = (side: Side) => datesOf(standingDays(db, fund, side).select('date').where('date', '>', base.date));
    const closed = {
      manager: await closedBy('manager'),
      // Its days after the last report bear on nothing that is shown.
      custodian: (await closedBy('custodian')).filter((day) => day <= ([...reconciled].at(-1) ?? '')),
    };
    for (date of sortedUnion(closed.manager, closed.custodian)) {
      for (const side of SIDES.filter((each) => closed[each].includes(date))) {
        const held = await storedDay(db, rules, fund, side, date);
        last[side] = { stored: held, now: amend(side, held, last[side]) };
      }
      // A day that was released without the custodian's book has no report, and is restated all the same.
      if (last.manager.now.date === date) await noteRestatement(last.manager.now);
      if (!reconciled.has(date)) continue;
      const behind = SIDES.find((side) => last[side].now.date !== date);
      if (behind) throw restating(behind, date);
      earlier.add(carry);
      const next = assembleDay(await loadDay(db, duties, { carry, days: now(), rules }, earlier));
      carry = next.carry;
      const { outcome, breaks, bridge, classes } = next.report;
      const before = (await currentReport(db, fund, date))?.report.classes ?? [];
      const remains = breaks.some(({ id }) => draft.breaks.includes(id)) || undefined;
      days.push({ date, outcome, openBreaks: breaks.length, difference: bridge.difference, before, classes, remains });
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
