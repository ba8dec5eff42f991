import { isBalanceSheet } from '../../../../../contracts/books/chart';
import { type BothSides, bothSides } from '../../../../../contracts/primitives';
import { ACCOUNT, FEE_ACCOUNTS } from '../../../../../shared/accounting/chart/accounts';
import { type Decimal, decimal, money, sum } from '../../../../../shared/accounting/decimal/decimal';
import { isHoldingAccount } from '../../../../../shared/accounting/instruments/modules';
import { addTo, sortedUnion } from '../../../../../shared/base/collections';
import { tolerates } from '../../matching/tolerance';
import type { Carry } from '../context/carry';
import type { DayContext, Days } from '../context/day-context';
import type { Finding } from '../context/finding';
import { type InfluenceSource, idsOf, type SourceIndex } from '../context/influence';
import type { CashFinding } from './cash-balances';

const FEES = Object.values(FEE_ACCOUNTS);

/** Accounts that follow from holdings or net assets. Other breaks have already explained their figures. */
const DERIVED: string[] = [
  ACCOUNT.fairValueGains,
  ACCOUNT.investmentIncome,
  ACCOUNT.undistributedProfit,
  ...FEES.map(({ expense }) => expense),
];

/** A fund that nets registrar cash moves amounts between these two. */
const NETTED: string[] = [ACCOUNT.subscriptionsReceivable, ACCOUNT.redemptionsPayable];

function balancesOf(days: Days, only = (_code: string, _detail: string) => true): Map<string, BothSides<Decimal>> {
  const totals = bothSides((side) => {
    const byCode = new Map<string, Decimal>();
    for (const { code, detail, balance } of days[side].state.accounts)
      if (only(code, detail)) addTo(byCode, code, decimal(balance));
    return byCode;
  });
  const codes = sortedUnion(totals.manager.keys(), totals.custodian.keys());
  return new Map(codes.map((code) => [code, bothSides((side) => totals[side].get(code) ?? 0n)]));
}

/** The manager's balance less the custodian's, for each income and equity account. */
export const ledgerGaps = (days: Days): [string, Decimal][] =>
  [...balancesOf(days)].flatMap(([code, { manager, custodian }]) =>
    isBalanceSheet(code) ? [] : [[code, manager - custodian]],
  );

/** Compares the two ledgers account by account. `sources` are all the causes found so far, positions included. */
export class AccountComparison {
  private readonly balances: Map<string, BothSides<Decimal>>;
  private readonly holdings: Map<string, BothSides<Decimal>>;
  private readonly baseline: Map<string, string>;
  private readonly earlierCauses: Map<string, string[]>;

  constructor(
    private readonly context: DayContext,
    private readonly sources: SourceIndex<InfluenceSource>,
    private readonly cash: readonly CashFinding[],
  ) {
    this.balances = balancesOf(context.days);
    this.holdings = balancesOf(context.days, isHoldingAccount);
    this.baseline = new Map(context.carry.baseline);
    this.earlierCauses = new Map(context.carry.touched);
  }

  /** Fees accrued on differing net assets to date, as their effect on net assets. */
  get feeAccruals(): Decimal {
    return -sum(FEES, ({ expense }) => this.gap(expense));
  }

  /** The accounts whose difference no other break accounts for in full. */
  roots(): Finding[] {
    return this.differing()
      .filter((code) => !this.isExplained(code))
      .map((code) => this.finding(code, []));
  }

  /** The other accounts. `navCauses` have moved net assets, and with them the fees. */
  consequences(navCauses: readonly string[]): Finding[] {
    return this.differing()
      .filter((code) => this.isExplained(code))
      .map((code) => {
        const fee = FEES.find(({ expense, payable }) => code === expense || code === payable);
        const throughNetAssets = fee ? this.gap(fee.expense) !== 0n : code === ACCOUNT.undistributedProfit;
        const causes = [
          this.context.yesterday('account', code)?.causedBy ?? [],
          idsOf(this.partnersOf(code).flatMap((each) => this.sources.moving('account', each))),
          idsOf(this.cash.filter((finding) => finding.code === code)),
          this.untrackedCauses(code),
          throughNetAssets ? navCauses : [],
        ].flat();
        // A sale moves to investment income what an earlier break left in fair value gains, so it has the same causes.
        const realised = code === ACCOUNT.investmentIncome && causes.length === 0;
        const earlier = realised ? this.context.yesterday('account', ACCOUNT.fairValueGains)?.causedBy : undefined;
        return this.finding(code, earlier ?? [...new Set(causes)]);
      });
  }

  /**
   * The causes to carry for each income and equity account. Today's are carried even if the account agrees, because a
   * balance that differs may change the account only when it is revalued tomorrow.
   */
  carried(): Carry['touched'] {
    const codes = sortedUnion(this.differing(), this.sources.keys('touched'), [ACCOUNT.exchangeGains]);
    return codes.flatMap((code): [string, string[]][] => {
      if (isBalanceSheet(code) || DERIVED.includes(code)) return [];
      const causes = this.gap(code) === 0n ? this.untrackedCausesToday(code) : this.untrackedCauses(code);
      return causes.length > 0 ? [[code, causes]] : [];
    });
  }

  /** The breaks that have changed an account by amounts that are not tracked. */
  private untrackedCauses(code: string): string[] {
    return [...new Set([...(this.earlierCauses.get(code) ?? []), ...this.untrackedCausesToday(code)])];
  }

  private untrackedCausesToday(code: string): string[] {
    const foreign = this.cash.filter(({ currency, causedBy }) => currency && causedBy.length === 0);
    return idsOf([...this.sources.concerning('touched', code), ...(code === ACCOUNT.exchangeGains ? foreign : [])]);
  }

  private partnersOf(code: string): string[] {
    return this.context.terms.registrar?.netted && NETTED.includes(code) ? NETTED : [code];
  }

  private differing(): string[] {
    return [...this.balances.keys()].filter((code) => this.gap(code) !== 0n);
  }

  private gap(code: string): Decimal {
    const { manager = 0n, custodian = 0n } = this.balances.get(code) ?? {};
    return manager - custodian - decimal(this.baseline.get(code) ?? '0');
  }

  /**
   * An asset or liability makes up the NAV, so its causes must explain it to the fen. For income and equity, having a
   * cause is enough.
   */
  private isExplained(code: string): boolean {
    if (DERIVED.includes(code) || (!isBalanceSheet(code) && this.untrackedCauses(code).length > 0)) return true;
    return sum(this.partnersOf(code), (each) => this.unexplained(each)) === 0n;
  }

  private unexplained(code: string): Decimal {
    const { manager = 0n, custodian = 0n } = this.holdings.get(code) ?? {};
    const accrued = sum(FEES, ({ expense, payable }) => (payable === code ? -this.gap(expense) : 0n));
    const banked = sum(this.cash, (finding) => (finding.code === code ? (finding.effect ?? 0n) : 0n));
    return this.gap(code) - (manager - custodian) - this.sources.total('account', code) - accrued - banked;
  }

  private finding(code: string, causedBy: string[]): Finding {
    const { manager = 0n, custodian = 0n } = this.balances.get(code) ?? {};
    const values = [{ field: 'balance', manager: money(manager), custodian: money(custodian) }];
    return {
      ...this.context.balanceFinding('account', code, values, causedBy),
      withinTolerance: tolerates(this.context.terms.tolerances?.account, manager, manager - this.gap(code)),
    };
  }
}
