import type { ClosedDay } from '../../../../../../contracts/books/closed-day';
import { taggedRecordsOfDay } from '../../../../../../contracts/books/record-areas';
import type { BreachCause, Finding } from '../../../../../../contracts/duties/limit-results';
import type { Rule } from '../../../../../../contracts/terms/limits';
import { closeDay } from '../../../../../../shared/accounting/ledger/closing/close-day';
import type { Rules } from '../../../../../../shared/accounting/terms/rules';
import { recordAsEvent } from '../../../../engine/corrections/as-events';
import { type BookDay, buildContext } from '../evaluation/build-context';
import { type Evaluation, evaluate } from '../evaluation/evaluate';
import { findingOn, limitsTrades, worsened } from '../evaluation/worsening';
import { afterSettlement } from '../model/after-settlement';
import { buildUpEnd } from '../model/binding';
import type { LimitContext } from '../model/limit-context';

/** Works out from one close why a subject is outside a limit. */
export type CauseOf = (rule: Rule, dealt: Evaluation, finding: Finding, isNew: boolean) => BreachCause;

/**
 * Closes the day again without its trades and, unless `settles` is set, without its settlements. Undefined if the day
 * comes from a valuation table or cannot be closed that way.
 */
function withoutDealing({ day, previous }: BookDay, rules: Rules, settles: boolean): ClosedDay | undefined {
  if (day.stated) return undefined;
  const { fund, date, state } = day;
  const { trades, movements, ...others } = day.records;
  const kept = movements.filter(({ purpose }) => settles || purpose !== 'settlement');
  if (trades.length === 0 && kept.length === movements.length) return day;
  const events = taggedRecordsOfDay({ ...others, trades: [], movements: kept }).map((each) =>
    recordAsEvent(fund, each),
  );
  const { closes, otherPrices, instruments, rates } = state;
  try {
    const input = { fund, date, events, closingEvent: 'undealt', flags: [] };
    return closeDay({ ...previous, closes, otherPrices, instruments, rates }, input, rules);
  } catch {
    // The breach is then shown with its cause unknown. Stopping here would hold up the fund's NAV too.
    return undefined;
  }
}

/** Evaluates limits in a context that is built on first use, because most closes have no breach to explain. */
function judgedIn(make: () => LimitContext | undefined): (rule: Rule) => Evaluation | undefined {
  let made: [LimitContext | undefined] | undefined;
  const judged = new Map<Rule, Evaluation>();
  return (rule) => {
    made ??= [make()];
    if (made[0] && !judged.has(rule)) judged.set(rule, evaluate(rule, made[0]));
    return judged.get(rule);
  };
}

function outside(evaluation: Evaluation | undefined, subject: string): Finding | undefined {
  const finding = evaluation && findingOn(evaluation, subject);
  return finding?.state === 'outside' ? finding : undefined;
}

/**
 * Tells an active breach, which the fund's own trades caused, from a passive one, by comparing the close with the day
 * before and with the same day without its trades.
 */
export function causesOn(book: BookDay, today: LimitContext, rules: Rules): CauseOf {
  const { day, previous } = book;
  const { terms } = today;
  const contextOf = (other?: ClosedDay) => other && buildContext({ day: other, previous }, [], today);
  const paid = (context?: LimitContext) => context && afterSettlement(context);
  const yesterday = () => contextOf({ ...day, date: previous.date, state: previous });
  const todayPaid = judgedIn(() => paid(today));
  const untradedPaid = judgedIn(() => paid(contextOf(withoutDealing(book, rules, true))));
  const untradedUnpaid = judgedIn(() => contextOf(withoutDealing(book, rules, false)));
  const [before, beforePaid] = [judgedIn(yesterday), judgedIn(() => paid(yesterday()))];

  /**
   * Whether the day's trades caused or worsened the breach. They are judged as if already settled, so that paying for
   * them on a later day does not count as more trading.
   */
  function byDealing(rule: Rule, dealt: Evaluation, finding: Finding, isNew: boolean): boolean | undefined {
    const after = (rule.shape === 'ratio' && todayPaid(rule)) || dealt;
    const lasting = outside(after, finding.subject);
    if (!lasting && !isNew) return false;
    const without = lasting ? untradedPaid(rule) : untradedUnpaid(rule);
    return without && worsened(rule, terms, lasting ?? finding, lasting ? after : dealt, without);
  }

  return (rule, dealt, finding, isNew) => {
    const active = limitsTrades(rule) || byDealing(rule, dealt, finding, isNew);
    if (active) return 'active';
    if (isNew && outside(before(rule), finding.subject)) {
      if (previous.date < (buildUpEnd(rule, terms) ?? '')) return 'build-up';
    } else if (isNew && rule.shape === 'ratio' && outside(beforePaid(rule), finding.subject)) {
      // Earlier trades caused the breach, and it only showed once they settled.
      return 'active';
    }
    return active === undefined ? 'unknown' : 'passive';
  };
}
