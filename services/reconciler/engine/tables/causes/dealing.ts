import { otherSide } from '../../../../../contracts/primitives';
import type { Possibility } from '../../../../../contracts/reports/causes';
import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import {
  abs,
  type Decimal,
  decimal,
  divide,
  mulDiv,
  multiply,
  ONE,
  round,
  sum,
} from '../../../../../shared/accounting/decimal/decimal';
import { must } from '../../../../../shared/base/collections';
import { type LeafGap, type Share, sideWithMore, stillOpen, take, takeAll, type UnitsGap } from '../gaps/gap';
import type { LineUp } from '../gaps/line-up';
import { type Claim, type Fit, RANK, rangeOf } from './claim';
import { type Explanation, effectOf, FEN, isCash, only, portion, signOf, size } from './explanation';

/** How far the money may be from units × the day's unit NAV. Units are dealt at an earlier NAV, and may bear a fee. */
const DRIFT: Record<Fit, string> = { close: '0.003', near: '0.03', loose: '0.08' };
const NAV_STEP = decimal('0.0001');
const MOST_STEPS = 400n;
const FEE_STEP = decimal('0.000125');
const HUNDRED = 100n * ONE;

const OWED: Record<string, Possibility['event']> = {
  [ACCOUNT.subscriptionsReceivable]: 'subscription',
  [ACCOUNT.redemptionsPayable]: 'redemption',
  [ACCOUNT.distributionsPayable]: 'reinvestment',
};

export const isDealingAccount = ({ code }: LeafGap): boolean => code in OWED;

const meanNav = ({ navs }: UnitsGap): Decimal => sum(navs, (nav) => nav) / BigInt(navs.length || 1);
const worth = (gap: UnitsGap): Decimal => multiply(gap.left.quantity, meanNav(gap));

/** Investors subscribe round sums. This finds the one that gives just these units at a unit NAV near the day's. */
function roundSubscription({ left: { quantity }, navs }: UnitsGap, mean: Decimal): Decimal | undefined {
  const at = (nav: Decimal) => {
    const amount = round(multiply(quantity, nav) / 100n, 0) * 100n;
    return nav > 0n && divide(amount, nav) === quantity ? [amount] : [];
  };
  if (quantity % HUNDRED === 0n) return only([...new Set(navs.flatMap(at))]);
  const stated = navs.flatMap(at);
  if (stated[0]) return stated[0];
  const first = round(mean, 4) - (MOST_STEPS / 2n) * NAV_STEP;
  const found = [
    ...new Set(Array.from({ length: Number(MOST_STEPS) + 1 }, (_, step) => at(first + BigInt(step) * NAV_STEP)).flat()),
  ];
  // The rounder a sum is, the less likely it is to fit by chance.
  return only(
    [100n, 10n, 1n]
      .map((times) => found.filter((amount) => amount % (times * HUNDRED) === 0n))
      .find(({ length }) => length) ?? [],
  );
}

/** Whether an amount is these units at a unit NAV of four decimals. A fund that is kept at par has only the one. */
function isAtSomeNav({ left: { quantity }, navs }: UnitsGap, amount: Decimal): boolean {
  return navs.some((nav) => nav !== ONE) && multiply(quantity, divide(amount, quantity, 4)) === amount;
}

/** Whether an amount is the gross less the fund's part of a redemption fee, which is a quarter or more of a round rate. */
function isLessFee(gross: Decimal, amount: Decimal): boolean {
  const kept = abs(gross) - abs(amount);
  return kept > 0n && divide(kept, abs(gross), 8) % FEE_STEP === 0n;
}

/** Whether an account is named for another class than this one. */
function isForAnother({ name }: LeafGap, own: string, classes: readonly string[]): boolean {
  const names = (id: string) => name.includes(id.length > 1 ? id : `${id}类`);
  return classes.includes(own) && !names(own) && classes.some(names);
}

const classesOf = ({ sheets }: LineUp): string[] =>
  [...sheets.manager.classes, ...sheets.custodian.classes].map((each) => each.class);

/** A class's units: the side that has more has a subscription, or the other has a redemption. */
export function unitsClaim(gap: UnitsGap, lineUp: LineUp): Claim | undefined {
  if (meanNav(gap) <= 0n) return undefined;
  const { quantity } = gap.left;
  const classes = classesOf(lineUp);
  const values = gap.navs.map((nav) => multiply(quantity, nav));
  const subscribed = roundSubscription(gap, meanNav(gap));
  const likely = subscribed ?? worth(gap);
  const sorted = [...values, likely].sort((a, b) => Number(a - b));
  return {
    gaps: [gap],
    needy: true,
    exact: [...new Set([likely, ...values])],
    certain: subscribed !== undefined || values.every((value) => value === likely),
    mayBe: (amount) => isAtSomeNav(gap, amount) || isLessFee(likely, amount),
    rangeAt: (fit) => {
      const drift = portion(likely, DRIFT[fit]) + FEN;
      return rangeOf(
        likely,
        [must(sorted[0], 'a value') - drift, must(sorted.at(-1), 'a value') + drift],
        subscribed ? RANK.known : RANK.dealing,
      );
    },
    accepts: (account) =>
      isCash(account) ? !account.term : isDealingAccount(account) && !isForAnother(account, gap.key, classes),
    explain: (share) => explained(takeAll(gap), share),
  };
}

function explained(units: Share, money: Share & { gap: LeafGap }): Explanation {
  const account = money.gap;
  const more = sideWithMore(units.quantity);
  const possibility = (event: Possibility['event']): Possibility => ({
    event,
    side: event === 'redemption' ? otherSide(more) : more,
    subject: units.gap.key,
    counterpart: account.label,
    quantity: size(units.quantity),
    amount: size(money.value),
    settled: event === 'reinvestment' ? undefined : isCash(account),
  });
  const owed = OWED[account.code];
  // Cash alone does not show which it was. Subscriptions are for round sums, and redemptions for round units.
  const order =
    units.quantity % HUNDRED === 0n && money.value % HUNDRED !== 0n
      ? (['redemption', 'subscription'] as const)
      : (['subscription', 'redemption'] as const);
  const either = (owed ? [owed] : order).map(possibility);
  return { cause: 'units', root: account, shares: [units, money], facts: { either }, result: ACCOUNT.equalisation };
}

/** The most of a redemption that is taken to stay in the fund as its fee. */
const MOST_RETAINED = '0.05';
/** The fund keeps a quarter, a half or three quarters of a fee, and owes the rest to the distributor. */
const RETAINED_PER_OWED = [
  [1n, 3n],
  [1n, 1n],
  [3n, 1n],
] as const;

function isRoundFee(gross: Decimal, fee: Decimal): boolean {
  if (fee <= 0n || fee > portion(gross, MOST_RETAINED)) return false;
  const steps = divide(divide(fee, gross, 10), FEE_STEP, 0) / ONE;
  return abs(multiply(gross, steps * FEE_STEP) - fee) <= FEN;
}

/**
 * What a redemption takes out of the fund is its gross amount less the fund's own part of the fee, which is income.
 * The unit NAV that it was dealt at tells that part from equalisation, and so may the part of the fee that is owed.
 */
export function withRetainedFee(explanation: Explanation, { earlier }: LineUp): Explanation {
  const { facts, shares } = explanation;
  const [first, ...others] = facts.either;
  const units = shares.find(({ gap }) => gap.kind === 'units');
  if (first?.event !== 'redemption' || facts.estimated || units?.gap.kind !== 'units') return explanation;
  const paid = abs(effectOf(explanation));
  const grossAt = (nav: Decimal) => abs(multiply(units.quantity, nav));
  const grosses = (earlier.navs.get(units.gap.key) ?? []).map((nav) => grossAt(decimal(nav)));
  if ([...grosses, ...units.gap.navs.map(grossAt)].some((gross) => abs(gross - paid) <= FEN)) return explanation;
  const owed = decimal(first.fees ?? '0');
  const byShare = RETAINED_PER_OWED.map(([kept, rest]) => paid + mulDiv(owed, kept * ONE, rest * ONE)).filter(
    (each) => grossAt(abs(divide(each, units.quantity, 4))) === each && isRoundFee(each, each - paid + owed),
  );
  const gross = grosses.find((each) => isRoundFee(each, each - paid)) ?? (owed ? only(byShare) : undefined);
  if (!gross) return { ...explanation, facts: { ...facts, equalisationEstimated: true } };
  return {
    ...explanation,
    facts: { ...facts, either: [{ ...first, retained: size(gross - paid) }, ...others] },
    feeIncome: signOf(units.quantity) * (paid - gross),
  };
}

/** Subscriptions and redemptions of one class, where only the net of their units shows. */
export function explainNetDealing(lineUp: LineUp): Explanation[] {
  const [units, classes] = [stillOpen(lineUp.units), classesOf(lineUp)];
  return units.flatMap((gap) => {
    const owed = stillOpen(lineUp.leaves).filter(
      (account) =>
        isDealingAccount(account) &&
        account.code !== ACCOUNT.distributionsPayable &&
        !isForAnother(account, gap.key, classes),
    );
    const turnover = sum(owed, ({ left }) => abs(left.value));
    const net = sum(owed, ({ left }) => left.value);
    if (owed.length < 2 || meanNav(gap) <= 0n || abs(net - worth(gap)) > portion(turnover, DRIFT.near)) return [];
    return owed.map((account, at) => {
      const part =
        at === owed.length - 1 ? takeAll(gap) : take(gap, { quantity: divide(account.left.value, meanNav(gap)) });
      const explanation = explained(part, { ...takeAll(account), gap: account });
      return { ...explanation, facts: { ...explanation.facts, estimated: true } };
    });
  });
}

/** Units that one side has moved from one class to another. */
export function explainConversion({ units }: LineUp): Explanation[] {
  const [first, second, third] = stillOpen(units);
  if (!first || !second || third || signOf(first.left.quantity) === signOf(second.left.quantity)) return [];
  if (abs(worth(first) + worth(second)) > portion(worth(first), DRIFT.close) + FEN) return [];
  const moved = (from: UnitsGap, to: UnitsGap): Possibility => ({
    event: 'conversion',
    side: sideWithMore(to.left.quantity),
    subject: from.key,
    counterpart: to.key,
    quantity: size(from.left.quantity),
  });
  const facts = { either: [moved(first, second), moved(second, first)] };
  return [
    { cause: 'units', root: first, shares: [takeAll(first), takeAll(second)], facts, result: ACCOUNT.equalisation },
  ];
}

export function explainUnits(gap: UnitsGap): Explanation {
  const { quantity } = gap.left;
  const either = [
    { event: 'units' as const, side: sideWithMore(quantity), subject: gap.key, quantity: size(quantity) },
  ];
  return { cause: 'other', root: gap, shares: [takeAll(gap)], facts: { either }, result: ACCOUNT.equalisation };
}
