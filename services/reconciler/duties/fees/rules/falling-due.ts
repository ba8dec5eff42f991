import type { BookState } from '../../../../../contracts/books/closed-day';
import { noRecords } from '../../../../../contracts/books/records';
import { FEES, type Fee } from '../../../../../contracts/duties/fees';
import { monthOf } from '../../../../../shared/accounting/calendar/period';
import { money } from '../../../../../shared/accounting/decimal/decimal';
import { accrueFees } from '../../../../../shared/accounting/ledger/closing/accrual';
import { journalEntry } from '../../../../../shared/accounting/ledger/ledger';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import type { BookMonth } from '../../months/rules/book-month';
import { addFeeActivity, type FeeActivity } from '../../months/rules/fee-activity';
import { feeAccounts, outstandingOf } from './fee-account';
import { scheduleOf } from './schedule';

export interface FeeDue {
  fee: Fee;
  class: string | undefined;
  period: string;
  /** Above zero, and to be paid by the fund. */
  amount: string;
  payBy: string;
  automatic: boolean;
  /** The period has not ended in the book, so its remaining days are estimated. */
  accruing: boolean;
}

/** What would accrue until the running periods end, if net assets stayed as they are. */
function projected(state: BookState, rules: Rules): FeeActivity {
  const ends = FEES.map((fee) => scheduleOf(rules, fee, monthOf(state.date)).period.end);
  const { entries } = accrueFees(state, ends.sort().at(-1) ?? state.date, rules.terms, '');
  const activity: FeeActivity = { changes: [], payments: [] };
  addFeeActivity(activity, { date: state.date, records: noRecords() }, entries.map(journalEntry));
  return activity;
}

/** The fees that a book has yet to pay at a close, late ones included, with the last day to pay each. */
export function feesFallingDue(months: readonly BookMonth[], state: BookState, rules: Rules): FeeDue[] {
  const activities = [...months.map(({ fees }) => fees), projected(state, rules)];
  return feeAccounts(activities, rules).flatMap((account) => {
    const { period, payBy, automatic, partHeldBack } = account.schedule;
    const amount = outstandingOf(account);
    const held = partHeldBack && (payBy <= state.date || account.payments.some(({ date }) => date > period.end));
    if (amount <= 0n || held || period.start > state.date) return [];
    const about = { fee: account.fee, class: account.class || undefined, period: period.id };
    return { ...about, amount: money(amount), payBy, automatic, accruing: state.date < period.end };
  });
}
