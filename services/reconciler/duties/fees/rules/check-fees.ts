import {
  type BookFee,
  FEE_PROBLEMS,
  type FeeLine,
  type FeeProblem,
  type FeeStatus,
} from '../../../../../contracts/duties/fees';
import { type BothSides, bothSides, SIDES } from '../../../../../contracts/primitives';
import type { Tolerance } from '../../../../../contracts/terms/terms';
import type { Period } from '../../../../../shared/accounting/calendar/period';
import { type Decimal, money } from '../../../../../shared/accounting/decimal/decimal';
import { type Rules, termsAt } from '../../../../../shared/accounting/terms/rules';
import { indexBy, must, orderBy, sortedUnion } from '../../../../../shared/base/collections';
import { canonicalJson, sha256 } from '../../../../../shared/base/digest';
import { tolerates } from '../../../engine/matching/tolerance';
import type { BookMonth } from '../../months/rules/book-month';
import {
  accountKey,
  emptyAccount,
  type FeeAccount,
  feeAccounts,
  outstandingOf,
  payableOf,
  totalOf,
} from './fee-account';
import { ratesDuring } from './schedule';

type Accounts = BothSides<FeeAccount>;

/** People's acceptances, by the digest of what they accepted. */
export type Acceptances = ReadonlyMap<string, NonNullable<FeeLine['accepted']>>;

/**
 * Each fee of each period in both books, the newest period first. Whether a payment is late is judged by the last day
 * that its book has closed, and not by the clock.
 */
export function checkFees(books: BothSides<readonly BookMonth[]>, rules: Rules, acceptances?: Acceptances): FeeLine[] {
  const closed = bothSides((side) => books[side].at(-1)?.closing.date ?? '');
  const withoutRecords = SIDES.flatMap((side) => books[side]).flatMap(({ stated, missing = [] }) => [
    ...stated.map((date) => ({ first: date, last: date })),
    ...missing,
  ]);
  const all = bothSides((side) =>
    indexBy(
      feeAccounts(
        books[side].map(({ fees }) => fees),
        rules,
      ),
      accountKey,
    ),
  );
  const lines = sortedUnion(all.manager.keys(), all.custodian.keys()).map((key) => {
    const either = must(all.manager.get(key) ?? all.custodian.get(key), 'an account');
    const { period, payBy } = either.schedule;
    // A day booked from a valuation table has only the balance owed, which does not separate accruals from payments.
    const checked = !withoutRecords.some(({ first, last }) => period.start <= last && first <= payBy);
    const accounts = bothSides((side) => all[side].get(key) ?? emptyAccount(either, either.schedule));
    const line = lineOf(accounts, closed, checked, rules);
    const accepted = line.problems.length > 0 ? acceptances?.get(line.digest) : undefined;
    return accepted ? { ...line, status: 'accepted' as const, accepted } : line;
  });
  const newestFirst = orderBy(({ end }: FeeLine) => end);
  return lines.sort((a, b) => newestFirst(b, a));
}

export const endingWithin = (lines: readonly FeeLine[], period: Period): FeeLine[] =>
  lines.filter(({ end }) => period.start <= end && end <= period.end);

function lineOf(accounts: Accounts, closed: BothSides<string>, checked: boolean, rules: Rules): FeeLine {
  const { fee, class: shareClass, schedule } = accounts.manager;
  const { period, exchangeBy, instructBy, payBy, automatic } = schedule;
  const tolerance = termsAt(rules, period.end).tolerances?.account;
  const complete = SIDES.every((side) => closed[side] >= period.end);
  const gap = (figure: (account: FeeAccount) => Decimal) => figure(accounts.manager) - figure(accounts.custodian);
  const differing = AMOUNTS.filter((figure) => gap(figure) !== 0n);
  const beyond = differing.find(
    (figure) => !tolerates(tolerance, figure(accounts.manager), figure(accounts.custodian)),
  );
  const compared = beyond ? 'differs' : differing.length > 0 ? 'tolerated' : 'agreed';
  const agreement = complete && checked ? compared : 'not-checked';

  const problems = SIDES.flatMap((book) =>
    [...paymentProblems(accounts[book], closed[book], tolerance)].map(
      ([code, amount]): FeeProblem => ({ code, book, amount: money(amount) }),
    ),
  );
  if (complete && beyond) problems.push({ code: 'amounts-differ', amount: money(gap(beyond)) });
  const paid = bothSides((side) => totalOf(accounts[side].payments));
  const bothPastDue = SIDES.every((side) => closed[side] >= payBy);
  if (problems.length === 0 && bothPastDue && !tolerates(tolerance, paid.manager, paid.custodian))
    problems.push({ code: 'payments-differ', amount: money(paid.manager - paid.custodian) });
  problems.sort((a, b) => FEE_PROBLEMS.indexOf(a.code) - FEE_PROBLEMS.indexOf(b.code));

  const about = { period: period.id, end: period.end, fee, class: shareClass || undefined };
  const figures = bothSides((side) => figuresOf(accounts[side], closed[side] >= period.end));
  const pending = complete ? settlementOf(accounts, bothPastDue, tolerance) : 'accruing';
  return {
    ...about,
    rates: ratesDuring(rules, fee, shareClass, period),
    exchangeBy,
    instructBy,
    payBy,
    ...schedule.doubts,
    automatic,
    ...figures,
    agreement,
    status: checked ? (problems[0] ? STATUSES[problems[0].code] : pending) : 'not-checked',
    problems: checked ? problems : [],
    digest: sha256(canonicalJson([about, problems, paid.manager.toString(), paid.custodian.toString()])),
  };
}

const AMOUNTS: ((account: FeeAccount) => Decimal)[] = [
  payableOf,
  ({ accrued }) => accrued,
  ({ broughtForward }) => broughtForward,
  ({ onRedemptions }) => onRedemptions,
];

const STATUSES: Record<FeeProblem['code'], FeeStatus> = {
  overdue: 'overdue',
  overpaid: 'wrong-payment',
  'paid-early': 'wrong-payment',
  underpaid: 'wrong-payment',
  'amounts-differ': 'differs',
  'payments-differ': 'wrong-payment',
};

function* paymentProblems(
  account: FeeAccount,
  closed: string,
  tolerance: Tolerance | undefined,
): Generator<[FeeProblem['code'], Decimal]> {
  const { period, payBy, partHeldBack } = account.schedule;
  const [payable, paid] = [payableOf(account), totalOf(account.payments)];
  const before = totalOf(account.payments.filter(({ date }) => date <= period.end));
  // What was owed at take-on may belong to an earlier period, so paying that much before this one ends is not early.
  if (before > 0n && before > account.broughtForward) yield ['paid-early', before - account.broughtForward];
  if (closed < period.end || tolerates(tolerance, payable, paid)) return;
  if (paid > payable) {
    if (paid > 0n) yield ['overpaid', paid - payable];
  } else if (!partHeldBack) {
    // Fees earned on redemptions may be paid separately, so a shortfall of exactly that amount is no underpayment.
    const partly = paid !== before && payable - paid !== account.onRedemptions;
    if (closed >= payBy) yield ['overdue', payable - paid];
    else if (partly) yield ['underpaid', payable - paid];
  }
}

/** Where an ended period stands when nothing is wrong with it. */
function settlementOf(accounts: Accounts, pastDue: boolean, tolerance: Tolerance | undefined): FeeStatus {
  const { fee, schedule } = accounts.manager;
  const both = Object.values(accounts);
  const paidAfter = (day: string) => (account: FeeAccount) => account.payments.some(({ date }) => date > day);
  const owing = (account: FeeAccount) =>
    outstandingOf(account) > 0n && !tolerates(tolerance, payableOf(account), totalOf(account.payments));
  if (fee === 'contingent') return 'held';
  if (!both.some(owing)) return both.some(paidAfter(schedule.payBy)) ? 'paid-late' : 'paid';
  return schedule.partHeldBack && (pastDue || both.every(paidAfter(schedule.period.end))) ? 'held' : 'due';
}

const figuresOf = (account: FeeAccount, complete: boolean): BookFee => ({
  complete,
  broughtForward: money(account.broughtForward),
  accrued: money(account.accrued),
  onRedemptions: money(account.onRedemptions),
  stated: money(account.stated),
  payable: money(payableOf(account)),
  paid: money(totalOf(account.payments)),
  outstanding: money(outstandingOf(account)),
  payments: account.payments,
});
