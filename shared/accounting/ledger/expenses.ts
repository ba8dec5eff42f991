import type { ExpenseRecord } from '../../../contracts/books/records';
import { daysBetween } from '../calendar/date';
import { ACCOUNT } from '../chart/accounts';
import { type Decimal, decimal, integer, mulDiv } from '../decimal/decimal';
import { OWED_IN } from './entries';
import { credit, debit, type Entry } from './ledger';

const ACCOUNTS: Record<ExpenseRecord['kind'], { charged: string; owed?: string }> = {
  expense: { charged: ACCOUNT.otherExpenses, owed: ACCOUNT.accruedExpenses },
  prepaid: { charged: ACCOUNT.otherExpenses, owed: ACCOUNT.prepaid },
  tax: { charged: ACCOUNT.taxes, owed: ACCOUNT.taxesPayable },
  'write-off': { charged: ACCOUNT.investmentIncome },
};

/** Rounds the total to date, and not each day's part, so that the parts add up to the whole expense. */
function chargedThrough({ date: booked, amount, from, until }: ExpenseRecord, date: string): Decimal {
  if (date < booked || date < from) return 0n;
  const days = daysBetween(from, until) + 1;
  return mulDiv(decimal(amount), integer(Math.min(daysBetween(from, date) + 1, days)), integer(days));
}

/** Charges the part of an expense that falls after one day and up to another. */
export function expenseEntry(record: ExpenseRecord, after: string, through: string): Entry {
  const amount = chargedThrough(record, through) - chargedThrough(record, after);
  const { name, due, currency } = record;
  const { charged, owed = '' } = ACCOUNTS[record.kind];
  const [code, detail] = due ? OWED_IN[due] : [owed];
  const postings = [debit(charged, amount, name, currency), credit(code, amount, detail, currency)];
  return { kind: 'expense', event: record.event, subject: record.ref, postings };
}
