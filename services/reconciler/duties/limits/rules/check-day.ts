import type { BreachFacts, LimitsReport } from '../../../../../contracts/duties/limit-results';
import type { BothSides } from '../../../../../contracts/primitives';
import { missingBefore } from '../../../../../shared/accounting/feed/missing-days';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import { indexBy } from '../../../../../shared/base/collections';
import { causesOn } from './breaches/cause';
import { trackBreaches } from './breaches/track';
import { type BookDay, buildContext } from './evaluation/build-context';
import { breachesIn, type Evaluation, evaluate, outcomeOf, resultOf } from './evaluation/evaluate';
import { type SignedLimit, signedOff } from './evaluation/manual-checks';
import type { LimitInputs, Turnover } from './model/limit-context';

/** What one close's check leaves for the next. */
export interface LimitCarry {
  turnover: BothSides<Turnover>;
  breaches: readonly BreachFacts[];
  /** The last sign-off of each manual check. */
  signed: readonly SignedLimit[];
}

export const NO_CARRY: LimitCarry = { turnover: { manager: [], custodian: [] }, breaches: [], signed: [] };

function sameVerdict(ours: Evaluation, theirs: Evaluation): boolean {
  const subjects = (evaluation: Evaluation) =>
    // Each side has its own references for a deal, so only the security can be compared.
    breachesIn(evaluation).map(({ subject, holdings }) => (ours.limit.shape === 'party' ? holdings[0]?.name : subject));
  const [a, b] = [new Set(subjects(ours)), new Set(subjects(theirs))];
  return ours.verdict === theirs.verdict && a.size === b.size && [...a].every((subject) => b.has(subject));
}

/** Checks one of the custodian's closes against the limits, and compares the manager's close if there is one. */
export function checkDay(
  carry: LimitCarry,
  books: { custodian: BookDay; manager?: BookDay },
  inputs: LimitInputs,
  rules: Rules,
  signedToday: readonly SignedLimit[] = [],
): { report: LimitsReport; carry: LimitCarry } {
  const { terms } = inputs;
  const { day } = books.custodian;
  const ours = buildContext(books.custodian, carry.turnover.custodian, inputs);
  // The manager's turnover lacks the trades of any day that the custodian's book went on without.
  const inStep = books.manager?.previous.date === books.custodian.previous.date;
  const theirs = books.manager && buildContext(books.manager, inStep ? carry.turnover.manager : [], inputs);
  const signed = indexBy([...carry.signed, ...signedToday], ({ limit }) => limit);
  const evaluations = (terms.limits ?? []).map((limit) =>
    signedOff(evaluate(limit, ours), signed.get(limit.id)?.signOff),
  );
  const results = evaluations.map((evaluation) => {
    const other = theirs && !evaluation.signOff ? evaluate(evaluation.limit, theirs) : undefined;
    return {
      ...resultOf(evaluation),
      manager: other && !sameVerdict(evaluation, other) ? outcomeOf(other) : undefined,
    };
  });

  const causeOf = causesOn(books.custodian, ours, rules);
  const breaches = trackBreaches(carry.breaches, {
    terms,
    date: day.date,
    evaluations,
    causeOf,
    missing: missingBefore(day),
  });
  return {
    report: { fund: day.fund, date: day.date, managerCompared: !!theirs, results, breaches },
    carry: {
      turnover: { custodian: ours.turnover, manager: theirs?.turnover ?? [] },
      breaches,
      signed: [...signed.values()],
    },
  };
}
