import type { ClosedPeriod, DistributionCheck, ReviewedDistribution } from '../../../../contracts/duties/distributions';
import type { Terms } from '../../../../contracts/terms/terms';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { decimal } from '../../../../shared/accounting/decimal/decimal';
import { orderBy } from '../../../../shared/base/collections';

export type Reviews = ReadonlyMap<string, ReviewedDistribution['review']>;

export const isPlan = ({ type }: DistributionCheck): boolean => type === 'distribution.proposed';

/**
 * Gives each plan and distribution its status. `checks` are oldest first. A signed plan also counts as the signature of
 * its class's next distribution, if that pays no more for each unit than was planned.
 */
export function withReviews(checks: readonly DistributionCheck[], reviews: Reviews): ReviewedDistribution[] {
  const plans = new Map<string, ReviewedDistribution>();
  return checks.map((check) => {
    const review = reviews.get(check.digest);
    const plan = plans.get(check.class);
    plans.delete(check.class);
    if (plan?.status === 'to-review' && (plan.date < check.date || !isPlan(check))) plan.status = 'superseded';
    if (isPlan(check)) {
      const item: ReviewedDistribution = { ...check, review, status: review?.verdict ?? 'to-review' };
      plans.set(check.class, item);
      return item;
    }
    const covered = plan?.status === 'signed' && decimal(check.perUnit) <= decimal(plan.perUnit);
    const status = review?.verdict ?? (covered ? 'signed' : 'unreviewed');
    return { ...check, review, status, plan: covered ? plan.ref : undefined };
  });
}

/** If the terms want a distribution in each closed period: those periods, with the classes that have had none. */
export function closedPeriods(terms: Terms, checks: readonly DistributionCheck[], takeOn: string) {
  const { distributions, supervision, classes } = terms;
  if (!distributions?.eachClosedPeriod) return undefined;
  const open = (supervision?.openPeriods ?? []).toSorted(orderBy(({ from }) => from));
  return open.flatMap((next, index): ClosedPeriod[] => {
    const last = open[index - 1]?.until;
    const [from, until] = [last ? addDays(last, 1) : (supervision?.inception ?? takeOn), addDays(next.from, -1)];
    if (until < from || until <= takeOn) return [];
    const paid = checks.filter((check) => !isPlan(check) && from <= check.date && check.date <= until);
    const lacking = classes.map(({ id }) => id).filter((id) => !paid.some((check) => check.class === id));
    return [{ from, until, lacking, partly: from <= takeOn || undefined }];
  });
}
