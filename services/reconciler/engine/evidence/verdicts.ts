import type { MovementRecord, TradeRecord } from '../../../../contracts/books/records';
import type { BothSides } from '../../../../contracts/primitives';
import type { Area, Break, EvidenceVerdict } from '../../../../contracts/reports/report';
import { explainBreak } from '../../../../contracts/wording/breaks';
import { append, indexBy } from '../../../../shared/base/collections';
import type { DayContext } from '../day/finding';

export type Witness = Pick<EvidenceVerdict, 'upload' | 'source'>;

/** Records that one book and a third party do not share. */
export interface Unshared<R> {
  book: R[];
  stated: R[];
}

/** The state of one account's records, or of the trades, against each book. */
export interface Inquiry<R> extends BothSides<Unshared<R>> {
  witness: Witness;
  /** The events of open breaks between the books that the third party bears out. */
  borneOut: BothSides<string[]>;
}

/** A break of evidence against both books. `anchor` says what it is about, and so keeps its identity. */
export interface Charge {
  anchor: string;
  break: Break;
}

/** What the next day needs of the evidence so far. It is plain JSON. */
export interface EvidenceCarry {
  charges: Charge[];
  closings: [account: string, balance: string][];
  movements: [account: string, Inquiry<MovementRecord>][];
  trades?: Inquiry<TradeRecord> | undefined;
}

export const NO_EVIDENCE: EvidenceCarry = { charges: [], closings: [], movements: [] };

/** Gathers what the evidence says of one day's breaks, and the breaks that it adds. */
export class Hearing {
  readonly charges = new Map<string, Charge>();
  private readonly verdicts = new Map<string, EvidenceVerdict[]>();
  private readonly earlier: Map<string, Charge>;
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
    return this.balances.get(`${area}\n${key}`);
  }

  testify({ id }: Break, testimony: EvidenceVerdict): void {
    append(this.verdicts, id, testimony);
  }

  charge(anchor: string, about: Pick<Break, 'area' | 'key' | 'differences' | 'evidence'> & Partial<Break>): void {
    const { id, firstSeen } =
      this.earlier.get(anchor)?.break ?? this.context.newIdentity(about.area, `evidence\n${anchor}`);
    const item = { id, firstSeen, managerRefs: [], custodianRefs: [], causedBy: [], ...about };
    this.charges.set(anchor, { anchor, break: { ...item, summary: explainBreak(item, 'en') } });
  }

  allBreaks(): Break[] {
    const judged = this.breaks.map((item) => {
      const evidence = this.verdicts.get(item.id);
      return evidence ? { ...item, evidence, summary: explainBreak({ ...item, evidence }, 'en') } : item;
    });
    return [...judged, ...Array.from(this.charges.values(), (charge) => charge.break)];
  }
}
