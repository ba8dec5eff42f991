import type { Finding, LimitResult, LimitVerdict } from '../../../../../../contracts/duties/limit-results';
import type { Limit, LimitOf, Rule } from '../../../../../../contracts/terms/limits';
import { decimal } from '../../../../../../shared/accounting/decimal/decimal';
import { byCodePoint, indexBy } from '../../../../../../shared/base/collections';
import { lacksOpenPeriods, notBinding } from '../model/binding';
import type { LimitContext, Outcome } from '../model/limit-context';
import type { Portfolio } from '../model/portfolio';
import { conditionOutcome } from '../shapes/condition';
import { dealingOutcome } from '../shapes/dealing';
import { issueOutcome } from '../shapes/issue';
import { partyOutcome } from '../shapes/party';
import { ratioOutcome } from '../shapes/ratio';
import { turnoverOutcome } from '../shapes/turnover';

const SHAPES: { [S in Rule['shape']]: (limit: LimitOf<S>, context: LimitContext) => Outcome } = {
  ratio: ratioOutcome,
  issue: issueOutcome,
  dealing: dealingOutcome,
  turnover: turnoverOutcome,
  condition: conditionOutcome,
  party: partyOutcome,
};

/** The full result of one limit on one book. `resultOf` shortens it for the report. */
export interface Evaluation extends Outcome, Pick<LimitResult, 'verdict' | 'notBinding' | 'signOff'> {
  limit: Limit;
  portfolio: Portfolio;
}

export function evaluate(limit: Limit, context: LimitContext): Evaluation {
  const { portfolio } = context;
  if (limit.shape === 'manual') return { limit, portfolio, verdict: 'manual', findings: [], missing: [] };
  let { findings, missing } = (SHAPES[limit.shape] as (limit: Rule, context: LimitContext) => Outcome)(limit, context);
  const lifted = notBinding(limit, context);
  if (!lifted && findings?.length !== 0 && lacksOpenPeriods(limit, context.terms)) {
    missing = [{ what: 'openPeriods' }, ...missing];
    findings = findings?.map((each) => (each.state === 'outside' ? { ...each, state: 'unknown' } : each));
  }
  const doubtful = missing.length > 0 || findings?.some(({ state }) => state === 'unknown');
  let verdict: LimitVerdict = doubtful ? 'not-evaluated' : 'pass';
  if (findings?.some(({ state }) => state === 'outside')) verdict = 'breach';
  return { limit, portfolio, findings, missing, verdict: lifted ? 'not-binding' : verdict, notBinding: lifted };
}

/** The findings that are breaches. */
export const breachesIn = ({ verdict, findings = [] }: Evaluation): Finding[] =>
  verdict === 'breach' ? findings.filter(({ state }) => state === 'outside') : [];

export const headingOf = ({ id, shape, clause, title, titleZh }: Limit) => ({
  limit: id,
  shape,
  clause,
  title,
  titleZh,
});

/** How many of each a report keeps. */
export const SHOWN = { findings: 5, holdingsOutside: 500, holdingsInside: 20, missing: 20 };

export function abridged(finding: Finding): Finding {
  const room = finding.state === 'outside' ? SHOWN.holdingsOutside : SHOWN.holdingsInside;
  const more = finding.holdings.length - room;
  return more > 0 ? { ...finding, holdings: finding.holdings.slice(0, room), moreHoldings: more } : finding;
}

/** What is kept of an evaluation: every breach, and the few subjects that are nearest to one. */
export function outcomeOf({ verdict, findings = [], missing }: Evaluation) {
  const ranked = findings
    .map((finding) => ({ finding, outside: finding.state === 'outside', ratio: decimal(finding.ratio ?? '0') }))
    .sort(
      (a, b) =>
        +b.outside - +a.outside || Number(b.ratio - a.ratio) || byCodePoint(a.finding.subject, b.finding.subject),
    );
  const distinct = [...indexBy(missing, ({ what, of }) => `${what} ${of}`).values()];
  return {
    verdict,
    findings: ranked
      .filter(({ outside }, place) => outside || place < SHOWN.findings)
      .map(({ finding }) => abridged(finding)),
    missing: distinct.slice(0, SHOWN.missing),
    moreMissing: distinct.length > SHOWN.missing ? distinct.length - SHOWN.missing : undefined,
  };
}

export function resultOf(evaluation: Evaluation): LimitResult {
  const { limit, signOff } = evaluation;
  const bounds = { min: 'min' in limit ? limit.min : undefined, max: 'max' in limit ? limit.max : undefined };
  return { ...headingOf(limit), ...bounds, ...outcomeOf(evaluation), notBinding: evaluation.notBinding, signOff };
}
