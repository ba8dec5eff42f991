import { isBalanceSheet } from '../../../contracts/books/chart';
import type { AccountBalance, JournalEntry } from '../../../contracts/books/closed-day';
import { orderBy } from '../../base/collections';
import { type Decimal, decimal, money, sum } from '../decimal/decimal';

/** Positive is a debit. A foreign amount is in its own currency until `translate` moves it to `local`. */
export interface Posting {
  code: string;
  detail: string;
  amount: Decimal;
  currency?: string;
  local?: Decimal;
}

export interface Entry extends Omit<JournalEntry, 'lines'> {
  postings: Posting[];
}

export const debit = (code: string, amount: Decimal, detail = '', currency?: string): Posting => ({
  code,
  detail,
  amount,
  currency,
});
export const credit = (code: string, amount: Decimal, detail = '', currency?: string): Posting =>
  debit(code, -amount, detail, currency);

export const subAccountKey = ({ code, detail, currency = '' }: Pick<Posting, 'code' | 'detail' | 'currency'>): string =>
  `${code}\n${detail}\n${currency}`;

/** Brings a stored balance back as the posting that would make it. */
export const postingOf = ({ code, detail, balance, currency, local }: AccountBalance): Posting => ({
  ...debit(code, decimal(balance), detail, currency),
  local: local === undefined ? undefined : decimal(local),
});

const isNil = ({ amount, local = 0n }: Posting): boolean => amount === 0n && local === 0n;
const foreignPart = ({ currency, local = 0n }: Posting) => (currency ? { currency, local: money(local) } : {});

export const movesNothing = ({ postings }: Entry): boolean => postings.every(isNil);

export const journalEntry = ({ kind, event, subject, postings }: Entry): JournalEntry => ({
  kind,
  event,
  subject,
  lines: postings
    .filter((line) => !isNil(line))
    .map((line) => ({ code: line.code, detail: line.detail, amount: money(line.amount), ...foreignPart(line) })),
});

/** Balances by account, sub-account and currency. Only a balanced entry can change them. */
export class Ledger {
  private readonly accounts = new Map<string, Map<string, Posting>>();

  constructor(opening: readonly AccountBalance[] = []) {
    this.post({ kind: 'take-on', event: 'brought forward', subject: '', postings: opening.map(postingOf) });
  }

  post({ event, postings }: Entry): void {
    let gap = 0n;
    for (const { amount } of postings) gap += amount;
    if (gap !== 0n) throw new Error(`invariant broken: the entry for ${event} is out of balance by ${money(gap)}`);
    for (const posting of postings) {
      const { code, detail, amount, local } = posting;
      if (posting.currency && local === undefined) throw new Error(`invariant broken: ${event} is not translated`);
      // Income and equity stay at the rates of their days, so only assets and liabilities keep their currency.
      const currency = posting.currency && isBalanceSheet(code) ? posting.currency : undefined;
      let details = this.accounts.get(code);
      if (!details) {
        details = new Map();
        this.accounts.set(code, details);
      }
      const key = currency ? `${detail}\n${currency}` : detail;
      const held = details.get(key) ?? debit(code, 0n, detail, currency);
      details.set(key, held);
      held.amount += amount;
      if (currency) held.local = (held.local ?? 0n) + (local ?? 0n);
    }
  }

  balance(code: string): Decimal {
    return sum(this.accounts.get(code)?.values() ?? [], ({ amount }) => amount);
  }

  get netAssets(): Decimal {
    return sum([...this.accounts.keys()].filter(isBalanceSheet), (code) => this.balance(code));
  }

  /** Every sub-account that has a balance, in the chart's order. */
  subAccounts(): Readonly<Posting>[] {
    return [...this.accounts.values()]
      .flatMap((details) => [...details.values()].filter((held) => !isNil(held)).map((held) => ({ ...held })))
      .sort(
        orderBy(
          ({ code }) => code,
          ({ detail }) => detail,
          ({ currency = '' }) => currency,
        ),
      );
  }

  balances(): AccountBalance[] {
    return this.subAccounts().map((held) => ({
      code: held.code,
      detail: held.detail,
      balance: money(held.amount),
      ...foreignPart(held),
    }));
  }
}
