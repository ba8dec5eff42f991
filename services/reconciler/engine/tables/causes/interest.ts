import { bothSides } from '../../../../../contracts/primitives';
import { abs, decimal, divide, mulDiv, multiply } from '../../../../../shared/accounting/decimal/decimal';
import { groupBy } from '../../../../../shared/base/collections';
import { giveBack, type HoldingGap, type LeafGap, type Share, stillOpen, take } from '../gaps/gap';
import type { LineUp } from '../gaps/line-up';
import { isBond, isInterest, LOAN_CODES } from '../gaps/lines';
import { type Explanation, FEN, only, portion, signOf } from './explanation';
import { quantitiesOf } from './holdings';

type Principal = HoldingGap | LeafGap;

const MOST_INTEREST = '0.15';
const MOST_NAMES = 50;
export const isLoan = ({ code }: LeafGap): boolean => LOAN_CODES.includes(code);

/** The words of an account's name that say what kind it is, and not which one. */
const COMMON_WORDS =
  /应[收计付]|利息|本金|定期|定存|(?:银行)?存款|债券|借款|买入返售|卖出回购|质押式|[正逆]?回购|金融资产款?|[上深]交所|交易所|银行间|[^\p{L}\p{N}]/gu;
const ownName = ({ name }: Principal): string => name.replace(COMMON_WORDS, '');

function kindOf(gap: Principal): string | undefined {
  if (gap.kind === 'holding') return isBond(gap.code) ? 'bond' : undefined;
  if (!isInterest(gap.code)) return isLoan(gap) ? 'loan' : gap.term ? 'deposit' : undefined;
  if (gap.term) return 'deposit';
  if (/回购|返售|借款/.test(gap.path)) return 'loan';
  return /债/.test(gap.path) ? 'bond' : /活期|备付金|保证金/.test(gap.path) ? 'cash' : undefined;
}

/**
 * The difference in accrued interest that goes with each bond, repo or deposit whose principal differs. It is the
 * account that names it, or else the one account for its whole kind, if only one of that kind differs.
 */
export function interestByPrincipal({ holdings, leaves }: LineUp): Map<Principal, LeafGap> {
  const bonds = stillOpen(holdings).filter(({ left }) => left.quantity && left.cost);
  const principals = [...bonds, ...stillOpen(leaves).filter(({ code }) => !isInterest(code))].filter(kindOf);
  const markOf = (gap: Principal) => (gap.kind === 'holding' ? gap.key : (gap.security ?? ownName(gap)));
  const named = groupBy(principals, markOf);
  const kinds = groupBy(principals, kindOf);
  // An interest account's name often has more words than its deposit's.
  const namedAlike = (mark: string) =>
    (named.size > MOST_NAMES ? [] : [...named]).flatMap(([own, gaps]) =>
      own.length > 1 && (mark.includes(own) || (mark.length > 1 && own.includes(mark))) ? gaps : [],
    );
  const found = stillOpen(leaves).flatMap((interest) => {
    if (!isInterest(interest.code)) return [];
    const [mark, kind] = [markOf(interest), kindOf(interest)];
    const candidates = mark ? (named.get(mark) ?? namedAlike(mark)) : (kind && kinds.get(kind)) || [];
    const fits = (gap: Principal) =>
      (interest.security || kind === undefined || kind === kindOf(gap)) &&
      interest.code.startsWith('2') === gap.code.startsWith('2') &&
      signOf(interest.left.value) === signOf(gap.left.value) &&
      abs(interest.left.value) <= portion(gap.left.value, MOST_INTEREST);
    const principal = candidates.length > 2 ? undefined : only(candidates.filter(fits));
    return principal ? [{ principal, interest }] : [];
  });
  const groups = [...groupBy(found, ({ principal }) => principal)];
  return new Map(
    groups.flatMap(([principal, [first, second]]) => (first && !second ? [[principal, first.interest]] : [])),
  );
}

/** A difference in accrued interest below this share of a bond's value is some days' accrual, and no coupon. */
const LEAST_COUPON = '0.002';

/** The interest that was bought or sold with a bond. It is `estimated` unless the rest is a round coupon on each unit. */
export interface TradedInterest {
  share: Share;
  estimated: boolean;
}

/**
 * Where a bond's quantity differs and one side has also had its coupon, this takes the trade's part of the interest, at
 * what that side has accrued for each unit since. What is left in the account is the coupon.
 */
export function takeTradedInterest({ holdings, leaves }: LineUp): Map<HoldingGap, TradedInterest> {
  const accounts = groupBy(
    stillOpen(leaves).filter(({ code, rows }) => isInterest(code) && rows.length === 1),
    ({ security }) => security,
  );
  const traded = new Map<HoldingGap, TradedInterest>();
  for (const bond of stillOpen(holdings)) {
    const interest = only(accounts.get(bond.key) ?? []);
    if (!interest || !isBond(bond.code) || !bond.left.quantity || !bond.left.cost) continue;
    const held = quantitiesOf(bond);
    if (held.manager <= 0n || held.custodian <= 0n || interest.left.value !== interest.whole.value) continue;
    const each = bothSides((side) => divide(interest.balance[side], held[side], 10));
    const [paid, owed] =
      each.manager < each.custodian ? (['manager', 'custodian'] as const) : (['custodian', 'manager'] as const);
    const part = mulDiv(interest.balance[paid], bond.left.quantity, held[paid]);
    const coupon = interest.left.value - part;
    if (abs(coupon) < portion(decimal(bond.held[owed].marketValue), LEAST_COUPON)) continue;
    const round = multiply(divide(coupon, held[owed], 4), held[owed]);
    const estimated = abs(round - coupon) > 2n * FEN;
    // Interest that moves with the quantity may all be the trade's.
    if (estimated && signOf(interest.left.value) === signOf(bond.left.quantity)) continue;
    traded.set(bond, { share: take(interest, { value: estimated ? part : interest.left.value - round }), estimated });
  }
  return traded;
}

/** Gives back the interest of trades that nothing bore out, and marks both halves of a split that is an estimate. */
export function settleTradedInterest(traded: Map<HoldingGap, TradedInterest>, explanations: Explanation[]): void {
  for (const { share, estimated } of traded.values()) {
    const sharing = explanations.filter(({ shares }) => shares.some(({ gap }) => gap === share.gap));
    const joined = sharing.some(({ shares }) => shares.includes(share));
    if (!joined && share.value) giveBack(share);
    if (estimated || !joined) for (const each of sharing) each.facts = { ...each.facts, estimated: true };
  }
}
