import type { AccountRow } from '../../../../../contracts/files/statements';
import { indexBy } from '../../../../../shared/base/collections';

const TOP_LENGTH = 4;

/** The accounts of one table, under its own codes. */
export class OwnChart {
  private readonly rows: Map<string, AccountRow>;

  constructor(rows: readonly AccountRow[]) {
    this.rows = indexBy(rows, ({ code }) => code);
  }

  find(account: string): AccountRow | undefined {
    return this.rows.get(account);
  }

  /** The accounts that this one is under, nearest first. */
  above(account: string): AccountRow[] {
    const dotted = account.includes('.');
    const found: AccountRow[] = [];
    for (let end = account.length - 1; end >= TOP_LENGTH; end--) {
      const row = dotted && account[end] !== '.' ? undefined : this.rows.get(account.slice(0, end));
      if (row) found.push(row);
    }
    return found;
  }

  /** Where a holding's valuation gain is kept, if the table has rows for gains. They are numbered 99 beside its cost. */
  gainAccountOf(account: string): AccountRow | undefined {
    const [cost] = this.above(account);
    if (!cost) return undefined;
    const gains = `${cost.code.slice(0, -2)}99`;
    return this.find(gains + account.slice(cost.code.length)) ?? this.find(gains);
  }
}
