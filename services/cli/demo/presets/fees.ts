import type { CashMoved } from '../../../../contracts/events/events';
import { ACCOUNT, CONTINGENT } from '../../../../shared/accounting/chart/accounts';
import { type Decimal, decimal } from '../../../../shared/accounting/decimal/decimal';
import { addTo } from '../../../../shared/base/collections';
import { basisPoints } from '../model/amounts';
import { FEE_PURPOSES } from '../plain/banking';
import type { Scenario } from './scenario';

/** Pays each month's fees on the second working day of the next, which is within every agreement's time. */
export function payFees(scenario: Scenario): void {
  // By month, purpose and class. A month that ends on a weekend is still accruing on the next one's first day.
  const owed = new Map<string, Decimal>();
  const add = (date: string, purpose: CashMoved['purpose'], shareClass: string, amount: Decimal) =>
    addTo(owed, JSON.stringify([date.slice(0, 7), purpose, shareClass]), amount);

  scenario.atEachClose(({ date, closingEntries, records }) => {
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

  scenario.every(1, 0, () => {
    const { date, before } = scenario.day;
    const month = date.slice(0, 7);
    if (!scenario.workingDay(-1).startsWith(month) || scenario.workingDay(-2).startsWith(month)) return;
    for (const [key, amount] of owed) {
      const [period, purpose, shareClass] = JSON.parse(key) as [string, CashMoved['purpose'], string];
      if (period >= month) continue;
      owed.delete(key);
      // A class that refunds its sales service fee pays only a part, and keeps the rest for the refunds.
      const refundable = scenario.terms.classes.some(
        ({ id, serviceFeeRefund }) => id === shareClass && serviceFeeRefund,
      );
      scenario.moveCash(purpose, -basisPoints(amount, refundable ? 4000 : 10_000), undefined, shareClass);
    }
    for (const { code, balance, local = balance, currency } of before.accounts) {
      if (code === ACCOUNT.redemptionFeesPayable)
        scenario.moveCash('redemption-fee', decimal(local), scenario.account('1002', currency));
    }
  });
}
