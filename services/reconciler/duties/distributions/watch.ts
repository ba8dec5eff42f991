import type { ReviewedDistribution } from '../../../../contracts/duties/distributions';
import { SIDES } from '../../../../contracts/primitives';
import { decimal } from '../../../../shared/accounting/decimal/decimal';
import { deadlinesOf, todayFor, workingDayAfter } from '../../../../shared/accounting/terms/deadlines';
import { setCondition } from '../../core/alerts/conditions';
import { NEVER } from '../../core/context/duty';
import { type FundView, isLive } from '../../core/context/fund-view';
import type { FundTransaction } from '../../core/context/reconciler';
import { closedState, takeOnDate } from '../../core/storage/book-days';
import { isRestating } from '../../core/storage/funds';
import { distributionsCondition, missingDistribution, type Problem, reviewProblems } from './alerts';
import { profitOf } from './checks';
import { withPayBy } from './pay-by';
import { DISTRIBUTIONS_SUBJECT, distributionsOf } from './records';
import { closedPeriods } from './status';

/** The working days that it takes to draw up a plan, review it and announce it. */
const WARNING_DAYS = 10;

/**
 * The classes that have paid nothing in a closed period although they have profit to pay. They are reported from
 * shortly before the closed period ends until the next one begins.
 */
async function missingDistributions(
  tx: FundTransaction,
  { books, rules }: FundView,
  items: ReviewedDistribution[],
): Promise<Problem[]> {
  const terms = rules.terms.latest;
  const today = todayFor(rules, tx.nowMs);
  const horizon = workingDayAfter(rules.calendar, today, WARNING_DAYS);
  const next = terms.supervision?.openPeriods?.find(({ from, until }) => from <= horizon && today <= until);
  if (!next || !terms.distributions?.eachClosedPeriod) return [];
  const periods = closedPeriods(terms, items, (await takeOnDate(tx, tx.fund, 'custodian')) ?? today);
  const period = periods?.findLast(({ until }) => until < next.from);
  const last = period && (await closedState(tx, tx.fund, 'custodian', books.custodian.closed_through));
  if (!period || !last) return [];
  return profitOf('custodian', last.state, terms)
    .filter((each) => period.lacking.includes(each.class) && decimal(each.perUnit) > 0n)
    .map((each) => missingDistribution(each, period));
}

export async function watchDistributions(tx: FundTransaction, view: FundView): Promise<number> {
  const { fund } = tx;
  const { row, books, rules } = view;
  if (SIDES.some((side) => isRestating(books[side]))) return NEVER;
  const items = withPayBy(await distributionsOf(tx, fund), rules);
  const live = items.filter(({ date }) => isLive(row, deadlinesOf(rules, date)));
  const problems = [...live.flatMap(reviewProblems), ...(await missingDistributions(tx, view, items))];
  await setCondition(tx, DISTRIBUTIONS_SUBJECT, distributionsCondition(fund, problems));
  return NEVER;
}
