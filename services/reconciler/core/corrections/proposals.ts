import type { ClosedDay } from '../../../../contracts/books/closed-day';
import type { BookEvent, FundOpened } from '../../../../contracts/events/events';
import { otherSide, type Side } from '../../../../contracts/primitives';
import type { Break } from '../../../../contracts/reports/report';
import { CORRECTION_PREFIX } from '../../../../shared/accounting/feed/over-count';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { must } from '../../../../shared/base/collections';
import { canonicalJson, sha256 } from '../../../../shared/base/digest';
import { quoted } from '../../../../shared/base/input-error';
import { dayAsEvents } from '../../engine/corrections/as-events';
import {
  type Corrector,
  definitionCorrector,
  priceCorrector,
  rateCorrector,
} from '../../engine/corrections/market-corrections';
import { mergeDrafts } from '../../engine/corrections/merge-drafts';
import { cashCorrections, recordCorrections, uncorrectableAction } from '../../engine/corrections/record-corrections';
import { takeOnAsEvent } from '../../engine/corrections/take-on-event';
import { type BreakRow, bodyOf } from '../breaks/tracked-break';
import type { Db } from '../context/reconciler';
import { BODIES } from '../storage/bodies';
import { closedDay, standingDays, takeOnDate } from '../storage/book-days';
import { dayWithMarket } from '../storage/markets';

export interface Proposed {
  events: BookEvent[];
  /** Why there are none, where something else can be done. */
  instead?: string;
}

async function draftsFor(db: Db, rules: Rules, row: BreakRow, book: Side): Promise<Proposed> {
  const { fund } = row;
  const item = bodyOf(row);
  // Both books agree on such a payment. What is wrong is the instruction, which no event corrects.
  if (item.payment) return { events: [] };
  // Neither book is a model for the other when a third party contradicts both.
  if (item.evidence?.some(({ supports }) => supports === 'neither')) return { events: [] };
  if ((await closedDay(db, fund, book, row.last_seen))?.stated)
    return { events: [], instead: `a valuation table stands for the ${book}'s book, so only a corrected one moves it` };
  const stuck = uncorrectableAction(item, book);
  if (stuck) {
    const remedy = `so if the ${book}'s book is wrong, its feed must replace or cancel it`;
    return { events: [], instead: `event ${quoted(stuck.event)} holds for every fund, ${remedy}` };
  }

  const drafts = item.records ? recordCorrections(fund, item, book) : await balanceCorrections(db, rules, row, book);
  return { events: drafts };
}

/** The events that would bring one book to the other, as far as some root causes go. None if they cannot be worked out. */
export async function proposeCorrection(
  db: Db,
  rules: Rules,
  rows: readonly BreakRow[],
  book: Side,
): Promise<Proposed> {
  const { id, fund, last_seen } = must(rows[0], 'a break');
  const drafts: BookEvent[][] = [];
  for (const row of rows) {
    const { events, instead } = await draftsFor(db, rules, row, book);
    if (events.length === 0) {
      return { events, instead: rows.length > 1 ? `break ${row.id}: ${instead ?? 'there is no telling'}` : instead };
    }
    drafts.push(events);
  }
  drafts.push(cashCorrections(fund, rows.map(bodyOf), await consequences(db, fund), book, rules.calendar));
  const originalOf = async (target: string, date: string) => {
    const day = await closedDay(db, fund, book, rules.valuationDays.onOrAfter(date) ?? date);
    return day && dayAsEvents(day, rules.terms.on(day.date)).find((event) => event.id === target && event.fund);
  };
  // The id is a hash of the content, so a correction that is sent twice is booked once, and two never share an id.
  // With the day's version in it, a correction that was undone can be made again.
  const day = standingDays(db, fund, book).select('version').where('date', '=', last_seen);
  const { version = 0 } = (await day.executeTakeFirst()) ?? {};
  const idOf = (draft: BookEvent) =>
    `${CORRECTION_PREFIX}${id}-${sha256(`${version} ${canonicalJson(draft)}`).slice(0, 8)}`;
  return { events: (await mergeDrafts(drafts.flat(), originalOf)).map((draft) => ({ ...draft, id: idOf(draft) })) };
}

/** The open breaks of trades and cash that follow from other breaks. */
async function consequences({ db }: Db, fund: string): Promise<Break[]> {
  const open = db.selectFrom('breaks').where('fund', '=', fund).where('status', 'in', ['open', 'accepted']);
  const rows = await open
    .select('body')
    .where('area', 'in', ['trade', 'cash-movement'])
    .where('root', '=', 0)
    .execute();
  return rows.map(({ body }) => BODIES.breaks.body.read(body));
}

/** A take-on's balances as text, without what only a valuation table adds to them, which no break is about. */
const balancesIn = ({ id: _, cash, positions, classes, ...rest }: FundOpened): string =>
  canonicalJson({
    ...rest,
    cash: cash.map(({ inTable: _, ...item }) => item),
    positions: positions.map(({ inTable: _, ...item }) => item),
    classes: classes.map(({ unrealised: _, ...item }) => item),
  });

async function balanceCorrections(db: Db, rules: Rules, row: BreakRow, book: Side): Promise<BookEvent[]> {
  const { fund, area, key, first_seen, last_seen } = row;
  const compared = async (date: string) => {
    const [ours, theirs] = [await closedDay(db, fund, book, date), await closedDay(db, fund, otherSide(book), date)];
    const withKey = (day: ClosedDay) => dayWithMarket(db, day, rules, [key]);
    return ours && theirs && { ours: await withKey(ours), theirs: await withKey(theirs), terms: rules.terms.on(date) };
  };
  const overTheBreak = async (correct: Corrector) => {
    const dates = standingDays(db, fund, book).select('date').where('date', '>=', first_seen);
    const events: BookEvent[] = [];
    for (const { date } of await dates.where('date', '<=', last_seen).orderBy('date').execute()) {
      const day = await compared(date);
      if (day) events.push(...correct(day));
    }
    return events;
  };
  if (bodyOf(row).differences.some(({ field }) => field === 'close')) return overTheBreak(priceCorrector(key));

  const start = await compared((await takeOnDate(db, fund, book)) ?? '');
  const takeOn = start && !start.theirs.previousDate ? start : undefined;
  const [own, wanted] = takeOn ? [takeOnAsEvent(takeOn.ours), takeOnAsEvent(takeOn.theirs)] : [];
  const same = !own || !wanted || balancesIn(wanted) === balancesIn(own);
  const opening = same ? [] : [{ ...wanted, replaces: own.id }];
  // A balance that no record accounts for was wrong from the start.
  if (area !== 'instrument' && area !== 'fx-rate') return opening;

  // A take-on is proved against its reference data and rates, so where it rested on the wrong ones they go together.
  const correct = (area === 'instrument' ? definitionCorrector : rateCorrector)(key);
  const fromTheStart = takeOn && rules.valuationDays.after(takeOn.ours.date) === first_seen ? correct(takeOn) : [];
  return [...fromTheStart, ...(fromTheStart.length > 0 ? opening : []), ...(await overTheBreak(correct))];
}
