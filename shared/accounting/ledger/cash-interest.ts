import type { BookState } from '../../../contracts/books/closed-day';
import type { MovementRecord } from '../../../contracts/books/records';
import { daysAfter } from '../calendar/date';
import { ACCOUNT, foreign } from '../chart/accounts';
import { decimal, integer, mulDiv, sum } from '../decimal/decimal';
import type { TermsHistory } from '../terms/terms-history';
import { credit, debit, type Entry } from './ledger';

interface InterestDay {
  date: string;
  closingEvent: string;
  movements: readonly MovementRecord[];
}

/**
 * Accrues interest on each account's balance at the end of every calendar day. When the bank pays, any accrual left
 * from earlier days is written off, so that rounding errors do not build up.
 */
export function accrueCashInterest(previous: BookState, day: InterestDay, history: TermsHistory): Entry[] {
  const terms = history.on(day.date);
  return (terms.cashAccounts ?? []).flatMap(({ account, interestRate, currency: named }) => {
    if (interestRate === undefined) return [];
    const currency = foreign(named, terms);
    const movements = day.movements.filter((movement) => movement.account === account);
    const brought = previous.accounts.find(
      ({ code, detail }) => code === ACCOUNT.interestReceivable && detail === account,
    );
    let accrued = decimal(brought?.local ?? brought?.balance ?? '0');
    let balance = decimal(previous.cash.find((cash) => cash.account === account)?.balance ?? '0');
    const entries: Entry[] = [];
    const earn = (amount: bigint, event: string, subject: string) => {
      accrued += amount;
      const postings = [
        debit(ACCOUNT.interestReceivable, amount, account, currency),
        credit(ACCOUNT.interestIncome, amount, '', currency),
      ];
      entries.push({ kind: 'cash-interest', event, subject, postings });
    };

    for (const date of daysAfter(previous.date, day.date)) {
      const moved = movements.filter((movement) => movement.date === date);
      balance += sum(moved, ({ amount }) => decimal(amount));
      const receipts = moved.filter((movement) => movement.accrued);
      accrued -= sum(receipts, ({ amount }) => decimal(amount));
      if (receipts[0]) earn(-accrued, receipts[0].event, date);
      const inForce = history.on(date).cashAccounts?.find((entry) => entry.account === account);
      if (!inForce?.interestRate || balance <= 0n) continue;
      const basis = integer(inForce.dayCount === 'ACT/365' ? 365 : 360);
      earn(mulDiv(balance, decimal(inForce.interestRate), basis), day.closingEvent, date);
    }
    return entries;
  });
}
