import type { TradeRecord } from '../../../../contracts/books/records';
import { type BothSides, otherSide, SIDES } from '../../../../contracts/primitives';
import { type BooksOfDay, type DayEvidence, unreportedDates } from '../../engine/assemble-day';
import { NO_EVIDENCE } from '../../engine/day/context/evidence-carry';
import type { UploadedFact } from '../../engine/evidence/facts';
import type { Db } from '../context/reconciler';
import { BODIES } from '../storage/bodies';
import { closedDay, standingDays } from '../storage/book-days';
import { withDefinitions } from '../storage/markets';

/** No market that a fund trades on takes longer to settle. */
const DAYS_TO_SETTLE = 5;

/** What third parties have stated since the day before, if anything, or what their earlier statements left open. */
export async function loadEvidence(db: Db, books: BooksOfDay): Promise<DayEvidence | 'none'> {
  const { carry: before, days } = books;
  const { fund, date } = days.manager;
  const filed = db.db.selectFrom('facts').selectAll().where('fund', '=', fund);
  const rows = await filed
    .where('date', '>', before.date)
    .where('date', '<=', date)
    .orderBy('upload')
    .orderBy('date')
    .execute();
  if (rows.length === 0 && !before.evidence) return 'none';
  const facts: UploadedFact[] = [];
  for (const { upload, body } of rows)
    for (const fact of await BODIES.facts.body.read(body)) facts.push({ ...fact, upload });

  const unsettled: BothSides<TradeRecord[]> = { manager: [], custodian: [] };
  for (const side of facts.some((fact) => fact.kind === 'holdings' && fact.settled) ? SIDES : []) {
    const earlier = standingDays(db, fund, side).select('date').where('date', '<', date).orderBy('date', 'desc');
    const trades = [days[side].records.trades];
    for (const day of await earlier.limit(DAYS_TO_SETTLE).execute()) {
      trades.push((await closedDay(db, fund, side, day.date))?.records.trades ?? []);
    }
    unsettled[side] = trades.flat().filter(({ settleDate }) => settleDate > date);
  }
  // A statement can name any security.
  const described = { ...days };
  for (const side of facts.some(({ kind }) => kind === 'holdings') ? SIDES : [])
    described[side] = { ...days[side], state: await withDefinitions(db, days[side].state) };
  // The records of a day without a report are not at hand, so statements that span one are held only against balances.
  const fromEvents = unreportedDates(books).length > 0 ? SIDES.find((side) => !days[side].stated) : undefined;
  if (fromEvents) {
    described[fromEvents] = { ...described[fromEvents], stated: true };
    unsettled[otherSide(fromEvents)] = unsettled[fromEvents];
  }
  return { days: described, facts, unsettled, before: before.evidence ?? NO_EVIDENCE };
}
