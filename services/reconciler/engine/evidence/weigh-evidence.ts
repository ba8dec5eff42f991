import type { TradeRecord } from '../../../../contracts/books/records';
import type { BothSides } from '../../../../contracts/primitives';
import type { DayReport } from '../../../../contracts/reports/report';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { groupBy } from '../../../../shared/base/collections';
import { outcomeOf } from '../day/4-report/conclusions';
import type { DayContext } from '../day/context/day-context';
import type { EvidenceCarry } from '../day/context/evidence-carry';
import { checkCash } from './check-cash';
import { checkHoldings } from './check-holdings';
import { checkMovements } from './check-movements';
import { checkTrades } from './check-trades';
import { EvidenceFindings } from './evidence-findings';
import { ofKind, standingFacts, type UploadedFact } from './facts';

export interface Evidence {
  /** The facts dated after the previous valuation day, and up to this one. */
  facts: UploadedFact[];
  /** Each book's trades that settle after this day. */
  unsettled: BothSides<TradeRecord[]>;
  before: EvidenceCarry;
}

/** Adds to a day's report what third parties say: which book each break favours, and where both books are wrong. */
export function weighEvidence(context: DayContext, report: DayReport, evidence: Evidence, rules: Rules) {
  const facts = standingFacts(evidence.facts);
  const findings = new EvidenceFindings(context, [...report.breaks, ...(report.deferred ?? [])], evidence.before);
  const cash = ofKind(facts, 'cash');
  const movements = checkMovements(
    findings,
    cash.filter(({ source }) => source !== 'count'),
    rules,
  );
  const trades = checkTrades(findings, ofKind(facts, 'trades'));

  // A balance that was contradicted stays a break until it is checked again, or the records that caused it are mended.
  const open = new Set(Array.from(findings.againstBoth.values(), (raised) => raised.break.id));
  for (const raised of evidence.before.charges) {
    const { causedBy } = raised.break;
    const mended = causedBy.length > 0 && !causedBy.some((id) => open.has(id));
    if (!raised.anchor.startsWith('records') && !mended) findings.againstBoth.set(raised.anchor, raised);
  }
  const closings = checkCash(findings, cash);
  const latest = groupBy(ofKind(facts, 'holdings'), ({ date }) => date).get(context.date);
  checkHoldings(findings, latest ?? [], evidence.unsettled);

  // Deferred differences get their verdicts too, and stay deferred.
  const waiting = new Set(report.deferred?.map(({ id }) => id));
  const withVerdicts = groupBy(findings.allBreaks(), ({ id }) => waiting.has(id));
  const breaks = withVerdicts.get(false) ?? [];
  const weighed = [...new Set(facts.map(({ upload }) => upload))].sort((a, b) => a - b);
  return {
    report: {
      ...report,
      outcome: outcomeOf(report.classes, breaks),
      breaks,
      deferred: withVerdicts.get(true),
      evidence: weighed.length > 0 ? weighed : undefined,
    },
    carried: { charges: [...findings.againstBoth.values()], closings, movements, trades } satisfies EvidenceCarry,
  };
}
