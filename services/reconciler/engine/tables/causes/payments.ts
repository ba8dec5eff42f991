import { otherSide, SIDES } from '../../../../../contracts/primitives';
import type { Possibility } from '../../../../../contracts/reports/causes';
import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import { abs, type Decimal, decimal, divide, sum } from '../../../../../shared/accounting/decimal/decimal';
import { type LeafGap, type Share, sideWithMore, takeAll } from '../gaps/gap';
import { type Claim, RANK, rangeOf } from './claim';
import { type Explanation, isCash, portion, signOf, size } from './explanation';
import { isLoan } from './interest';

type LeafShare = Share & { gap: LeafGap };

const whole = (gap: LeafGap): LeafShare => ({ ...takeAll(gap), gap });
const isSettlement = ({ code }: LeafGap): boolean => code === ACCOUNT.settlement;

/** A payable or a receivable, with any that are settled together with it. */
export function paymentClaim(gaps: [LeafGap, ...LeafGap[]]): Claim {
  const [owed, ...others] = gaps;
  // A coupon or a dividend that has fallen due may wait in the settlement account.
  const fallsDue = owed.code === ACCOUNT.interestReceivable || owed.code === ACCOUNT.dividendsReceivable;
  return {
    gaps,
    needy: false,
    exact: [-sum(gaps, ({ left }) => left.value)],
    certain: true,
    accepts: (account, alone) =>
      isCash(account) ? fallsDue || !account.term : alone && fallsDue && isSettlement(account),
    explain: (cash) => payment(whole(owed), cash, others.map(whole)),
  };
}

function payment(owed: LeafShare, cash: LeafShare, others: Share[] = []): Explanation {
  const { code, label, balance } = owed.gap;
  const common = { subject: label, counterpart: cash.gap.label, amount: size(cash.value) };
  const paid: Possibility = { event: 'paid', side: sideWithMore(-cash.value), ...common };
  const received: Possibility = { event: 'received', side: sideWithMore(cash.value), ...common };
  const isPayable = code === ACCOUNT.prepaid || balance.manager + balance.custodian < 0n;
  // The settlement account nets what is owed both ways, unless one side has cleared it.
  const unclear = isSettlement(owed.gap) && SIDES.every((side) => balance[side]);
  const either = (isPayable ? [paid, received] : [received, paid]).slice(0, unclear ? 2 : 1);
  return {
    cause: 'payment',
    root: owed.gap,
    shares: [owed, ...others, cash],
    facts: { either },
    result: ACCOUNT.otherIncome,
  };
}

/** A cash account, whose other half is in another, or in what is owed for trades. */
export function transferClaim(gap: LeafGap): Claim {
  return {
    gaps: [gap],
    needy: false,
    exact: [-gap.left.value],
    certain: true,
    accepts: (account, alone) => account !== gap && (isCash(account) || (!alone && isSettlement(account))),
    explain: (other) => (isCash(other.gap) ? transfer(whole(gap), other) : payment(other, whole(gap))),
  };
}

function transfer(own: LeafShare, other: LeafShare): Explanation {
  const moved = (from: LeafShare, to: LeafShare): Possibility => {
    // Two accounts at one bank often have one name.
    const label = ({ name, key }: LeafGap) => (own.gap.name === other.gap.name ? `${name} (${key})` : name);
    return {
      event: 'transfer',
      side: sideWithMore(to.value),
      subject: label(from.gap),
      counterpart: label(to.gap),
      amount: size(to.value),
    };
  };
  const facts = { either: [moved(other, own), moved(own, other)] };
  return { cause: 'transfer', root: own.gap, shares: [own, other], facts, result: ACCOUNT.otherIncome };
}

/** A repo's fee, or the interest of its last days, as a share of its principal. */
const LOAN_COSTS = { close: '0.0001', near: '0.001', loose: '0.001' };
/** A repo's commission is a round share of its principal. */
const REPO_FEE_STEP = decimal('0.000005');

/** A repo, a loan or a term deposit: the other side has seen it repaid with its interest, or this side has made it. */
export function loanClaims(gap: LeafGap, interest?: LeafGap): Claim[] {
  const principal = gap.left.value;
  return [...(interest ? [-principal - interest.left.value] : []), -principal].map((amount) => ({
    gaps: interest ? [gap, interest] : [gap],
    needy: isLoan(gap),
    exact: [amount],
    certain: true,
    rangeAt: (fit) => {
      const [under, over] = [LOAN_COSTS.close, LOAN_COSTS[fit]].map(
        (rate) => signOf(amount) * portion(principal, rate),
      );
      return rangeOf(amount, [amount - (under ?? 0n), amount + (over ?? 0n)], RANK.loan);
    },
    mayBe: (paid) => isLoan(gap) && divide(amount - paid, abs(principal), 12) % REPO_FEE_STEP === 0n,
    accepts: (account) => account !== gap && (isCash(account) || (isLoan(gap) && isSettlement(account))),
    explain: (cash) => loan(gap, interest, cash),
  }));
}

function loan(gap: LeafGap, interest: LeafGap | undefined, cash: LeafShare): Explanation {
  const [principal, accrued] = [gap.left.value, interest?.left.value ?? 0n];
  const borrowed = gap.code.startsWith('2');
  const holder = sideWithMore(borrowed ? -principal : principal);
  const extra: Decimal = abs(cash.value) - abs(principal);
  const withInterest = accrued ? 2n * extra > abs(accrued) : extra > portion(principal, LOAN_COSTS.close);
  const common = { subject: gap.label, counterpart: cash.gap.label, amount: size(principal) };
  const made: Possibility = {
    event: borrowed ? 'borrowed' : 'placed',
    side: holder,
    ...common,
    fees: extra ? size(extra) : undefined,
  };
  const ended: Possibility = {
    event: 'repaid',
    side: otherSide(holder),
    ...common,
    interest: size(extra),
    settled: isCash(cash.gap),
  };
  // Interest that only one side has on a loan that only that side has belongs to the loan.
  const joined = interest && (withInterest || !gap.balance[otherSide(holder)]) ? [takeAll(interest)] : [];
  return {
    cause: isLoan(gap) ? 'payment' : 'transfer',
    root: gap,
    shares: [takeAll(gap), ...joined, cash],
    facts: { either: [withInterest ? ended : made] },
    result: borrowed ? ACCOUNT.interestExpense : ACCOUNT.interestIncome,
  };
}
