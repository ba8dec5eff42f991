import type { JournalEntry } from '../../../../../contracts/books/closed-day';
import { bothSides } from '../../../../../contracts/primitives';
import { decimal } from '../../../../../shared/accounting/decimal/decimal';
import type { Carry } from '../context/carry';
import type { DayContext } from '../context/day-context';
import type { Finding } from '../context/finding';
import { Influence, type InfluenceSource, idsOf, type SourceIndex } from '../context/influence';
import { posted } from '../context/moves';

const movesOf = ({ lines }: JournalEntry) =>
  posted(
    lines.map(({ code, detail, amount, currency, local = amount }) => ({
      code,
      detail,
      currency,
      amount: decimal(local),
    })),
  );

/**
 * The difference in interest accrued on cash. Each book accrues it on its own balances, so it is not a break itself,
 * but follows from the breaks that made those balances differ.
 */
export class CashInterest implements InfluenceSource {
  readonly id = '';
  readonly influence: Influence;
  standsFor: string[];
  private readonly stored;

  constructor(private readonly context: DayContext) {
    const { carry, days } = context;
    const entries = bothSides((side) => days[side].closingEntries.filter(({ kind }) => kind === 'cash-interest'));
    const influence = new Influence(carry.cashInterest?.influence).add(entries, movesOf);
    this.stored = influence.matters ? influence.stored() : undefined;
    this.influence = new Influence(this.stored);
    this.standsFor = carry.cashInterest?.causes ?? [];
  }

  /** Takes as causes the breaks that make an account differ while it earns interest. */
  findCauses(records: SourceIndex<InfluenceSource>, cash: readonly Finding[]): void {
    const earning = this.context.terms.cashAccounts?.filter(({ interestRate }) => interestRate !== undefined) ?? [];
    const today = earning.flatMap(({ account }) => [
      ...idsOf(records.concerning('cash', account)),
      ...idsOf(cash.filter(({ key, causedBy }) => key === account && causedBy.length === 0)),
    ]);
    // While the accrued interest is still equal, earlier breaks have had no effect on it, so only today's are kept.
    this.standsFor = [...new Set([...(this.stored ? this.standsFor : []), ...today])];
  }

  /** The breaks that have moved net assets this way. */
  get navCauses(): string[] {
    return this.stored ? this.standsFor : [];
  }

  carried(): Carry['cashInterest'] {
    return this.stored || this.standsFor.length > 0
      ? { influence: this.stored ?? [], causes: this.standsFor }
      : undefined;
  }
}
