import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import { abs, type Decimal, decimal, money, sum } from '../../../../../shared/accounting/decimal/decimal';
import { apportion } from '../../../../../shared/accounting/ledger/classes';
import { type LeafGap, stillOpen, take } from '../gaps/gap';
import { COMMISSION_PAYABLE, type Explanation, portion, signOf } from './explanation';
import { mostFees } from './trades';

const MOST_REDEMPTION_FEE = '0.02';
const MOST_REPO_FEE = '0.0003';
const MOST_FEE_ACCOUNTS = 24;
const BEAR_FEES: readonly string[] = [
  'purchase',
  'sale',
  'contracts-bought',
  'contracts-sold',
  'redemption',
  'placed',
  'borrowed',
];

const isDealingCost = ({ code, path }: LeafGap): boolean => code === COMMISSION_PAYABLE || /印花税/.test(path);

/** Whether a payable holds the fees of trades or of redemptions. */
export const isFeeOwed = (gap: LeafGap): boolean => isDealingCost(gap) || gap.code === ACCOUNT.redemptionFeesPayable;

/** The most that an event could owe in such a payable. */
function mostOwed({ cause, root, facts }: Explanation, payable: LeafGap): Decimal {
  const [{ event, amount = '0', fees = '0' } = {}] = facts.either;
  if (!isDealingCost(payable)) return cause === 'units' ? portion(decimal(amount), MOST_REDEMPTION_FEE) : 0n;
  if (event === 'placed' || event === 'borrowed')
    return cause === 'payment' ? portion(decimal(amount), MOST_REPO_FEE) : 0n;
  if (cause !== 'trade' || root.kind !== 'holding' || !root.whole.quantity) return 0n;
  return mostFees(root, root.whole.value) - decimal(fees);
}

/**
 * Joins commission, stamp duty and redemption fees that are still owed to the events that they are the fees of. The side
 * that owes a fee has the event, which can settle whether it was one side's purchase or the other's sale.
 */
export function joinFeesOwed(explanations: readonly Explanation[], leaves: readonly LeafGap[]): void {
  const payables = stillOpen(leaves).filter(isFeeOwed);
  for (const payable of payables.length > MOST_FEE_ACCOUNTS ? [] : payables) {
    const owed = payable.left.value;
    const side = owed < 0n ? 'manager' : 'custodian';
    const events = explanations.flatMap((explanation) => {
      const most = mostOwed(explanation, payable);
      return most > 0n
        ? explanation.facts.either.flatMap((chosen, at) =>
            BEAR_FEES.includes(chosen.event)
              ? { explanation, chosen, likeliest: at === 0, most: chosen.side === 'manager' ? -most : most }
              : [],
          )
        : [];
    });
    const fits = (some: typeof events) => {
      const most = sum(some, (each) => each.most);
      return signOf(most) === signOf(owed) && abs(owed) <= abs(most);
    };
    const [likeliest, own] = [
      events.filter((each) => each.likeliest),
      events.filter(({ chosen }) => chosen.side === side),
    ];
    // Where each side has some of the trades, the payable differs by the net of their fees.
    const joined = [likeliest, own.filter((each) => each.likeliest), own].find(fits) ?? [];
    const weights = joined.map(({ most, chosen }) => signOf(most) * (decimal(chosen.amount ?? '0') || abs(most)));
    const parts = apportion(owed, weights);
    for (const [at, { explanation, chosen }] of joined.entries()) {
      const value = parts[at] ?? 0n;
      if (!value) continue;
      explanation.shares.push(take(payable, { value }, isDealingCost(payable) ? ACCOUNT.transactionCosts : undefined));
      // A repo's fee is often counted in its cost, and then shows twice.
      const fees = abs(value) + (explanation.cause === 'trade' ? decimal(chosen.fees ?? '0') : 0n);
      if (explanation.cause === 'trade' && chosen !== explanation.facts.either[0])
        explanation.result = chosen.event === 'sale' ? ACCOUNT.investmentIncome : ACCOUNT.transactionCosts;
      explanation.facts.either = [{ ...chosen, fees: money(fees) }];
      if (joined.length > 1) explanation.facts.estimated = true;
    }
  }
}
