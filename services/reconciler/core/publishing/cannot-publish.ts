import type { Severity } from '../../../../contracts/api/alerts';
import { SIDES } from '../../../../contracts/primitives';
import { DEFAULT_TIME_ZONE } from '../../../../contracts/terms/terms';
import { doubtNote } from '../../../../contracts/wording/calendar-doubt';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { deadlinesOf, todayFor, workingDayAfter } from '../../../../shared/accounting/terms/deadlines';
import { effectiveFrom } from '../../../../shared/accounting/terms/terms-history';
import { must } from '../../../../shared/base/collections';
import { dateIn, instant } from '../../../../shared/base/zone';
import { heldCondition, setCondition } from '../alerts/conditions';
import { type Books, type FundView, isLive } from '../context/fund-view';
import type { FundTransaction } from '../context/reconciler';
import type { Condition } from '../storage/bodies';
import { datedAheadOf, waitingOf } from '../storage/funds';
import type { TakeOns } from './take-ons';

export const CANNOT_PUBLISH = 'cannot-publish';

const waitsForTerms = (books: Books) => SIDES.some((side) => waitingOf(books[side])?.code === 'terms');

/** A fund keeps its first bundle when the cause changes, so that on-call sees one alert. */
function cannotPublish(
  fund: string,
  today: string,
  held: Condition | undefined,
  severity: Severity,
  details: string[],
) {
  return {
    fund,
    bundle: held?.bundle ?? `${CANNOT_PUBLISH}/${today}`,
    sharedTitle: 'Funds cannot publish a NAV',
    severity,
    reasons: ['cannot-publish'],
    title: `${fund} cannot publish a NAV`,
    details,
  } satisfies Condition;
}

/** Without terms a fund has no deadline to wait for. Its events may also be another fund's, under a mistyped code. */
export async function checkHasTerms(tx: FundTransaction, books: Books): Promise<void> {
  const { fund, nowMs } = tx;
  const details = [`A book holds events of ${fund}, which has no terms. Set them with PUT /v1/funds/${fund}/terms.`];
  const [today, held] = [dateIn(DEFAULT_TIME_ZONE, nowMs), await heldCondition(tx, CANNOT_PUBLISH)];
  const condition = waitsForTerms(books) ? cannotPublish(fund, today, held, 'warning', details) : undefined;
  await setCondition(tx, CANNOT_PUBLISH, condition);
}

/** The first day that the fund would have had to publish, had it been taken on as soon as its terms allowed. */
function firstDayDue({ row, books, rules }: FundView, nowMs: number) {
  const known = addDays(todayFor(rules, row.since ?? nowMs), -1);
  // If a book is waiting for terms, their late start is the fault, so it must not put off the first deadline.
  const inForce = waitsForTerms(books) ? '' : effectiveFrom(must(rules.terms.versions[0], 'terms'));
  let date = workingDayAfter(rules.valuationDays, inForce > known ? inForce : known);
  if (!isLive(row, deadlinesOf(rules, date))) date = workingDayAfter(rules.valuationDays, date);
  return { date, ...deadlinesOf(rules, date) };
}

/** Whether the fund may simply be starting later than its terms, with nothing wrong in what the book was sent. */
function mayStartLater(book: Books['manager']): boolean {
  const { code = 'take-on' } = waitingOf(book) ?? {};
  return (
    code === 'take-on' || (code === 'date' && !datedAheadOf(book)?.groups.some(({ type }) => type === 'fund.opened'))
  );
}

/**
 * A fund that was never taken on has no days to alert on, so this stands in for them until both books are taken on.
 * Returns when time alone will next change it.
 */
export async function checkTakenOn(tx: FundTransaction, view: FundView, { dates, start }: TakeOns): Promise<number> {
  const { fund, nowMs } = tx;
  const { books, rules } = view;
  const today = todayFor(rules, nowMs);
  const lacking = SIDES.filter((side) => (dates[side] ?? '9999') > today);
  const held = lacking.length > 0 ? await heldCondition(tx, CANNOT_PUBLISH) : undefined;
  if (start !== undefined && !held) {
    await setCondition(tx, CANNOT_PUBLISH, undefined);
    return Number.POSITIVE_INFINITY;
  }

  const { date, feedMs, warningMs, publicationMs, doubt } = firstDayDue(view, nowMs);
  const due = nowMs >= Math.min(feedMs, warningMs) || (held !== undefined && rules.terms.covers(today));
  const urgent = nowMs >= warningMs && lacking.some((side) => dates[side] || !mayStartLater(books[side]));
  const details = lacking.map((side) => {
    const reason = dates[side]
      ? `its take-on is dated ${dates[side]}, which has not come`
      : waitingOf(books[side])?.reason;
    return `The ${side}'s book is not taken on: ${reason ?? 'it has been sent nothing'}.`;
  });
  details.push(`The deadline of its first day, ${date}, is ${instant(publicationMs)}${doubtNote(doubt)}.`);
  const condition = due ? cannotPublish(fund, today, held, urgent ? 'critical' : 'warning', details) : undefined;
  await setCondition(tx, CANNOT_PUBLISH, condition);
  return Math.min(...[feedMs, warningMs].filter((ms) => ms > nowMs));
}
