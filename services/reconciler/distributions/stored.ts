import type { DistributionCheck, ReviewedDistribution, ReviewRequest } from '../../../contracts/distributions';
import { SIDES } from '../../../contracts/primitives';
import { instant } from '../../../shared/calendar/zone';
import { sortedUnion } from '../../../shared/collections/collections';
import { conflict } from '../../../shared/http/problem';
import { sameContent } from '../../../shared/input/digest';
import { InputError } from '../../../shared/input/input-error';
import type { Rules } from '../../../shared/terms/rules';
import { record, recordsAbout } from '../audit';
import type { Days } from '../day/finding';
import { dayRow } from '../following/reports';
import type { Db, Work } from '../reconciler';
import { checksOf } from './checks';
import { withReviews } from './standing';

// Distributions are few, so the audit chain is the only record of their checks and reviews.
export const DISTRIBUTIONS_SUBJECT = 'distributions';
const PREFIX = 'distribution.';

async function recorded(db: Db, fund: string) {
  const checks = new Map<string, DistributionCheck[]>();
  const reviews = new Map<string, ReviewedDistribution['review']>();
  for (const row of await recordsAbout(db, fund, DISTRIBUTIONS_SUBJECT).where('kind', 'like', `${PREFIX}%`).execute()) {
    const { date, items, digest, verdict, note } = JSON.parse(row.detail);
    if (items) checks.set(date, items);
    else reviews.set(digest, { verdict, note, by: row.actor, at: instant(row.at) });
  }
  return { checks, reviews };
}

/** Oldest first. */
export async function distributionsOf(db: Db, fund: string): Promise<ReviewedDistribution[]> {
  const { checks, reviews } = await recorded(db, fund);
  return withReviews(
    sortedUnion(checks.keys()).flatMap((date) => checks.get(date) ?? []),
    reviews,
  );
}

/** Records a reconciled day's checks. Only a day that was reported before can have had some that are now gone. */
export async function noteDistributions(work: Work, rules: Rules, days: Days, reportVersion: number): Promise<void> {
  const { date } = days.manager;
  if (reportVersion === 1 && SIDES.every((side) => days[side].records.distributions.length === 0)) return;
  const items = checksOf(days, rules.terms.on(date));
  const known = (await recorded(work, work.fund)).checks.get(date) ?? [];
  if (!sameContent(items, known)) await record(work, `${PREFIX}checked`, DISTRIBUTIONS_SUBJECT, { date, items });
}

export async function reviewDistribution(work: Work, rules: Rules, { digest, verdict, note }: ReviewRequest) {
  const item = (await distributionsOf(work, work.fund)).find((each) => each.digest === digest);
  if (!item || (await dayRow(work, work.fund, rules.valuationDays.onOrAfter(item.date) ?? item.date))?.stale)
    throw conflict('stale', 'that distribution, or its check, has changed since you read it; read it again');
  const { ref, faults, books, review } = item;
  if (verdict === 'dissented' && !note) throw new InputError('request-invalid', 'a dissent needs a note', 'note');
  if (verdict === 'signed' && faults[0])
    throw conflict('check-failed', `${ref} cannot be signed. ${faults[0].message}`);
  if (verdict === 'signed' && books.join() !== SIDES.join())
    throw conflict('books-differ', `${ref} is not in both books once and alike; correct its break first`);
  if (review?.verdict === verdict && review.note === note) return;
  await record(work, PREFIX + verdict, DISTRIBUTIONS_SUBJECT, { digest, ref, verdict, note });
}
