import type { AlertReason } from '../../../../contracts/api/alerts';
import type { ReviewedDistribution } from '../../../../contracts/duties/distributions';
import { SIDES } from '../../../../contracts/primitives';
import { doubtNote } from '../../../../contracts/wording/calendar-doubt';
import { decimal } from '../../../../shared/accounting/decimal/decimal';
import { deadlinesOf, todayFor, workingDayAfter } from '../../../../shared/accounting/terms/deadlines';
import { setCondition } from '../../core/alerts/conditions';
import { NEVER } from '../../core/context/duty';
import { type FundView, isLive } from '../../core/context/fund-view';
import type { FundTransaction } from '../../core/context/reconciler';
import { closedState, takeOnDate } from '../../core/storage/book-days';
import { isRestating } from '../../core/storage/funds';
import { profitOf } from './checks';
import { withPayBy } from './pay-by';
import { closedPeriods, isPlan } from './standing';
import { DISTRIBUTIONS_SUBJECT, distributionsOf } from './stored';

/** Time enough to draw up a plan, review it and announce it. */
const WARNING_DAYS = 10;

type Finding = [reason: AlertReason, title: string, detail: string];

function findingOf(item: ReviewedDistribution): Finding[] {
  const what = `${item.ref} of ${item.date}, ${item.perUnit} a unit of class ${item.class}`;
  const payBy = item.payBy ? `, to be paid by ${item.payBy}${doubtNote(item.payByDoubt)}` : '';
  const detail = [`${what}${payBy}.`, ...item.faults.map(({ message }) => message)].join(' ');
  if (item.status === 'to-review') return [['distribution-to-review', "a plan awaits the custodian's review", detail]];
  if (isPlan(item) || item.status !== 'unreviewed') return [];
  return [['distribution-unreviewed', 'a distribution was declared that the custodian has not signed', detail]];
}

/** From shortly before a closed period ends until the next begins, while a class that has paid nothing could pay. */
async function stillDue(
  tx: FundTransaction,
  { books, rules }: FundView,
  items: ReviewedDistribution[],
): Promise<Finding[]> {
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
    .map((each) => [
      'distribution-due',
      'a closed period has had no distribution',
      `Class ${each.class} could pay ${each.perUnit} a unit, and the books have none from ${period.from} to ${period.until}.`,
    ]);
}

export async function watchDistributions(tx: FundTransaction, view: FundView): Promise<number> {
  const { fund } = tx;
  const { row, books, rules } = view;
  if (SIDES.some((side) => isRestating(books[side]))) return NEVER;
  const items = withPayBy(await distributionsOf(tx, fund), rules);
  const live = items.filter(({ date }) => isLive(row, deadlinesOf(rules, date)));
  const findings = [...live.flatMap(findingOf), ...(await stillDue(tx, view, items))];
  const gravest = findings.find(([reason]) => reason === 'distribution-unreviewed');
  const [, title] = gravest ?? findings[0] ?? [];
  await setCondition(
    tx,
    DISTRIBUTIONS_SUBJECT,
    title === undefined
      ? undefined
      : {
          fund,
          page: `funds/${encodeURIComponent(fund)}/distributions`,
          bundle: `distributions/${fund}`,
          severity: gravest ? 'critical' : 'warning',
          reasons: [...new Set(findings.map(([reason]) => reason))],
          title: `${fund}: ${title}`,
          details: findings.map(([, , detail]) => detail),
        },
  );
  return NEVER;
}
