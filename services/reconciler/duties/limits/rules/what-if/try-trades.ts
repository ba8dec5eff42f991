import type { Concern } from '../../../../../../contracts/duties/limit-concerns';
import type { Finding, WhatIf } from '../../../../../../contracts/duties/limit-results';
import type { BookEvent } from '../../../../../../contracts/events/events';
import type { Rule } from '../../../../../../contracts/terms/limits';
import { decimal } from '../../../../../../shared/accounting/decimal/decimal';
import { closeDay } from '../../../../../../shared/accounting/ledger/closing/close-day';
import type { Rules } from '../../../../../../shared/accounting/terms/rules';
import { indexBy } from '../../../../../../shared/base/collections';
import { canonicalJson } from '../../../../../../shared/base/digest';
import { buildContext } from '../evaluation/build-context';
import { abridged, breachesIn, type Evaluation, evaluate, headingOf, resultOf } from '../evaluation/evaluate';
import { findingOn, worsened } from '../evaluation/worsening';
import { afterSettlement } from '../model/after-settlement';
import type { LimitContext, LimitInputs } from '../model/limit-context';
import { bookingConcerns, coverageConcerns, verdictOn } from './concerns';
import { cashIn } from './trial-cash';
import { eventsOf, type Trial } from './trial-events';
import { pricesIn } from './trial-prices';

type Effect = WhatIf['limits'][number];

const compare = (rule: Rule, withTrades: LimitContext, without: LimitContext) => ({
  rule,
  terms: without.terms,
  after: evaluate(rule, withTrades),
  before: evaluate(rule, without),
});
type Comparison = ReturnType<typeof compare>;

/** Whether the trades change any figure of a limit. If not, its missing data is not held against them. */
function changesFigures(after: Evaluation, before: Evaluation): boolean {
  const figures = ({ limit, findings, missing }: Evaluation) =>
    canonicalJson([
      missing,
      findings?.map(({ subject, state, amount, base, holdings }) => [
        [subject, state, amount, holdings.map(({ name, quantity }) => [name, quantity])],
        limit.shape === 'ratio' && limit.of === 'net-assets' ? '' : base,
      ]),
    ]);
  return figures(after) !== figures(before);
}

function effectOn({ rule, terms, after, before }: Comparison): Effect | undefined {
  const worse = breachesIn(after).filter((finding) => worsened(rule, terms, finding, after, before));
  const doubtful = after.verdict !== 'not-binding' && after.missing.length > 0 && changesFigures(after, before);
  if (worse.length === 0 && !doubtful) return undefined;
  const result = resultOf(worse.length > 0 ? { ...after, findings: worse } : after);
  const earlier = result.findings.flatMap(({ subject }) => findingOn(before, subject) ?? []);
  const isOld =
    earlier.filter(({ state }) => state === 'outside').length === worse.length && before.verdict === 'breach';
  const effect = worse.length === 0 ? 'not-evaluated' : isOld ? 'worsens' : 'breaches';
  return { effect, ...result, before: earlier.map(abridged) };
}

/** A limit's result with the trades. It lists the subjects that they move, or else those nearest to the limit. */
function checkedIn({ after, before }: Comparison): WhatIf['checked'][number] {
  const earlier = indexBy(before.findings ?? [], ({ subject }) => subject);
  const contentOf = (finding?: Finding) => canonicalJson([finding?.amount ?? '', finding?.holdings ?? []]);
  const moved = after.findings?.filter((each) => contentOf(each) !== contentOf(earlier.get(each.subject))) ?? [];
  const result = resultOf(moved.length > 0 ? { ...after, findings: moved } : after);
  const same = result.findings.flatMap(({ subject }) => earlier.get(subject) ?? []);
  return { ...result, touched: moved.length > 0 || changesFigures(after, before), before: same.map(abridged) };
}

/** Whether a limit on the whole fund has less headroom once the trades are settled than on the trade date. */
function isTighter(later: Comparison, now: Comparison): boolean {
  const least = ({ after }: Comparison) => findingOn(after, '')?.headroom;
  const [then, first] = [least(later), least(now)];
  return then !== undefined && first !== undefined && decimal(then) < decimal(first);
}

function tryLimit(rule: Rule, withTrades: LimitContext, without: LimitContext) {
  const now = compare(rule, withTrades, without);
  const first = effectOn(now);
  if (rule.shape !== 'ratio' || (first && first.effect !== 'not-evaluated'))
    return { effect: first, checked: checkedIn(now) };
  const later = compare(rule, afterSettlement(withTrades), afterSettlement(without));
  const second = effectOn(later);
  const showsLater = second && !(first && second.effect === 'not-evaluated');
  return {
    effect: showsLater ? { ...second, onceSettled: true } : first,
    checked: showsLater || isTighter(later, now) ? { ...checkedIn(later), onceSettled: true } : checkedIn(now),
  };
}

/**
 * Books the trades on top of the last close, at that close's prices, and compares the limits with and without them.
 * `bookConcerns` are doubts about the close itself, and are added to the answer.
 */
export function tryTrades(trial: Trial, inputs: LimitInputs, rules: Rules, bookConcerns: Concern[] = []): WhatIf {
  const { state, date } = trial;
  const { fund, limits = [] } = inputs.terms;
  const book = (events: BookEvent[]) => {
    const day = closeDay(state, { fund, date, events, closingEvent: 'what-if', flags: [] }, rules);
    return { day, context: afterSettlement(buildContext({ day, previous: state }, trial.turnover, inputs), 'due') };
  };
  const { market, deals } = eventsOf(trial, fund);
  const [withTrades, without] = [book([...market, ...deals]), book(market)];

  const tried = limits.flatMap((limit) =>
    limit.shape === 'manual' ? [] : tryLimit(limit, withTrades.context, without.context),
  );
  const effects = tried.flatMap(({ effect }) => effect ?? []);
  const checked = tried.map((each) => each.checked);
  const prices = pricesIn(trial, withTrades.day, without.day, rules);
  const funding = cashIn(withTrades.day, without.day, rules);
  const concerns = [
    ...bookingConcerns(withTrades.day, without.day),
    ...funding.concerns,
    ...prices.concerns,
    ...coverageConcerns(checked, effects, limits.length > 0),
    ...bookConcerns,
  ];
  return {
    asOf: state.date,
    date,
    verdict: verdictOn(effects, concerns),
    concerns,
    trades: prices.trades,
    cash: funding.cash,
    limits: effects,
    checked,
    manual: limits.filter(({ shape }) => shape === 'manual').map(headingOf),
  };
}
