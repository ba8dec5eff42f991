import type { Balances } from '../../../../contracts/events/events';
import { abs, type Decimal, money, sum } from '../../decimal/decimal';
import { owedAtTakeOn } from '../../events/take-on';

export interface Owed {
  account: string;
  detail: string;
  currency?: string;
  /** In its own currency. Positive is owed to the fund. */
  amount: Decimal;
  value: Decimal;
  settleDate?: string;
}

/** Splits signed amounts into the two lists that an event has. */
export function receivablesAndPayables(owed: readonly Owed[]): Pick<Balances, 'receivables' | 'payables'> {
  const items = (sign: bigint) =>
    owed
      .filter(({ amount, value }) => (amount || value) * sign > 0n)
      .map(({ account, detail, currency, amount, value, settleDate }) => ({
        account,
        amount: money(abs(amount)),
        ...(detail && { detail }),
        ...(settleDate && { settleDate }),
        ...(currency && { currency, value: money(abs(value)) }),
      }));
  return { receivables: items(1n), payables: items(-1n) };
}

/** What a table has under receivables and payables, while parts of it are moved to where a book keeps them. */
export class TableOwed {
  readonly items: Owed[];

  constructor(event: Pick<Balances, 'receivables' | 'payables'> = {}) {
    this.items = owedAtTakeOn(event).map(({ detail = '', ...item }) => ({ ...item, detail }));
  }

  find(account: string, detail: string, currency?: string): Owed | undefined {
    return this.items.find((item) => item.account === account && item.detail === detail && item.currency === currency);
  }

  valueOf(account: string, detail: string): Decimal {
    return sum(this.items, (item) => (item.account === account && item.detail === detail ? item.value : 0n));
  }

  add(part: Owed): void {
    const held = this.find(part.account, part.detail, part.currency);
    if (held) Object.assign(held, { amount: held.amount + part.amount, value: held.value + part.value });
    else this.items.push({ ...part });
  }

  /** Changes the item in the part's currency. If the table has none, it changes the item in the fund's currency. */
  adjust(part: Owed): void {
    const apart = this.find(part.account, part.detail, part.currency);
    this.add(apart ? part : { ...part, currency: undefined, amount: part.value });
  }
}
