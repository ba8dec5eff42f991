import type { Restatement } from '../../../../contracts/reports/publication';
import { must } from '../../../../shared/base/collections';
import { instant } from '../../../../shared/base/zone';
import { unitNavDiffers } from '../../engine/day/2-balances/nav-grades';
import type { FundTransaction } from '../context/reconciler';
import { record } from '../storage/audit';
import { closedState } from '../storage/book-days';
import { gradesAgainst, makeOfficial, officialRecords, samePublished } from './publish';

/** One corrected price restates many days and funds, one after another. All within this time are one alert. */
export const ONE_ERROR_MS = 10 * 60_000;

async function errorSince({ db, nowMs }: FundTransaction): Promise<number> {
  const recent = db
    .selectFrom('days')
    .select('error_since')
    .where('error_since', '>', nowMs - ONE_ERROR_MS);
  return (await recent.orderBy('error_since', 'desc').limit(1).executeTakeFirst())?.error_since ?? nowMs;
}

/** Records a restatement if the manager's figures for a published day are no longer the official ones. */
export async function restateIfChanged(tx: FundTransaction, date: string): Promise<void> {
  const { db, fund } = tx;
  const manager = await closedState(tx, fund, 'manager', date);
  const { publication, restatements } = must(await officialRecords(tx, fund, date), 'the publication');
  const official = restatements.at(-1) ?? publication;
  if (!manager || samePublished(manager.state.classes, official.classes)) return;
  const { classes } = manager.state;
  const restatement: Restatement = {
    fund,
    date,
    at: instant(tx.nowMs),
    classes,
    managerDigest: manager.digest,
    number: restatements.length + 1,
    grades: gradesAgainst(publication.classes, classes),
  };
  await record(tx, 'nav.restated', date, restatement);
  await makeOfficial(tx, publication, restatement);

  // A restatement that moves no unit NAV or other published figure leaves the error as it was, attributed or not.
  if (!gradesAgainst(official.classes, classes).some(unitNavDiffers)) return;
  const error_since = restatement.grades.some(unitNavDiffers) ? await errorSince(tx) : null;
  await db.updateTable('days').set({ error_since }).where('fund', '=', fund).where('date', '=', date).execute();
}
