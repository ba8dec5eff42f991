import { SIDES } from '../../../../contracts/primitives';
import type { Area, Break, EvidenceVerdict } from '../../../../contracts/reports/report';
import { explainBreak } from '../../../../contracts/wording/breaks';
import { append, indexBy } from '../../../../shared/base/collections';
import type { DayContext } from '../day/context/day-context';
import type { EvidenceBreak, EvidenceCarry } from '../day/context/evidence-carry';

/**
 * Collects what third parties' statements show on one day: verdicts on the breaks between the books, and new breaks
 * against both books.
 */
export class EvidenceFindings {
  readonly againstBoth = new Map<string, EvidenceBreak>();
  private readonly verdicts = new Map<string, EvidenceVerdict[]>();
  private readonly earlier: Map<string, EvidenceBreak>;
  private readonly balances: Map<string, Break>;

  constructor(
    readonly context: DayContext,
    readonly breaks: readonly Break[],
    readonly before: EvidenceCarry,
  ) {
    this.earlier = indexBy(before.charges, ({ anchor }) => anchor);
    this.balances = indexBy(breaks, ({ area, key }) => `${area}\n${key}`);
  }

  breakOn(area: Area, key: string): Break | undefined {
    // Between two tables, a break in a cash account goes by the table's own code for it.
    const cash = area === 'cash-balance' ? SIDES.flatMap((side) => this.context.days[side].state.cash) : [];
    const codes = cash.flatMap(({ account, inTable }) => (account === key && inTable ? inTable.account : []));
    return [key, ...codes].map((each) => this.balances.get(`${area}\n${each}`)).find(Boolean);
  }

  /** Records which book a third party supports in a break between the books. */
  addVerdict({ id }: Break, verdict: EvidenceVerdict): void {
    append(this.verdicts, id, verdict);
  }

  /** Raises a break against both books, with yesterday's id if the same one was open then. */
  raise(anchor: string, about: Pick<Break, 'area' | 'key' | 'differences' | 'evidence'> & Partial<Break>): void {
    const { id, firstSeen } =
      this.earlier.get(anchor)?.break ?? this.context.newIdentity(about.area, `evidence\n${anchor}`);
    const item = { id, firstSeen, managerRefs: [], custodianRefs: [], causedBy: [], ...about };
    this.againstBoth.set(anchor, { anchor, break: { ...item, summary: explainBreak(item, 'en') } });
  }

  allBreaks(): Break[] {
    const withVerdicts = this.breaks.map((item) => {
      const evidence = this.verdicts.get(item.id);
      return evidence ? { ...item, evidence, summary: explainBreak({ ...item, evidence }, 'en') } : item;
    });
    return [...withVerdicts, ...Array.from(this.againstBoth.values(), (raised) => raised.break)];
  }
}
