import type { Restatement } from '../../../contracts/publication';
import { instant } from '../../../shared/calendar/zone';
import { must } from '../../../shared/collections/collections';
import { record } from '../audit';
import { unitNavDiffers } from '../day/nav';
import { closedState } from '../following/book-days';
import type { Work } from '../reconciler';
import { gradesAgainst, makeOfficial, officialRecords, samePublished } from './publish';

/** One corrected price restates many days and funds, one after another. All within this time are one alert. */
export const ONE_ERROR_MS = 10 * 60_000;

async function errorSince({ db, nowMs }: Work): Promise<number> {
  const recent = db
    .selectFrom('days')
    .select('error_since')
    .where('error_since', '>', nowMs - ONE_ERROR_MS);
  return (await recent.orderBy('error_since', 'desc').limit(1).executeTakeFirst())?.error_since ?? nowMs;
}

/** Records a restatement if the manager's figures for a published day are no longer the official ones. */
export async function restateIfChanged(work: Work, date: string): Promise<void> {
  const { db, fund } = work;
  const manager = await closedState(work, fund, 'manager', date);
  const { publication, restatements } = must(await officialRecords(work, fund, date), 'the publication');
  const official = restatements.at(-1) ?? publication;
  if (!manager || samePublished(manager.state.classes, official.classes)) return;
  const { classes } = manager.state;
  const restatement: Restatement = {
    fund,
    date,
    at: instant(work.nowMs),
    classes,
    managerDigest: manager.digest,
    number: restatements.length + 1,
    grades: gradesAgainst(publication.classes, classes),
  };
  await record(work, 'nav.restated', date, restatement);
  await makeOfficial(work, publication, restatement);

  // A restatement that moves no unit NAV leaves the error as it was, attributed or not.
  if (!gradesAgainst(official.classes, classes).some(unitNavDiffers)) return;
  const error_since = restatement.grades.some(unitNavDiffers) ? await errorSince(work) : null;
  await db.updateTable('days').set({ error_since }).where('fund', '=', fund).where('date', '=', date).execute();
}
