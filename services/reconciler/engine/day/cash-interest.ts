import type { JournalEntry } from '../../../../contracts/books/closed-day';
import { bothSides } from '../../../../contracts/primitives';
import { decimal } from '../../../../shared/accounting/decimal/decimal';
import type { Carry } from './carry';
import type { DayContext, Finding } from './finding';
import { Influence, idsOf, type Source, type Sources } from './influence';
import { posted } from './moves';

const movesOf = ({ lines }: JournalEntry) =>
  posted(
    lines.map(({ code, detail, amount, currency, local = amount }) => ({
      code,
      detail,
      currency,
      amount: decimal(local),
    })),
  );

/** Interest accrues on each book's own cash, as fees do on its own net assets. It is no break, but follows from them. */
export class CashInterest implements Source {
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
  blame(records: Sources<Source>, cash: readonly Finding[]): void {
    const earning = this.context.terms.cashAccounts?.filter(({ interestRate }) => interestRate !== undefined) ?? [];
    const today = earning.flatMap(({ account }) => [
      ...idsOf(records.concerning('cash', account)),
      ...idsOf(cash.filter(({ key, causedBy }) => key === account && causedBy.length === 0)),
    ]);
    // With nothing accrued apart yet, only what differs now can still lead to it.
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
