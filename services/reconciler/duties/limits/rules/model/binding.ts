import type { LimitResult } from '../../../../../../contracts/duties/limit-results';
import { type Rule, type Supervision, supervisionOf } from '../../../../../../contracts/terms/limits';
import type { Terms } from '../../../../../../contracts/terms/terms';
import { addDays } from '../../../../../../shared/accounting/calendar/date';
import { monthsAfter } from '../../../../../../shared/accounting/calendar/period';
import { workingDayAfter } from '../../../../../../shared/accounting/terms/deadlines';
import type { LimitContext } from './limit-context';
import { select } from './select';

type Periods = NonNullable<Supervision['openPeriods']>;

const periodAround = (periods: Periods, date: string, months: number) =>
  periods.find(({ from, until }) => monthsAfter(from, -months) <= date && date <= monthsAfter(until, months));

export const isOpen = (periods: Periods, date: string): boolean => !!periodAround(periods, date, 0);

const whileOpen = (rule: Rule): boolean =>
  !!rule.openOnly || (rule.shape === 'issue' && rule.across === 'open-ended-funds');

/** True if the limit depends on the fund's open periods and the terms do not list them. */
export function lacksOpenPeriods(rule: Rule, terms: Terms): boolean {
  const { vehicle, openPeriods } = supervisionOf(terms);
  return vehicle === 'periodic-open' && !openPeriods && (whileOpen(rule) || rule.liftedAroundOpenMonths !== undefined);
}

/** The first day on which the limit binds, if it has a build-up period. Ratios have one, and conditions do not. */
export function buildUpEnd(rule: Rule, terms: Terms): string | undefined {
  const { inception, buildUpMonths } = supervisionOf(terms);
  const buildsUp = rule.buildUp ?? ['ratio', 'issue', 'dealing'].includes(rule.shape);
  return inception && buildsUp ? monthsAfter(inception, buildUpMonths) : undefined;
}

/** Why the limit does not bind at this close, if it does not. */
export function notBinding(
  rule: Rule,
  { terms, valuationDays, portfolio, lists }: LimitContext,
): LimitResult['notBinding'] {
  const { date, holdings } = portfolio;
  const { openPeriods, indexFund, vehicle } = supervisionOf(terms);
  const bindsFrom = buildUpEnd(rule, terms);
  if (bindsFrom && date < bindsFrom) return { reason: 'build-up', until: addDays(bindsFrom, -1) };

  const closed = vehicle === 'periodic-open' ? openPeriods && !isOpen(openPeriods, date) : vehicle !== 'open-ended';
  if (whileOpen(rule) && closed) return { reason: 'closed-period' };
  const months = rule.liftedAroundOpenMonths;
  const near = months !== undefined && periodAround(openPeriods ?? [], date, months);
  if (near) return { reason: 'around-open-period', until: monthsAfter(near.until, months) };

  if (rule.shape === 'issue' && rule.exceptIndexFunds && indexFund) return { reason: 'index-fund' };
  if (rule.shape === 'ratio' && rule.whileHolding && select(holdings, rule.whileHolding, date, lists).length === 0)
    return { reason: 'not-held' };
  if (rule.shape !== 'turnover') return undefined;
  const yearEnd = `${date.slice(0, 4)}-12-31`;
  return workingDayAfter(valuationDays, date) <= yearEnd ? { reason: 'year-running', until: yearEnd } : undefined;
}
