import type { BreachFacts, Finding } from '../../../../../../contracts/duties/limit-results';
import type { Limit } from '../../../../../../contracts/terms/limits';
import type { Terms } from '../../../../../../contracts/terms/terms';
import type { MissingDays } from '../../../../../../shared/accounting/feed/missing-days';
import { groupBy, indexBy } from '../../../../../../shared/base/collections';
import { sha256 } from '../../../../../../shared/base/digest';
import { abridged, breachesIn, type Evaluation, headingOf } from '../evaluation/evaluate';
import { cureOf, limitsTrades } from '../evaluation/worsening';
import type { CauseOf } from './cause';

export interface CheckedClose {
  terms: Terms;
  date: string;
  evaluations: readonly Evaluation[];
  causeOf: CauseOf;
  /** The days just before it that the book has no close of. */
  missing?: MissingDays | undefined;
}

/** Carries the open breaches over one close. Returns those that are open after it, and those that it ended. */
export function trackBreaches(earlier: readonly BreachFacts[], close: CheckedClose): BreachFacts[] {
  const open = groupBy(
    earlier.filter(({ endedOn }) => !endedOn),
    ({ limit }) => limit,
  );
  const tracked = close.evaluations.flatMap((evaluation) => {
    const { limit } = evaluation;
    if (limit.shape === 'manual' && !evaluation.signOff) return [];
    const own = open.get(limit.id) ?? [];
    open.delete(limit.id);
    return trackLimit(limit, evaluation, own, close);
  });
  const dropped = [...open.values()].flat().map((breach) => ({ ...breach, endedOn: close.date, lapsed: true }));
  const { date, missing } = close;
  const withDoubts = tracked.map((breach) => {
    if (missing && breach.since === date) return { ...breach, mayBeSince: missing.first };
    const cured = breach.endedOn && !breach.lapsed && !limitsTrades(breach);
    return missing && cured ? { ...breach, mayHaveEndedOn: missing.first } : breach;
  });
  return [...withDoubts, ...dropped];
}

function trackLimit(
  rule: Limit,
  evaluation: Evaluation,
  open: readonly BreachFacts[],
  close: CheckedClose,
): BreachFacts[] {
  const { date } = close;
  const { findings, verdict } = evaluation;
  const unclaimed = indexBy(findings ?? [], ({ subject }) => subject);
  const known = new Set(open.map(({ finding }) => finding.subject));
  // A subject that is renamed, or whose issuer becomes known, must not get a fresh cure period.
  const successor = ({ holdings }: Finding) =>
    [...unclaimed.values()].find(
      (each) => !known.has(each.subject) && each.holdings.some(({ name }) => holdings.some((old) => old.name === name)),
    );

  const carried = open.map(({ unconfirmed: _, ...breach }): BreachFacts => {
    if (limitsTrades(breach)) return { ...breach, endedOn: date };
    if (verdict === 'not-binding') return { ...breach, endedOn: date, lapsed: true };
    const finding = unclaimed.get(breach.finding.subject) ?? successor(breach.finding);
    if (finding) unclaimed.delete(finding.subject);
    if (finding?.state === 'outside') return { ...breach, ...factsAtClose(rule, evaluation, finding, close, breach) };
    if (!findings || finding?.state === 'unknown') return { ...breach, through: date, unconfirmed: true };
    return { ...breach, endedOn: date };
  });
  const begun = breachesIn(evaluation)
    .filter(({ subject }) => unclaimed.has(subject))
    .map((finding) => ({
      id: sha256(JSON.stringify([close.terms.fund, rule.id, finding.subject, date])).slice(0, 16),
      since: date,
      ...factsAtClose(rule, evaluation, finding, close),
    }));
  return [...carried, ...begun];
}

/** What one close adds to a breach's facts. `before` is the breach so far, unless it is new. */
function factsAtClose(rule: Limit, dealt: Evaluation, finding: Finding, close: CheckedClose, before?: BreachFacts) {
  const facts = {
    ...headingOf(rule),
    through: close.date,
    cure: cureOf(rule, close.terms),
    finding: abridged(finding),
  };
  // A second downgrade does not start the time to sell again.
  if (before?.finding.ratedOn) facts.finding = { ...facts.finding, ratedOn: before.finding.ratedOn };
  const cause = rule.shape === 'manual' ? 'unknown' : close.causeOf(rule, dealt, finding, !before);
  if (cause === 'active') return { ...facts, cause, activeOn: close.date };
  return { ...facts, cause: before?.cause ?? cause, activeOn: before?.activeOn };
}
