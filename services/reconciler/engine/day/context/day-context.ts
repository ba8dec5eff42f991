import type { ClosedDay } from '../../../../../contracts/books/closed-day';
import type { BothSides } from '../../../../../contracts/primitives';
import type { Area, Difference } from '../../../../../contracts/reports/report';
import type { Terms } from '../../../../../contracts/terms/terms';
import { indexBy } from '../../../../../shared/base/collections';
import { sha256 } from '../../../../../shared/base/digest';
import type { Decision } from '../../matching/decisions';
import type { BreakIdentity, Carry, OpenBalance } from './carry';
import type { Finding } from './finding';

export type Days = BothSides<ClosedDay>;

/** The inputs of the day being reconciled. It also gives each of the day's breaks its id. */
export class DayContext {
  readonly date: string;
  private readonly openBalances: Map<string, OpenBalance>;
  private readonly issued = new Map<string, number>();
  private readonly named = new Map<string, BreakIdentity>();

  constructor(
    readonly carry: Carry,
    readonly days: Days,
    readonly terms: Terms,
    readonly decisions: readonly Decision[] = [],
  ) {
    this.date = days.manager.date;
    this.openBalances = indexBy(carry.balances, ({ area, key, anchor = key }) => `${area}\n${anchor}`);
  }

  /** An id depends on the books alone, so that a restated day and a replay both give the same one. */
  newIdentity(area: Area, anchor: string): BreakIdentity {
    const name = `${this.terms.fund}\n${this.date}\n${area}\n${anchor}`;
    const nth = this.issued.get(name) ?? 0;
    this.issued.set(name, nth + 1);
    return { id: `B${sha256(`${name}\n${nth}`).slice(0, 16)}`, firstSeen: this.date };
  }

  /** The break in this balance that was open on the previous day, if any. */
  yesterday(area: Area, key: string): OpenBalance | undefined {
    return this.openBalances.get(`${area}\n${key}`);
  }

  /** A balance's identity can be asked for before it is known to differ, and is the same each time. */
  balanceIdentity(area: Area, key: string): BreakIdentity {
    const name = `${area}\n${key}`;
    const identity = this.yesterday(area, key) ?? this.named.get(name) ?? this.newIdentity(area, key);
    this.named.set(name, identity);
    return identity;
  }

  /** A finding about a balance. `values` may include fields that agree. */
  balanceFinding(area: Area, key: string, values: Difference[], causedBy: string[]): Finding {
    const { id, firstSeen } = this.balanceIdentity(area, key);
    const differences = values.filter(({ manager, custodian }) => manager !== custodian);
    return { id, area, key, firstSeen, managerRefs: [], custodianRefs: [], causedBy, differences };
  }
}
