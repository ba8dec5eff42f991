import { FEES, type FeePayment } from '../../../../../contracts/duties/fees';
import { monthOf } from '../../../../../shared/accounting/calendar/period';
import { type Decimal, decimal, money, sum } from '../../../../../shared/accounting/decimal/decimal';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import { groupBy, orderBy } from '../../../../../shared/base/collections';
import type { Cause, FeeActivity, FeeKey } from '../../months/rules/fee-activity';
import { type FeeSchedule, scheduleOf } from './schedule';

/** One fee of one period in one book. */
export interface FeeAccount extends FeeKey, Record<Cause, Decimal> {
  schedule: FeeSchedule;
  payments: FeePayment[];
}

export const emptyAccount = (key: FeeKey, schedule: FeeSchedule): FeeAccount => ({
  fee: key.fee,
  class: key.class,
  schedule,
  broughtForward: 0n,
  accrued: 0n,
  onRedemptions: 0n,
  stated: 0n,
  payments: [],
});

export const accountKey = ({ fee, class: shareClass, schedule: { period } }: FeeAccount): string =>
  `${period.end} ${FEES.indexOf(fee)} ${period.id} ${shareClass}`;

/** A contingent fee is not payable: what is earned of it moves to the management fee. */
export function payableOf(account: FeeAccount): Decimal {
  if (account.fee === 'contingent') return 0n;
  // Refunds come out of what earlier periods held back.
  const onRedemptions = account.schedule.partHeldBack ? 0n : account.onRedemptions;
  return account.broughtForward + account.accrued + account.stated + onRedemptions;
}

export const totalOf = (payments: readonly FeePayment[]): Decimal => sum(payments, ({ amount }) => decimal(amount));
export const outstandingOf = (account: FeeAccount): Decimal => payableOf(account) - totalOf(account.payments);

/** A book's fees by period, oldest first, with each payment set against the periods that it pays. */
export function feeAccounts(activities: readonly FeeActivity[], rules: Rules): FeeAccount[] {
  const accounts = new Map<string, FeeAccount>();
  const accountFor = (key: FeeKey, month: string): FeeAccount => {
    const fresh = emptyAccount(key, scheduleOf(rules, key.fee, month));
    const account = accounts.get(accountKey(fresh)) ?? fresh;
    accounts.set(accountKey(account), account);
    return account;
  };
  for (const change of activities.flatMap(({ changes }) => changes))
    accountFor(change, change.month)[change.cause] += decimal(change.amount);

  const inOrder = () => [...accounts].sort(orderBy(([key]) => key)).map(([, account]) => account);
  const byFee = groupBy(inOrder(), ({ fee }) => fee);
  for (const payment of activities.flatMap(({ payments }) => payments).sort(orderBy(({ date }) => date))) {
    const { date, ref } = payment;
    const begun = (byFee.get(payment.fee) ?? []).filter(
      (account) =>
        account.schedule.period.start <= date && (!account.class || !payment.class || account.class === payment.class),
    );
    const shares = sharesOf(decimal(payment.amount), date, begun);
    for (const [account, amount] of shares ?? [[accountFor(payment, monthOf(date)), decimal(payment.amount)] as const])
      if (amount !== 0n) account.payments.push({ date, ref, amount: money(amount) });
  }
  return inOrder();
}

/** Splits a payment, which names no period, over the periods that have begun. An exact match of amounts comes first. */
function sharesOf(amount: Decimal, date: string, begun: FeeAccount[]): Map<FeeAccount, Decimal> | undefined {
  const hasEnded = ({ schedule }: FeeAccount) => schedule.period.end < date;
  const ended = begun.filter(hasEnded);
  const open = ended.filter((account) => outstandingOf(account) !== 0n);
  const running = begun.filter((account) => !hasEnded(account));
  const exact = [
    ...open.map((account) => [account]),
    ...groupBy(open, ({ schedule }) => schedule.period.id).values(),
    open,
    ...running.map((account) => [account]),
  ].find((group) => sum(group, outstandingOf) === amount);
  if (exact) return new Map(exact.map((account) => [account, outstandingOf(account)]));

  // The latest period is paid first, so that an old shortfall stays with the period in which it arose.
  const shares = new Map<FeeAccount, Decimal>();
  let left = amount;
  for (const account of open.toReversed()) {
    const owed = outstandingOf(account);
    if (owed < 0n !== amount < 0n) continue;
    const share = (amount < 0n ? left > owed : left < owed) ? left : owed;
    shares.set(account, share);
    left -= share;
  }
  const last = ended.at(-1) ?? running[0];
  return last && shares.set(last, (shares.get(last) ?? 0n) + left);
}
