import type { BookState } from '../../../../contracts/books/closed-day';
import { addTo } from '../../../base/collections';
import { daysAfter, daysInYear } from '../../calendar/date';
import { CONTINGENT, FEE_ACCOUNTS } from '../../chart/accounts';
import { type Decimal, decimal, integer, mulDiv, sum } from '../../decimal/decimal';
import type { TermsHistory } from '../../terms/terms-history';
import { credit, debit, type Entry } from '../ledger';

/** Accrues each fee for every calendar day since the last valuation, at the rate in force on that day. */
export function accrueFees(previous: BookState, date: string, history: TermsHistory, closingEvent: string) {
  const entries: Entry[] = [];
  const classFees = new Map<string, Decimal>();
  const whole = decimal(previous.netAssets);
  // A side pocket is still in custody, but is not managed for a fee.
  const managed = whole - sum(previous.pockets ?? [], ({ netAssets }) => decimal(netAssets));

  for (const day of daysAfter(previous.date, date)) {
    const terms = history.on(day);
    const accrue = (fee: keyof typeof FEE_ACCOUNTS, netAssets: Decimal, rate: string, detail = ''): Decimal => {
      const amount = mulDiv(netAssets, decimal(rate), integer(daysInYear(day)));
      const { expense, payable } = FEE_ACCOUNTS[fee];
      const postings = [debit(expense, amount, detail), credit(payable, amount, detail)];
      if (amount !== 0n) entries.push({ kind: 'fee-accrual', event: closingEvent, subject: day, postings });
      return amount;
    };
    accrue('management', managed, terms.fees.management);
    if (terms.fees.floating) accrue('management', managed, terms.fees.floating.contingent, CONTINGENT);
    accrue('custody', whole, terms.fees.custody);
    for (const { id, salesServiceFee } of terms.classes) {
      const value = previous.classes.find((entry) => entry.class === id);
      if (!value || !salesServiceFee) continue;
      addTo(classFees, id, accrue('salesService', decimal(value.netAssets), salesServiceFee, id));
    }
  }
  return { entries, classFees };
}
