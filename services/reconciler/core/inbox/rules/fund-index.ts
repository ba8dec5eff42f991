import type { InboxCause } from '../../../../../contracts/inbox/causes';
import type { FileSubject } from '../../../../../contracts/inbox/inbox';
import type { Terms } from '../../../../../contracts/terms/terms';
import { append, sortedUnion } from '../../../../../shared/base/collections';
import { namesOf, normalised, sameAccount, withoutLegalForm } from '../../../engine/tables/subjects';

export type Found = { fund: string; cause?: undefined } | { fund?: undefined; cause: InboxCause };

const SHORTEST_ENDING = 4;
const MOST_LISTED = 10;

const numberOf = (account: string) => normalised(account).replace(/^.*\//, '');
const endingsOf = (name: string) =>
  Array.from({ length: Math.max(0, name.length - SHORTEST_ENDING) }, (_, at) => name.slice(at + 1));
const listed = (...lists: (string[] | undefined)[]) => sortedUnion(...lists.map((list) => list ?? []));

/** Finds the fund that a file is of, in a time that does not grow with the number of funds. It never guesses. */
export class FundIndex {
  private readonly byName = new Map<string, string[]>();
  private readonly byShortName = new Map<string, string[]>();
  private readonly byEnding = new Map<string, string[]>();
  private readonly byAccount = new Map<string, { fund: string; account: string }[]>();

  /** A fund keeps the names of every version of its terms, since an old table has the old name. */
  add(fund: string, versions: readonly Terms[]): void {
    const others = versions.flatMap(({ otherNames = [] }) => otherNames);
    for (const name of namesOf(versions)) {
      const short = withoutLegalForm(name);
      append(this.byName, normalised(name), fund);
      append(this.byShortName, short, fund);
      for (const ending of endingsOf(short)) append(this.byEnding, ending, fund);
    }
    const accounts = versions.flatMap(({ cashAccounts = [] }) => cashAccounts.map(({ account }) => account));
    for (const account of new Set([...accounts, ...others]))
      append(this.byAccount, numberOf(account), { fund, account });
  }

  find({ kind, fundName, fundCode, account }: FileSubject): Found {
    if (kind !== 'valuation') return account ? this.findAccount(account) : { cause: { code: 'fund-unnamed' } };
    if (!fundName && !fundCode) return { cause: { code: 'fund-unnamed' } };
    const named = { fundName, fundCode };
    const byCode = fundCode ? listed(this.byName.get(normalised(fundCode))) : [];
    const byName = fundName
      ? listed(this.byName.get(normalised(fundName)) ?? this.byShortName.get(withoutLegalForm(fundName)))
      : [];
    const both = byCode.length > 0 && byName.length > 0;
    const funds = both ? byCode.filter((fund) => byName.includes(fund)) : [...byCode, ...byName];
    const [fund, second] = funds;
    if (second) return { cause: { code: 'fund-ambiguous', ...named, funds: funds.slice(0, MOST_LISTED) } };
    if (fund) return { fund };
    if (both) return { cause: { code: 'fund-conflict', ...named, byCode, byName } };
    return { cause: { code: 'fund-unknown', ...named, similar: this.similarTo(fundName ?? '') } };
  }

  private findAccount(account: string): Found {
    const known = (this.byAccount.get(numberOf(account)) ?? []).filter((each) => sameAccount(each.account, account));
    const funds = listed(known.map(({ fund }) => fund));
    const [fund, second] = funds;
    if (second) return { cause: { code: 'fund-ambiguous', account, funds: funds.slice(0, MOST_LISTED) } };
    return fund ? { fund } : { cause: { code: 'account-unknown', account } };
  }

  /** One name may be the other with a manager's in front, but it may as well be another manager's fund. */
  private similarTo(name: string): string[] {
    const short = withoutLegalForm(name);
    const shorter = endingsOf(short).map((ending) => this.byShortName.get(ending));
    return listed(this.byEnding.get(short), ...shorter).slice(0, MOST_LISTED);
  }
}
