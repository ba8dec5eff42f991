import { SIDES } from '../../../contracts/primitives';
import type { Rules } from '../../../shared/accounting/terms/rules';
import type { Carry } from './day/context/carry';
import { DayContext, type Days } from './day/context/day-context';
import { firstCarry } from './day/first-carry';
import { withCertificates } from './evidence/certificates';
import { type Evidence, weighEvidence } from './evidence/weigh-evidence';
import type { Decision } from './matching/decisions';
import { type Reconciled, reconcileDay } from './reconcile-day';
import { takeOnAsDayBefore } from './tables/stated-day';

/** Both books' closed day, and what the day before left open. */
export interface BooksOfDay {
  carry: Carry;
  days: Days;
  rules: Rules;
}

/** Third parties' statements for a day. `days` are the books' days with every security that those name. */
export interface DayEvidence extends Evidence {
  days: Days;
}

/** Adds a duty's findings to a reconciled day. It is pure: what it needs was read when it was loaded. */
export type DayCheck = (day: Reconciled) => Reconciled;

/** How a duty takes part in a day's report. `Source` is what it reads its inputs from. */
export interface DayCheckLoader<Source> {
  /** Adds to the carry that reconciliation starts from. */
  begin?(first: BooksOfDay): Carry;
  load(source: Source, books: BooksOfDay): Promise<DayCheck>;
}

export interface DayInputs extends BooksOfDay {
  /** People's matches by hand. */
  decisions: readonly Decision[];
  /** `no-store` is for a run in which statements and counts cannot be recorded, so a missing count is not reported. */
  evidence: DayEvidence | 'none' | 'no-store';
  checks: readonly DayCheck[];
}

/** The one way from a day's inputs to its report. The service, the preview of a correction and `replay` all call it. */
export function assembleDay(inputs: DayInputs): Reconciled {
  const { carry, days, rules, decisions, checks } = inputs;
  const weighed = withEvidence(reconcileDay(carry, days, rules, decisions), inputs);
  return checks.reduce((day, check) => check(day), weighed);
}

/** The carry that the first reconciled day starts from. It is dated on the later of the two days. */
export function beginDays(days: Days, rules: Rules, loaders: readonly DayCheckLoader<never>[]): Carry {
  const date = days.manager.date > days.custodian.date ? days.manager.date : days.custodian.date;
  const first: Carry = { ...firstCarry(days), date, dayBefore: takeOnAsDayBefore(days, rules) };
  return loaders.reduce((carry, { begin }) => begin?.({ carry, days, rules }) ?? carry, first);
}

/**
 * Whether the first day that both books have is reported, and not only started from. It is if both were taken on before
 * it and a table stands for it, as comparing balances needs no common day before.
 */
export const isReportedAtOnce = (first: Days): boolean =>
  SIDES.every((side) => first[side].previousDate) && SIDES.some((side) => first[side].stated);

/** The valuation days since the carry that one book lacks, or both. They have no report. */
export const unreportedDates = ({ carry, days, rules }: BooksOfDay): string[] =>
  rules.valuationDays.between(carry.date, days.manager.date);

export async function loadChecks<Source>(
  loaders: readonly DayCheckLoader<Source>[],
  source: Source,
  books: BooksOfDay,
): Promise<DayCheck[]> {
  const checks: DayCheck[] = [];
  for (const loader of loaders) checks.push(await loader.load(source, books));
  return checks;
}

function withEvidence(day: Reconciled, { carry, rules, evidence }: DayInputs): Reconciled {
  if (evidence === 'no-store') return day;
  if (evidence === 'none') return { ...day, report: withCertificates(day.report, [], rules) };
  const context = new DayContext(carry, evidence.days, rules.terms.on(day.report.date));
  const { report, carried } = weighEvidence(context, day.report, evidence, rules);
  return {
    ...day,
    report: withCertificates(report, evidence.facts, rules),
    carry: { ...day.carry, evidence: carried },
  };
}
