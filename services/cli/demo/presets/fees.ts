import type { CashMoved } from '../../../../contracts/events/events';
import { ACCOUNT, CONTINGENT } from '../../../../shared/accounting/chart/accounts';
import { type Decimal, decimal } from '../../../../shared/accounting/decimal/decimal';
import { addTo } from '../../../../shared/base/collections';
import { FEE_PURPOSES } from '../plain/banking';
import { basisPoints } from '../plain/fund';
import type { Desk } from './desk';

/** Pays each month's fees on the second working day of the next, which is within every agreement's time. */
export function payFees(desk: Desk): void {
  // By month, purpose and class. A month that ends on a weekend is still accruing on the next one's first day.
  const owed = new Map<string, Decimal>();
  const add = (date: string, purpose: CashMoved['purpose'], shareClass: string, amount: Decimal) =>
    addTo(owed, JSON.stringify([date.slice(0, 7), purpose, shareClass]), amount);

  desk.atEachClose(({ date, closingEntries, records }) => {
    for (const { subject, lines } of closingEntries.filter(({ kind }) => kind === 'fee-accrual')) {
      for (const { code, detail, amount } of lines) {
        const purpose = FEE_PURPOSES.get(code);
        if (purpose && detail !== CONTINGENT) add(subject, purpose, detail, -decimal(amount));
      }
    }
    for (const { excessFee = '0', contingentEarned = '0' } of records.confirmations) {
      add(date, 'management-fee', '', decimal(excessFee) + decimal(contingentEarned));
    }
  });

  desk.every(1, 0, () => {
    const { date, before } = desk.day;
    const month = date.slice(0, 7);
    if (!desk.workingDay(-1).startsWith(month) || desk.workingDay(-2).startsWith(month)) return;
    for (const [key, amount] of owed) {
      const [period, purpose, shareClass] = JSON.parse(key) as [string, CashMoved['purpose'], string];
      if (period >= month) continue;
      owed.delete(key);
      // What may yet go back to investors stays in the fund.
      const refundable = desk.terms.classes.some(({ id, serviceFeeRefund }) => id === shareClass && serviceFeeRefund);
      desk.move(purpose, -basisPoints(amount, refundable ? 4000 : 10_000), undefined, shareClass);
    }
    for (const { code, balance, local = balance, currency } of before.accounts) {
      if (code === ACCOUNT.redemptionFeesPayable)
        desk.move('redemption-fee', decimal(local), desk.account('1002', currency));
    }
  });
}
