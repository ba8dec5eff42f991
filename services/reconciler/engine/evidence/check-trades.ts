import { SIDES } from '../../../../contracts/primitives';
import type { EvidenceCarry } from '../day/context/evidence-carry';
import { matchTrades, TRADES } from '../matching/trades';
import { tradeRecords } from '../tables/stated-records';
import { checkRecords, latestOrigin, uploadName, withUniqueEvents } from './check-records';
import { asBrokerStates, coverageOf, withoutInterest } from './coverage';
import type { EvidenceFindings } from './evidence-findings';
import type { UploadedFact } from './facts';

/** Compares the books' trades with the brokers' statements. */
export function checkTrades(findings: EvidenceFindings, facts: UploadedFact<'trades'>[]): EvidenceCarry['trades'] {
  const { date, days, terms } = findings.context;
  const before = findings.before.trades;
  const origin = latestOrigin(facts, before);
  const booked = SIDES.flatMap((side) => days[side].records.trades);
  const stated = facts.flatMap((fact) => withUniqueEvents(fact, tradeRecords(fact.trades, uploadName(fact))));
  const named = new Set(
    [...stated, ...SIDES.flatMap((side) => before?.[side].stated ?? [])].map(({ security }) => security),
  );
  const covers = coverageOf(booked.filter(({ security }) => named.has(security)).map(({ instrument }) => instrument));
  return (
    origin &&
    checkRecords(findings, {
      kind: TRADES,
      match: (items) => matchTrades(items, '', terms.tolerances?.trade),
      booked: (side) => days[side].records.trades.filter(({ instrument }) => covers(instrument)).map(asBrokerStates),
      stated: withoutInterest(stated, booked).map(asBrokerStates),
      whole: facts.some((fact) => fact.date === date && !fact.partial),
      origin,
      before,
    })
  );
}
