import { CHART } from '../../../../../contracts/books/chart';
import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import { type Decimal, decimal } from '../../../../../shared/accounting/decimal/decimal';
import { must } from '../../../../../shared/base/collections';
import type { OwnChart } from './own-chart';
import type { Holding, Leaf } from './sheet';

export const INTEREST_PAYABLE = '2231';

export const LOAN_CODES: readonly string[] = [ACCOUNT.reverseRepos, ACCOUNT.repos, ACCOUNT.borrowings];

export const isInterest = (code: string): boolean => code === ACCOUNT.interestReceivable || code === INTEREST_PAYABLE;
export const isBond = (code: string): boolean => /^11(0[34]|1[235])/.test(code);
export const isDerivative = (code: string): boolean => /^3(102|20)/.test(code);

/** A leaf, with what its place in its own chart says of it. */
export interface Line extends Leaf {
  amount: Decimal;
  /** Its name and those of the accounts above it, nearest first. */
  path: string;
}

const TERM = /定期|定存|协议存款|通知存款|结构性存款/;
const NOT_TERM = /活期|回购|返售|债|备付金|保证金/;

export function lineOf(leaf: Leaf, chart: OwnChart, owners: Owners): Line {
  const path = [leaf.name, ...chart.above(leaf.account).map(({ name }) => name)].join('/');
  const deposit = leaf.code === ACCOUNT.bank || leaf.code === ACCOUNT.interestReceivable;
  const term = leaf.term ?? (deposit && TERM.test(path) ? true : deposit && NOT_TERM.test(path) ? false : undefined);
  const { code, account, name, balance, currency, local, security = owners.of(leaf) } = leaf;
  return { code, account, name, balance, currency, local, security, term, path, amount: decimal(balance) };
}

/** A leaf's name, or its account's in the standard chart if it has none. */
export const nameOf = ({ name, code }: Pick<Leaf, 'name' | 'code'>): string => name || (CHART.get(code)?.zh ?? code);

/** The kind of account that goes with a holding: a bond's interest, a share's dividend or a contract's offset. */
const companionOf = (code: string): string =>
  isDerivative(code) ? ACCOUNT.derivatives : isBond(code) ? ACCOUNT.interestReceivable : ACCOUNT.dividendsReceivable;

const bare = (name: string): string => name.replace(/\((总价|全价|净价)\)|\s/g, '');
const SHORTEST_CODE = 5;

/** Finds the holding that a leaf belongs to, by the end of its code or by its name. */
export class Owners {
  /** A key that two securities share names neither. */
  private readonly securities = new Map<string, string | undefined>();

  constructor(holdings: readonly Holding[]) {
    for (const { security, parts } of holdings) {
      const { code, name } = must(parts[0], 'an account');
      for (const mark of [`#${security.replace(/\.\w+$/, '')}`, bare(name)]) {
        const key = `${companionOf(code)} ${mark}`;
        const shared = this.securities.has(key) && this.securities.get(key) !== security;
        this.securities.set(key, shared ? undefined : security);
      }
    }
  }

  of({ code, account, name }: Leaf): string | undefined {
    const kind = isDerivative(code) ? ACCOUNT.derivatives : code;
    if (kind !== ACCOUNT.derivatives && kind !== ACCOUNT.interestReceivable && kind !== ACCOUNT.dividendsReceivable)
      return undefined;
    const own = account.replace(/[. ][A-Z]{2,4}$/, '');
    for (let start = code.length; start <= own.length - SHORTEST_CODE; start++) {
      const security = this.securities.get(`${kind} #${own.slice(start)}`);
      if (security) return security;
    }
    return this.securities.get(`${kind} ${bare(name)}`);
  }
}
