import type { LotGap, LotWorking, OpenLot } from '../../../contracts/events/lots';
import { FLOATING_DEFAULTS } from '../../../contracts/terms/accounting';
import type { Terms } from '../../../contracts/terms/terms';
import { type Decimal, decimal, format, money } from '../decimal/decimal';
import { type Rules, termsAt } from '../terms/rules';
import { type Exit, type Fact, factsOf, type LotFacts } from './lot-facts';
import type { MarkOn } from './marks';
import { annualReturn, benchmarkReturn, caseOf, netReturn, shownReturn } from './returns';

type Floating = NonNullable<Terms['fees']['floating']>;

const NIL = money(0n);
const isKnown = (fact: Fact): fact is Decimal => typeof fact === 'bigint';
const gapsIn = (...facts: Fact[]): LotGap[] => facts.filter((fact) => typeof fact === 'string');
const amountOf = (fact: Fact) => (isKnown(fact) ? money(fact) : undefined);

/** What a registrar should arrive at for a lot, in `ours`, with the working. It needs no mark after the deal date. */
export const settleLot = (lot: OpenLot, exit: Exit, markOn: MarkOn, rules: Rules): LotWorking =>
  workOut(factsOf(lot, exit, markOn, rules), termsAt(rules, exit.date));

export function workOut(facts: LotFacts, { fees, navDecimals }: Terms): LotWorking {
  const { days, serviceFee } = facts;
  const fee = fees.floating
    ? floatingFee(facts, fees.floating, navDecimals)
    : { ours: { excessFee: NIL, contingentEarned: NIL, contingentRefund: NIL }, missing: [] };
  return {
    days,
    ...fee,
    ours: { ...fee.ours, serviceFeeRefund: amountOf(serviceFee) },
    missing: [...new Set([...fee.missing, ...gapsIn(serviceFee)])],
  };
}

function floatingFee(facts: LotFacts, floating: Floating, navDecimals: number): Omit<LotWorking, 'days'> {
  const { holdingDays, shortfall, outperformance } = { ...FLOATING_DEFAULTS, ...floating };
  const { days, units, contingent, excess, entryBenchmark, exitBenchmark } = facts;
  const { exitCumulativeNav: exitCumulative, entryCumulativeNav: entryCumulative, entryNav: entry } = facts;
  const navs =
    days > 0 && isKnown(exitCumulative) && isKnown(entryCumulative) && isKnown(entry)
      ? { exitCumulative, entryCumulative, entry }
      : undefined;
  const annual = navs && annualReturn(navs, days);
  const net = navs && isKnown(excess) ? netReturn(navs, units, excess, days) : undefined;
  const benchmark =
    days > 0 && isKnown(entryBenchmark) && isKnown(exitBenchmark)
      ? benchmarkReturn(entryBenchmark, exitBenchmark, days)
      : undefined;
  const thresholds = { shortfall: decimal(shortfall), outperformance: decimal(outperformance) };
  const found = days < holdingDays ? 'short' : annual && benchmark && caseOf({ annual, benchmark, net }, thresholds);

  const nav = (fact: Fact) => (isKnown(fact) ? format(fact, navDecimals) : undefined);
  const forCase = gapsIn(exitCumulative, entryCumulative, entry, entryBenchmark, exitBenchmark, excess);
  return {
    exitCumulativeNav: nav(exitCumulative),
    entryCumulativeNav: nav(entryCumulative),
    entryNav: nav(entry),
    annualReturn: annual && shownReturn(annual),
    netReturn: net && shownReturn(net),
    benchmarkReturn: benchmark && shownReturn(benchmark),
    estimatedExcess: amountOf(excess),
    contingent: amountOf(contingent),
    case: found,
    ours: found
      ? {
          excessFee: found === 'excess' ? amountOf(excess) : NIL,
          contingentEarned: found === 'shortfall' ? NIL : amountOf(contingent),
          contingentRefund: found === 'shortfall' ? amountOf(contingent) : NIL,
        }
      : {},
    missing: [...(found ? [] : forCase), ...gapsIn(contingent)],
  };
}
