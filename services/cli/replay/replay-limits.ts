import type { BookState, ClosedDay } from '../../../contracts/books/closed-day';
import type { BreachStanding } from '../../../contracts/duties/limit-cases';
import type { BreachFacts, LimitsReport } from '../../../contracts/duties/limit-results';
import { type BothSides, bothSides, SIDES } from '../../../contracts/primitives';
import type { Rules } from '../../../shared/accounting/terms/rules';
import { standingOf } from '../../reconciler/duties/limits/rules/breaches/standing';
import { checkDay, NO_CARRY } from '../../reconciler/duties/limits/rules/check-day';
import { Lists } from '../../reconciler/duties/limits/rules/model/lists';

export interface LimitsOutcome {
  days: LimitsReport[];
  /** Every breach, as it stands on the last day. */
  breaches: BreachStanding[];
}

/** Checks the investment limits during a replay. Unlike the service, it has no other fund's book and no sign-offs. */
export class ReplayedLimits {
  private readonly days: LimitsReport[] = [];
  private readonly states: Partial<BothSides<BookState>> = {};
  private carry = NO_CARRY;

  constructor(
    private readonly rules: Rules,
    private readonly lists = new Lists(),
  ) {}

  take(closes: Partial<BothSides<ClosedDay>>): void {
    const { rules, states, days } = this;
    const { custodian, manager } = bothSides((side) => {
      const [day, previous] = [closes[side], states[side]];
      return day && previous && { day, previous };
    });
    for (const side of SIDES) states[side] = closes[side]?.state ?? states[side];
    const terms = custodian && rules.terms.on(custodian.day.date);
    if (!custodian || !terms || (!terms.limits?.length && days.length === 0)) return;
    const inputs = { terms, valuationDays: rules.valuationDays, lists: this.lists, otherFunds: undefined };
    const { report, carry } = checkDay(this.carry, { custodian, manager }, inputs, rules);
    this.carry = carry;
    days.push(report);
  }

  outcome(): LimitsOutcome | undefined {
    const { days, rules } = this;
    const last = days.at(-1);
    if (!last) return undefined;
    const facts = new Map<string, BreachFacts>(days.flatMap(({ breaches }) => breaches.map((each) => [each.id, each])));
    return { days, breaches: [...facts.values()].map((each) => standingOf(each, [], rules, last.date)) };
  }
}
