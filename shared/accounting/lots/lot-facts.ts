import type { LotGap, OpenLot } from '../../../contracts/events/lots';
import { routineOf } from '../../../contracts/terms/terms';
import { addDays, daysBetween } from '../calendar/date';
import { type Decimal, decimal, multiply } from '../decimal/decimal';
import { type Rules, termsAt } from '../terms/rules';
import { classMark, type Mark, type MarkOn, type RunningFee, runningAt } from './marks';

/** How a lot leaves: confirmed on `date`, at the NAV of `dealDate`. */
export interface Exit {
  class: string;
  date: string;
  dealDate?: string | undefined;
}

/** A figure, or the name of what is missing. */
export type Fact = Decimal | LotGap;

export interface LotFacts {
  days: number;
  units: Decimal;
  entryNav: Fact;
  entryCumulativeNav: Fact;
  exitCumulativeNav: Fact;
  entryBenchmark: Fact;
  exitBenchmark: Fact;
  contingent: Fact;
  excess: Fact;
  /** The part of the sales service fee that goes back. */
  serviceFee: Fact;
}

const STATED = { contingent: 'accruedContingent', excess: 'accruedExcess', service: 'accruedServiceFee' } as const;

/** The day at whose NAV a confirmation was dealt. Days outside the calendar count as trading days. */
function dealtOn(confirmed: string, rules: Rules): string {
  let day = confirmed;
  for (let left = routineOf(termsAt(rules, confirmed)).confirmationLagDays; left > 0; ) {
    day = addDays(day, -1);
    if (rules.calendar.isTradingDay(day) !== false) left--;
  }
  return day;
}

function datesOf(lot: OpenLot, exit: Exit, rules: Rules) {
  const rule = termsAt(rules, exit.date).classes.find(({ id }) => id === exit.class)?.serviceFeeRefund;
  const refundAfter = lot.channel && rule?.[`${lot.channel}AfterDays`];
  return {
    rule,
    entryDeal: lot.offerPeriod ? lot.entryDate : (lot.entryDealDate ?? dealtOn(lot.entryDate, rules)),
    exitDeal: exit.dealDate ?? dealtOn(exit.date, rules),
    refundFrom: refundAfter === undefined ? undefined : addDays(lot.entryDate, refundAfter),
  };
}

/** The dates whose marks `factsOf` may ask for, except the date of the first mark. */
export function datesNeeded(lot: OpenLot, exit: Exit, rules: Rules): string[] {
  const { entryDeal, exitDeal, refundFrom } = datesOf(lot, exit, rules);
  return [lot.entryDate, entryDeal, exitDeal, exit.date, refundFrom, lot.accruedUntil].filter(
    (date): date is string => date !== undefined && date <= exit.date,
  );
}

/**
 * Gathers a lot's figures from the daily marks, or from the lot itself where the marks do not go back far enough. It
 * reads only a few marks, however old the lot is.
 */
export function factsOf(lot: OpenLot, exit: Exit, markOn: MarkOn, rules: Rules): LotFacts {
  const terms = termsAt(rules, exit.date);
  const { rule, entryDeal, exitDeal, refundFrom } = datesOf(lot, exit, rules);
  const last = markOn(exit.date);
  const units = decimal(lot.units);
  const stated = (field: 'entryNav' | 'entryCumulativeNav' | 'entryBenchmark' | (typeof STATED)[RunningFee]): Fact =>
    lot[field] === undefined ? field : decimal(lot[field]);
  const markOfDay = (date: string): Mark | undefined => {
    const mark = date <= exit.date ? markOn(date) : undefined;
    return mark?.date === date ? mark : undefined;
  };

  const feeBorne = (fee: RunningFee, from: string): Fact => {
    if (from >= exit.date) return 0n;
    const known = last !== undefined && from >= last.since;
    const before = known ? 0n : stated(STATED[fee]);
    if (typeof before === 'string') return before;
    const start = known ? from : (lot.accruedUntil ?? last?.since ?? '');
    const first = last && start >= last.since && markOn(start);
    if (!last || !first) return 'accruedUntil';
    if (start < (last.afterGap ?? '')) return 'missingDay';
    const at = (mark: Mark, date: string) => runningAt(mark, exit.class, fee, date, rules.terms);
    return before + multiply(units, at(last, exit.date) - at(first, start));
  };
  const levelOn = (date: string): Decimal | undefined => {
    const { benchmark } = markOfDay(date) ?? {};
    return benchmark && benchmark.security === terms.fees.floating?.benchmark ? decimal(benchmark.level) : undefined;
  };

  const par = terms.classes.find(({ id }) => id === exit.class)?.par ?? '1';
  const entry = lot.offerPeriod ? { unitNav: par, distributed: '0' } : classMark(markOfDay(entryDeal), exit.class);
  const leaving = classMark(markOfDay(exitDeal), exit.class);
  const entryNav = entry && decimal(entry.unitNav) > 0n ? decimal(entry.unitNav) : stated('entryNav');
  const entryCumulativeNav = entry ? cumulative(entry) : stated('entryCumulativeNav');
  const paidBefore =
    typeof entryNav === 'bigint' && typeof entryCumulativeNav === 'bigint' ? entryCumulativeNav - entryNav : 0n;
  let exitCumulativeNav: Fact = leaving ? cumulative(leaving) : 'exitNav';
  // Cumulative distributions never fall, so if the book has less than the lot had on entry, its take-on left them out.
  if (leaving && decimal(leaving.distributed) < paidBefore) exitCumulativeNav = 'distributed';

  return {
    days: daysBetween(lot.entryDate, exit.date),
    units,
    entryNav,
    entryCumulativeNav,
    exitCumulativeNav,
    entryBenchmark: levelOn(entryDeal) ?? stated('entryBenchmark'),
    exitBenchmark: levelOn(exitDeal) ?? 'exitBenchmark',
    contingent: feeBorne('contingent', lot.entryDate),
    excess: feeBorne('excess', lot.entryDate),
    serviceFee: rule && !lot.channel ? 'channel' : feeBorne('service', refundFrom ?? exit.date),
  };
}

const cumulative = (mark: { unitNav: string; distributed: string }): Decimal =>
  decimal(mark.unitNav) + decimal(mark.distributed);
