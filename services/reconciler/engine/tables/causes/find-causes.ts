import { SIDES } from '../../../../../contracts/primitives';
import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import { indexBy } from '../../../../../shared/base/collections';
import { type Gap, type LeafGap, stillOpen } from '../gaps/gap';
import type { LineUp } from '../gaps/line-up';
import { explainBalance, explainOtherAccounts } from './balances';
import type { Claim } from './claim';
import {
  explainConversion,
  explainNetDealing,
  explainUnits,
  isDealingAccount,
  unitsClaim,
  withRetainedFee,
} from './dealing';
import { explainRates } from './exchange-rates';
import { type Explanation, isCash } from './explanation';
import { joinFeesOwed } from './fees';
import { explainFutures } from './futures';
import { explainHolding, explainMisfiled, explainOtherSecurities, splitPrices } from './holdings';
import { interestByPrincipal, isLoan, settleTradedInterest, type TradedInterest, takeTradedInterest } from './interest';
import { type Matches, matchClaims } from './match-claims';
import { joinHoldersIncome } from './money-funds';
import { loanClaims, paymentClaim, transferClaim } from './payments';
import { groupTaxes, joinTaxes, type Taxes } from './taxes';
import { tradeClaim } from './trades';

/** Gives every gap, to the last fen, to a root cause. Each step takes from what the steps before it left. */
export function findCauses(lineUp: LineUp): Explanation[] {
  const { sheets, holdings, leaves, units } = lineUp;
  const first = [
    ...explainMisfiled(holdings),
    ...explainRates(lineUp),
    ...splitPrices(holdings),
    ...explainFutures(lineUp),
  ];
  const taxes = groupTaxes(leaves);
  const traded = takeTradedInterest(lineUp);
  const { accounts, claims } = claimsOf(lineUp, taxes, traded);
  const { explanations, rivals, hidden } = matchClaims(accounts, claims);
  settleTradedInterest(traded, explanations);
  const untied = <G extends Gap>(gaps: G[]) => gaps.filter((gap) => !rivals.has(gap));
  const events = [...first, ...explanations, ...explainNetDealing({ ...lineUp, units: untied(units) })];
  joinFeesOwed(events, untied(leaves));

  const held = indexBy(
    SIDES.flatMap((side) => sheets[side].holdings),
    ({ security }) => security,
  );
  const surcharges = new Map(taxes.map(([tax, ...others]) => [tax, others]));
  const levied = new Set([...surcharges.values()].flat());
  const alone = (test: (gap: LeafGap) => boolean) =>
    stillOpen(leaves)
      .filter((gap) => test(gap) && !levied.has(gap))
      .map((gap) => explainBalance(gap, stillOpen(surcharges.get(gap) ?? []), held));
  const gains = [
    ...events.map((each) => withRetainedFee(each, lineUp)),
    ...explainConversion({ ...lineUp, units: untied(units) }),
    ...explainOtherSecurities(untied(holdings)),
    ...explainOtherAccounts(untied(leaves).filter((gap) => !levied.has(gap) && !surcharges.get(gap)?.length)),
    ...stillOpen(holdings).map(explainHolding),
    ...alone(({ code }) => code !== ACCOUNT.taxesPayable && code !== ACCOUNT.distributionsPayable),
  ];
  joinTaxes(gains, taxes);
  const income = [...gains, ...alone(({ code }) => code === ACCOUNT.taxesPayable)];
  joinHoldersIncome(income, lineUp);
  levied.clear();
  return [...income, ...alone(() => true), ...stillOpen(units).map(explainUnits)].map((each) =>
    withDoubts(each, rivals, hidden),
  );
}

/** The differences that may have another half, and the accounts that it may be in. */
function claimsOf(
  lineUp: LineUp,
  taxes: Taxes[],
  traded: Map<Gap, TradedInterest>,
): { accounts: LeafGap[]; claims: Claim[] } {
  const interest = interestByPrincipal(lineUp);
  for (const bond of interest.keys()) if (traded.has(bond)) interest.delete(bond);
  const grouped = new Set<Gap>([...interest.values(), ...taxes.flat()]);
  const leaves = stillOpen(lineUp.leaves).filter((gap) => gap.left.value && !grouped.has(gap));
  const ofLeaf = (gap: LeafGap) => {
    if (isLoan(gap) || interest.has(gap)) return loanClaims(gap, interest.get(gap));
    return isCash(gap) ? transferClaim(gap) : paymentClaim([gap]);
  };
  const claims = [
    ...stillOpen(lineUp.holdings).flatMap((gap) => tradeClaim(gap, interest.get(gap), traded.get(gap)?.share) ?? []),
    ...stillOpen(lineUp.units).flatMap((gap) => unitsClaim(gap, lineUp) ?? []),
    ...leaves.flatMap(ofLeaf),
    ...taxes.map(paymentClaim),
  ];
  const holdsMoney = (gap: LeafGap) => isCash(gap) || gap.code === ACCOUNT.settlement || isDealingAccount(gap);
  return { accounts: leaves.filter((gap) => holdsMoney(gap) && !interest.has(gap)), claims };
}

/** A difference that fits two ways has no cause that the figures bear out. */
function withDoubts(explanation: Explanation, rivals: Matches['rivals'], hidden: Matches['hidden']): Explanation {
  const { root, facts, cause } = explanation;
  if (root.kind === 'subject' || cause === 'price') return explanation;
  const [others, account] = [rivals.get(root), hidden.get(root)];
  if (!others) return account ? { ...explanation, facts: { ...facts, mayBeIn: account.name } } : explanation;
  const either = facts.either.map((each) => (each.event === 'accrual' ? { ...each, event: 'balance' as const } : each));
  return {
    ...explanation,
    cause: 'other',
    facts: { ...facts, either, rivals: others.map((gap) => (gap.kind === 'leaf' ? gap.label : gap.name)) },
  };
}
