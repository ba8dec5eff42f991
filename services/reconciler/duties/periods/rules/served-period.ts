import type { PeriodStatements, ServedPeriod } from '../../../../../contracts/duties/periods';
import { type BothSides, SIDES } from '../../../../../contracts/primitives';
import { PERIOD_KINDS } from '../../../../../contracts/terms/periods';
import { type Period, periodNamed, periodsOver } from '../../../../../shared/accounting/calendar/period';
import { workingDayAfter } from '../../../../../shared/accounting/terms/deadlines';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import { byCodePoint, must } from '../../../../../shared/base/collections';
import { found } from '../../../../../shared/base/domain-error';
import type { BookMonth } from '../../months/rules/book-month';
import { compareStatements } from './compare-statements';
import { notesOn } from './notes';
import { type Act, signOffOf } from './sign-off';

/** All that a fund's periods are judged by. */
export interface PeriodFacts {
  rules: Rules;
  today: string;
  months: BothSides<readonly BookMonth[]>;
  acts: ReadonlyMap<string, readonly Act[]>;
}

export function statementsOf(
  { months, rules }: Pick<PeriodFacts, 'months' | 'rules'>,
  period: Period,
): PeriodStatements {
  const { fund, currency } = rules.terms.latest;
  const { id, ...span } = period;
  const notes = notesOn(period, { manager: undefined, custodian: undefined });
  const blank = { fund, currency, period: id, ...span, differingLines: 0, notes, statements: [] };
  return compareStatements(months, period, rules) ?? { ...blank, agreement: 'not-checked' };
}

export function servedPeriod(facts: PeriodFacts, period: Period): ServedPeriod {
  const statements = statementsOf(facts, period);
  return { ...statements, ...signOffOf(period, statements, facts.acts.get(period.id) ?? [], facts.rules, facts.today) };
}

/**
 * The periods of every kind from the fund's first valuation day, the latest to end first. If the terms ask for
 * statements, the periods go on to today even when the books have stopped.
 */
export function listPeriods({ months, rules, today }: PeriodFacts): Period[] {
  const [takeOn] = SIDES.flatMap((side) => months[side][0]?.takeOn?.date ?? []).sort();
  if (!takeOn) return [];
  const first = workingDayAfter(rules.valuationDays, takeOn);
  const reached = SIDES.flatMap((side) => months[side].at(-1)?.closing.date ?? []);
  const last = [first, ...reached, rules.terms.latest.statements ? today : ''].sort().at(-1) ?? first;
  return PERIOD_KINDS.flatMap((kind) => [...periodsOver(kind, first, last)]).sort((a, b) => byCodePoint(b.end, a.end));
}

export function requirePeriod(facts: PeriodFacts, { fund, period }: { fund: string; period: string }) {
  const named = must(periodNamed(period), 'the period');
  const known = facts.acts.has(period) || listPeriods(facts).some(({ id }) => id === period);
  return found(known ? named : undefined, `${fund} has no valuation day in ${period}`);
}
