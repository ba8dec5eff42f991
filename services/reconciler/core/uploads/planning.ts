import type { BookState } from '../../../../contracts/books/closed-day';
import type { BookEvent } from '../../../../contracts/events/events';
import type { Note } from '../../../../contracts/files/statements';
import type { Side } from '../../../../contracts/primitives';
import type { UploadOptions, UploadProblem } from '../../../../contracts/reports/uploads';
import { explainFileMessage } from '../../../../contracts/wording/file-messages';
import { ACCOUNT, cashCurrency } from '../../../../shared/accounting/chart/accounts';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { quoted } from '../../../../shared/base/input-error';
import type { Fact } from '../../engine/evidence/facts';
import { sameAccount } from '../../engine/tables/subjects';
import type { UploadTables } from '../schema/upload-tables';

type Unnamed<E> = E extends BookEvent ? Omit<E, 'id' | 'fund'> : never;

/** An event before it has an id. Drafts of one scope and date say the same kind of thing about one account. */
export interface Draft {
  scope: string;
  event: Unnamed<BookEvent>;
  /** Stands in for a reference that the file lacks. It is not part of what the row says. */
  place?: string;
}

export type Ends = Pick<UploadTables['statement_ends'], 'account' | 'first_day' | 'last_day' | 'opening' | 'closing'>;

/** What a file would do, as it is worked out, and all that stands in its way. */
export class Planning {
  readonly drafts: Draft[] = [];
  readonly facts: Fact[] = [];
  readonly ends: Ends[] = [];
  readonly problems: UploadProblem[] = [];
  readonly notes: Note[] = [];
  readonly cashAccounts: Map<string, string>;
  private readonly apart: Set<string>;

  /** `states` are the books' latest. */
  constructor(
    readonly options: UploadOptions,
    readonly rules: Rules,
    readonly states: Partial<Record<Side, BookState>>,
    /** Whether the file is applied with no one reading its preview first. */
    readonly unattended = false,
  ) {
    const known = [...Object.values(states).flatMap(({ cash }) => cash), ...(rules.terms.latest.cashAccounts ?? [])];
    this.cashAccounts = new Map(known.map(({ account, code }) => [account, code]));
    const held = Object.values(states).flatMap(({ cash }) => cash);
    this.apart = new Set(held.flatMap(({ account, inTable }) => (inTable?.within || inTable?.term ? account : [])));
    for (const { account } of rules.terms.latest.cashAccounts ?? []) this.apart.delete(account);
  }

  refuse(code: string, message: string): undefined {
    this.problems.push({ code, message, acceptable: false });
  }

  /** A problem that the sender may choose to accept. */
  doubt(code: string, message: string): void {
    if (this.options.accept?.split(',').includes(code)) this.note(code, `accepted: ${message}`, 'warning');
    else this.problems.push({ code, message, acceptable: true });
  }

  note(code: string, message: string, level: Note['level'] = 'info'): void {
    const zh = explainFileMessage(message, 'zh');
    this.notes.push({ level, code, message, ...(zh !== message && { zh }) });
  }

  /** The accounts of one code, or of all, without those that a book has only because a table keeps them apart. */
  accountsOf(code?: string): string[] {
    return [...this.cashAccounts].flatMap(([account, own]) =>
      own === (code ?? own) && !this.apart.has(account) ? account : [],
    );
  }

  /** The books' name for a statement's account. `alone` says that the file has no other. */
  cashAccountFor(stated: string | null | undefined, alone: boolean, currency?: string): string | undefined {
    const account = this.accountNamed(stated, alone, currency);
    if (account === undefined || !currency || currency === this.currencyOf(account)) return account;
    const held = `cash account ${quoted(account)} is kept in ${this.currencyOf(account)}`;
    return this.refuse('currency-differs', `the file has amounts in ${currency}, and ${held}`);
  }

  currencyOf(account: string): string {
    const terms = this.rules.terms.latest;
    return cashCurrency(account, terms) ?? terms.currency;
  }

  private accountNamed(stated: string | null | undefined, alone: boolean, currency?: string): string | undefined {
    const { cashAccount } = this.options;
    const names = [...this.cashAccounts.keys()];
    const known = `the books have ${names.map(quoted).join(', ') || 'none'}`;
    if (cashAccount && alone) {
      if (names.length > 0 && !names.includes(cashAccount))
        this.doubt('account-new', `cash account ${quoted(cashAccount)} is new: ${known}`);
      return cashAccount;
    }
    const same = stated ? names.find((name) => sameAccount(name, stated)) : undefined;
    const banks = this.accountsOf(ACCOUNT.bank);
    const [only, other] = banks.length > 1 ? banks.filter((name) => this.currencyOf(name) === currency) : banks;
    if (same) return same;
    if (!stated && alone && only && !other) return only;
    const remedy = alone ? 'give cashAccount' : "send each account's statement apart, with cashAccount";
    return this.refuse(
      'account-unknown',
      `the file's account, ${quoted(stated)}, is not a cash account of the fund (${known}); ${remedy}`,
    );
  }
}
