import { type BooksOfDay, type DayInputs, loadChecks } from '../../engine/assemble-day';
import type { EarlierDays } from '../../engine/earlier-days';
import { decisionsOn } from '../breaks/pairings';
import type { Duty } from '../context/duty';
import type { Db } from '../context/reconciler';
import { storedCarries } from '../storage/carries';
import { loadEvidence } from './load-evidence';

export const dayChecksOf = (duties: readonly Duty[]) => duties.flatMap(({ dayCheck }) => dayCheck ?? []);

/** Reads all else that `assembleDay` needs for a day of both books. It writes nothing. */
export async function loadDay(
  db: Db,
  duties: readonly Duty[],
  books: BooksOfDay,
  earlier: EarlierDays = storedCarries(db, books.days.manager.fund),
) {
  const { fund, date } = books.days.manager;
  return {
    ...books,
    decisions: await decisionsOn(db, fund, date),
    evidence: await loadEvidence(db, books),
    checks: await loadChecks(dayChecksOf(duties), { db, carryOn: (day) => earlier.carryOn(day) }, books),
  } satisfies DayInputs;
}
