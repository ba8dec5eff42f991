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
import { entriesOf, record } from '../../core/storage/audit';
import { dayRow } from '../../core/storage/reports';
import type { Days } from '../../engine/day/context/day-context';
import { checksOf } from './checks';
import { withReviews } from './status';

// Distributions are few, so the audit chain is the only record of their checks and reviews.
export const DISTRIBUTIONS_SUBJECT = 'distributions';

type ReviewDetail = ReviewRequest & { ref: string };

declare module '../../core/storage/audit' {
  interface AuditDetails {
    'distribution.checked': { date: string; items: DistributionCheck[] };
    'distribution.signed': ReviewDetail;
    'distribution.dissented': ReviewDetail;
  }
}

/** The latest checks of each day, and the latest review of each check by its digest. */
async function recorded(db: Db, fund: string) {
  const checks = new Map<string, DistributionCheck[]>();
  const reviews = new Map<string, ReviewedDistribution['review']>();
  const about = { fund, subject: DISTRIBUTIONS_SUBJECT };
  const entries = await entriesOf(db, about, 'distribution.checked', 'distribution.signed', 'distribution.dissented');
  for (const { kind, detail, actor, at } of entries) {
    if (kind === 'distribution.checked') checks.set(detail.date, detail.items);
    else reviews.set(detail.digest, { verdict: detail.verdict, note: detail.note, by: actor, at: instant(at) });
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

/** Records a reconciled day's checks if they have changed. A restated day may have lost all of its distributions. */
export async function recordChecks(
  tx: FundTransaction,
  rules: Rules,
  days: Days,
  reportVersion: number,
): Promise<void> {
  const { date } = days.manager;
  if (reportVersion === 1 && SIDES.every((side) => days[side].records.distributions.length === 0)) return;
  const items = checksOf(days, rules.terms.on(date));
  const known = (await recorded(tx, tx.fund)).checks.get(date) ?? [];
  if (!sameContent(items, known)) await record(tx, 'distribution.checked', DISTRIBUTIONS_SUBJECT, { date, items });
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
  await record(tx, `distribution.${verdict}`, DISTRIBUTIONS_SUBJECT, { digest, ref, verdict, note });
}
