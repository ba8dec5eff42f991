import type {
  DistributionCheck,
  ReviewedDistribution,
  ReviewRequest,
} from '../../../../contracts/duties/distributions';
import { SIDES } from '../../../../contracts/primitives';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { sortedUnion } from '../../../../shared/base/collections';
import { sameContent } from '../../../../shared/base/digest';
import { conflict } from '../../../../shared/base/domain-error';
import { InputError } from '../../../../shared/base/input-error';
import { instant } from '../../../../shared/base/zone';
import type { Db, FundTransaction } from '../../core/context/reconciler';
import { recordsAbout, recordUntyped } from '../../core/storage/audit';
import { dayRow } from '../../core/storage/reports';
import type { Days } from '../../engine/day/context/day-context';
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
export async function noteDistributions(
  tx: FundTransaction,
  rules: Rules,
  days: Days,
  reportVersion: number,
): Promise<void> {
  const { date } = days.manager;
  if (reportVersion === 1 && SIDES.every((side) => days[side].records.distributions.length === 0)) return;
  const items = checksOf(days, rules.terms.on(date));
  const known = (await recorded(tx, tx.fund)).checks.get(date) ?? [];
  if (!sameContent(items, known)) await recordUntyped(tx, `${PREFIX}checked`, DISTRIBUTIONS_SUBJECT, { date, items });
}

export async function reviewDistribution(tx: FundTransaction, rules: Rules, { digest, verdict, note }: ReviewRequest) {
  const item = (await distributionsOf(tx, tx.fund)).find((each) => each.digest === digest);
  if (!item || (await dayRow(tx, tx.fund, rules.valuationDays.onOrAfter(item.date) ?? item.date))?.stale)
    throw conflict('stale', 'that distribution, or its check, has changed since you read it; read it again');
  const { ref, faults, books, review } = item;
  if (verdict === 'dissented' && !note) throw new InputError('request-invalid', 'a dissent needs a note', 'note');
  if (verdict === 'signed' && faults[0])
    throw conflict('check-failed', `${ref} cannot be signed. ${faults[0].message}`);
  if (verdict === 'signed' && books.join() !== SIDES.join())
    throw conflict('books-differ', `${ref} is not in both books once and alike; correct its break first`);
  if (review?.verdict === verdict && review.note === note) return;
  await recordUntyped(tx, PREFIX + verdict, DISTRIBUTIONS_SUBJECT, { digest, ref, verdict, note });
}
