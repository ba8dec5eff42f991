import { otherSide, SIDES } from '../../../../../contracts/primitives';
import type { Possibility } from '../../../../../contracts/reports/causes';
import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import {
  abs,
  type Decimal,
  decimal,
  divide,
  format,
  mulDiv,
  ONE,
} from '../../../../../shared/accounting/decimal/decimal';
import { type HoldingGap, type LeafGap, type Share, sideWithMore, takeAll } from '../gaps/gap';
import { isBond } from '../gaps/lines';
import { type Claim, type Fit, holds, RANK, type Range, rangeOf } from './claim';
import { type Explanation, isCash, portion, signOf, size } from './explanation';
import { largerHolder, leavesAtAverageCost } from './holdings';

/** A purchase's usual fees and its highest, as shares of its cost. Each may also have a minimum charge. */
function feeRates({ code, key }: HoldingGap): [usual: string, most: string] {
  if (isBond(code)) return ['0.0003', '0.001'];
  if (key.endsWith('.OF')) return ['0.001', '0.015'];
  return /\.(SH|SZ|BJ)$/.test(key) ? ['0.001', '0.0035'] : ['0.0025', '0.005'];
}
const MINIMUM_CHARGE = { usual: decimal('6'), most: decimal('20') };

export const mostFees = (gap: HoldingGap, amount: Decimal): Decimal =>
  portion(amount, feeRates(gap)[1]) + MINIMUM_CHARGE.most;

/** How far from the day's close a sale is taken to have been made. */
const MOVES = { share: { near: '0.03', loose: '0.25' }, bond: { near: '0.005', loose: '0.05' } };
/** The interest in a bond's price may be a few days off what has accrued by the table's date. */
const DAYS_OF_INTEREST = '0.0005';
const FACE = 100n;

const settles = (account: LeafGap): boolean =>
  account.code === ACCOUNT.settlement || (isCash(account) && !account.term);

/** A holding whose quantity and cost differ: the side that holds more has bought it, or the other has sold it. */
class TradeClaim implements Claim {
  readonly needy = true;
  readonly certain = false;
  readonly gaps: Claim['gaps'];
  readonly exact: Decimal[];
  /** 1 if the manager holds more, long or short, and otherwise -1. */
  private readonly holder: bigint;
  private readonly accrued: Decimal;
  private readonly mayBeSale: boolean;
  private readonly lacked: boolean;
  private readonly ranges: Partial<Record<Fit, Range>> = {};

  constructor(
    private readonly gap: HoldingGap,
    private readonly interest?: LeafGap,
    /** Its part of the interest, where a coupon has the rest. */
    private readonly traded?: Share,
  ) {
    this.gaps = interest ? [gap, interest] : [gap];
    this.accrued = traded?.value ?? interest?.left.value ?? 0n;
    this.exact = [-gap.left.cost - this.accrued];
    this.holder = largerHolder(gap) === 'manager' ? 1n : -1n;
    this.mayBeSale = leavesAtAverageCost(gap);
    this.lacked = SIDES.some((side) => gap.held[side].parts.length === 0);
  }

  accepts = settles;

  rangeAt(fit: Fit): Range {
    this.ranges[fit] ??= fit !== 'close' && this.mayBeSale ? this.either(fit) : this.purchase(fit);
    return this.ranges[fit];
  }

  explain(share: Share & { gap: LeafGap }): Explanation {
    const { gap, interest } = this;
    const bought = holds(this.purchase(this.mayBeSale ? 'near' : 'loose'), share.value) ? [this.opening(share)] : [];
    const sold = this.mayBeSale && (!bought[0] || holds(this.sale('loose'), share.value)) ? this.closing(share) : [];
    // Where both sides hold some, a cost at just the average is a sign of a sale.
    const either = this.lacked && sold[0]?.event !== 'maturity' ? [...bought, ...sold] : [...sold, ...bought];
    const result = either[0] === bought[0] ? ACCOUNT.transactionCosts : ACCOUNT.investmentIncome;
    const shares = [takeAll(gap), ...(interest ? [takeAll(interest)] : this.traded ? [this.traded] : []), share];
    return { cause: 'trade', root: gap, shares, facts: { either }, result };
  }

  private purchase(fit: Fit): Range {
    const { cost } = this.gap.left;
    const owed = -cost - this.accrued;
    const fees =
      fit === 'close' ? portion(cost, feeRates(this.gap)[0]) + MINIMUM_CHARGE.usual : mostFees(this.gap, cost);
    const days = fit !== 'close' && (this.interest || this.traded) ? portion(cost, DAYS_OF_INTEREST) : 0n;
    // A rebate, or a small sum that the other side has paid, can leave less owed than the cost.
    const under = fit === 'loose' ? days + portion(cost, feeRates(this.gap)[0]) + MINIMUM_CHARGE.most : days;
    return rangeOf(owed, [owed + this.holder * under, owed - this.holder * fees], RANK.purchase, cost);
  }

  private sale(fit: Exclude<Fit, 'close'>): Range {
    const { code, left } = this.gap;
    const owed = -left.value - this.accrued;
    const move = portion(left.value, MOVES[isBond(code) ? 'bond' : 'share'][fit]) + MINIMUM_CHARGE.most;
    return rangeOf(owed, [owed - move, owed + move], RANK.sale);
  }

  /** A holding that one side lacks wholly, and that cost about what it is worth, is as likely to be newly bought. */
  private either(fit: Exclude<Fit, 'close'>): Range {
    const [sale, { likely }] = [this.sale(fit), this.purchase(fit)];
    return this.lacked && holds(sale, likely) ? { ...sale, likely, rank: RANK.saleOrPurchase } : sale;
  }

  private opening(share: Share & { gap: LeafGap }): Possibility {
    const { cost } = this.gap.left;
    const fees = this.holder * (-cost - this.accrued - share.value);
    return { ...this.trade(largerHolder(this.gap), cost, share), fees: fees > 0n ? size(fees) : undefined };
  }

  private closing(share: Share & { gap: LeafGap }): Possibility[] {
    const { code, left } = this.gap;
    const proceeds = -share.value - this.accrued;
    const sale = this.trade(otherSide(largerHolder(this.gap)), proceeds, share);
    const atPar = abs(proceeds - left.quantity * FACE) <= portion(proceeds, DAYS_OF_INTEREST);
    return isBond(code) && this.lacked && atPar ? [{ ...sale, event: 'maturity', price: undefined }, sale] : [sale];
  }

  private trade(side: Possibility['side'], amount: Decimal, { gap: account }: { gap: LeafGap }): Possibility {
    const { quantity } = this.gap.left;
    const each = abs(divide(amount, quantity, 3));
    return {
      event: side === sideWithMore(quantity) ? 'purchase' : 'sale',
      side,
      subject: this.gap.name,
      counterpart: account.label,
      quantity: format(abs(quantity)),
      price: format(each < 5n * ONE ? each : abs(mulDiv(amount, ONE, quantity)), 2),
      amount: size(amount),
      interest: this.accrued ? size(this.accrued) : undefined,
      settled: isCash(account),
    };
  }
}

/** The claim of a holding, if a trade could have made its difference. */
export function tradeClaim(gap: HoldingGap, interest?: LeafGap, traded?: Share): Claim | undefined {
  const { quantity, cost } = gap.left;
  if (!cost) return undefined;
  if (quantity) return signOf(quantity) === signOf(cost) ? new TradeClaim(gap, interest, traded) : undefined;
  return {
    gaps: [gap],
    needy: false,
    exact: [-cost],
    certain: false,
    accepts: settles,
    explain: (share) => {
      const account = { counterpart: share.gap.label, settled: isCash(share.gap) };
      const either: Possibility[] = [
        { event: 'trade-amount', side: sideWithMore(cost), subject: gap.name, amount: size(cost), ...account },
      ];
      return {
        cause: 'trade',
        root: gap,
        shares: [takeAll(gap), share],
        facts: { either },
        result: ACCOUNT.investmentIncome,
      };
    },
  };
}
