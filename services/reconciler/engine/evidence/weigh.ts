import type { MovementRecord, TradeRecord } from '../../../../contracts/books/records';
import { type BothSides, SIDES } from '../../../../contracts/primitives';
import type { DayReport } from '../../../../contracts/reports/report';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { groupBy, sortedUnion } from '../../../../shared/base/collections';
import type { DayContext } from '../day/finding';
import { outcomeOf } from '../day/verdict';
import type { Items } from '../matching/kind';
import { MOVEMENTS, matchMovements } from '../matching/movements';
import { matchTrades, TRADES } from '../matching/trades';
import { dayNumbers, movementRecords, tradeRecords } from '../tables/stated-records';
import { hearCash, hearHoldings } from './balances';
import { asDealt, coverageOf, withoutInterest } from './coverage';
import { type Filed, ofKind, standingFacts } from './facts';
import { inquire } from './records';
import { type EvidenceCarry, Hearing, type Inquiry } from './verdicts';

export interface Evidence {
  /** Those dated after the previous valuation day, and up to this one. */
  facts: Filed[];
  unsettled: BothSides<TradeRecord[]>;
  before: EvidenceCarry;
}

/** Adds to a day's report what third parties say: which book each break favours, and where both books are wrong. */
export function weighEvidence(context: DayContext, report: DayReport, evidence: Evidence, rules: Rules) {
  const facts = standingFacts(evidence.facts);
  const hearing = new Hearing(context, [...report.breaks, ...(report.deferred ?? [])], evidence.before);
  const cash = ofKind(facts, 'cash');
  const movements = inquireMovements(
    hearing,
    cash.filter(({ source }) => source !== 'count'),
    rules,
  );
  const trades = inquireTrades(hearing, ofKind(facts, 'trades'));

  // A balance that was contradicted stays a break until it is checked again, or the records that caused it are mended.
  const open = new Set(Array.from(hearing.charges.values(), (charge) => charge.break.id));
  for (const charge of evidence.before.charges) {
    const { causedBy } = charge.break;
    const mended = causedBy.length > 0 && !causedBy.some((id) => open.has(id));
    if (!charge.anchor.startsWith('records') && !mended) hearing.charges.set(charge.anchor, charge);
  }
  const closings = hearCash(hearing, cash);
  const latest = groupBy(ofKind(facts, 'holdings'), ({ date }) => date).get(context.date);
  hearHoldings(hearing, latest ?? [], evidence.unsettled);

  // A difference that waits for its area to be due is still the one that the evidence speaks of.
  const waiting = new Set(report.deferred?.map(({ id }) => id));
  const judged = groupBy(hearing.allBreaks(), ({ id }) => waiting.has(id));
  const breaks = judged.get(false) ?? [];
  const weighed = [...new Set(facts.map(({ upload }) => upload))].sort((a, b) => a - b);
  return {
    report: {
      ...report,
      outcome: outcomeOf(report.classes, breaks),
      breaks,
      deferred: judged.get(true),
      evidence: weighed.length > 0 ? weighed : undefined,
    },
    carried: { charges: [...hearing.charges.values()], closings, movements, trades } satisfies EvidenceCarry,
  };
}

const originOf = ({ upload }: Filed) => `upload ${upload}`;
const ownEvents = <R extends { event: string; date: string }>(fact: Filed, records: R[]): R[] =>
  records.map((record) => ({ ...record, event: `${originOf(fact)} ${record.date} ${record.event}` }));
const witnessOf = (facts: readonly Filed[], before: Inquiry<unknown> | undefined) => {
  const last = facts.at(-1);
  return last ? { upload: last.upload, source: last.source } : before?.witness;
};

function inquireMovements(hearing: Hearing, all: Filed<'cash'>[], { calendar }: Rules): EvidenceCarry['movements'] {
  const { date, days, terms } = hearing.context;
  const [earlier, byAccount] = [new Map(hearing.before.movements), groupBy(all, ({ account }) => account)];
  const match = (items: Items<MovementRecord>) => {
    const dates = [...items.manager, ...items.custodian].map(({ record }) => record.date);
    return matchMovements(items, dayNumbers(dates, calendar), terms.tolerances?.['cash-movement']);
  };
  return sortedUnion(earlier.keys(), byAccount.keys()).flatMap((account) => {
    const [facts = [], before] = [byAccount.get(account), earlier.get(account)];
    const witness = witnessOf(facts, before);
    const inquiry =
      witness &&
      inquire(hearing, {
        kind: MOVEMENTS,
        match,
        // A bank knows what moved. What it was for is only guessed from its narrative.
        booked: (side) => days[side].records.movements.filter((record) => record.account === account).map(purposeless),
        stated: facts
          .flatMap((fact) => ownEvents(fact, movementRecords(fact.movements, account, originOf(fact))))
          .map(purposeless),
        whole: facts.some((fact) => fact.date === date && !fact.partial),
        witness,
        before,
      });
    return inquiry ? [[account, inquiry]] : [];
  });
}

const purposeless = (record: MovementRecord): MovementRecord => ({
  ...record,
  purpose: 'unclassified',
  class: undefined,
});

function inquireTrades(hearing: Hearing, facts: Filed<'trades'>[]): EvidenceCarry['trades'] {
  const { date, days, terms } = hearing.context;
  const before = hearing.before.trades;
  const witness = witnessOf(facts, before);
  const booked = SIDES.flatMap((side) => days[side].records.trades);
  const stated = facts.flatMap((fact) => ownEvents(fact, tradeRecords(fact.trades, originOf(fact))));
  const named = new Set(
    [...stated, ...SIDES.flatMap((side) => before?.[side].stated ?? [])].map(({ security }) => security),
  );
  const covers = coverageOf(booked.filter(({ security }) => named.has(security)).map(({ instrument }) => instrument));
  return (
    witness &&
    inquire(hearing, {
      kind: TRADES,
      match: (items) => matchTrades(items, '', terms.tolerances?.trade),
      booked: (side) => days[side].records.trades.filter(({ instrument }) => covers(instrument)).map(asDealt),
      stated: withoutInterest(stated, booked).map(asDealt),
      whole: facts.some((fact) => fact.date === date && !fact.partial),
      witness,
      before,
    })
  );
}
