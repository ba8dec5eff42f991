import type { ExpenseAccrued } from '../../../../contracts/events/events';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { ACCOUNT } from '../../../../shared/accounting/chart/accounts';
import { decimal, money } from '../../../../shared/accounting/decimal/decimal';
import { basisPoints, fen } from '../plain/fund';
import type { Desk } from './desk';

interface Expense extends Record<'first' | 'period' | 'days' | 'paidAfter', number> {
  kind: Exclude<ExpenseAccrued['kind'], 'write-off'>;
  name: string;
}

/** Each is charged over `days` calendar days, and paid `paidAfter` trading days after it is booked. */
const EXPENSES: Expense[] = [
  { kind: 'expense', name: 'Audit fee', first: 0, period: 62, days: 90, paidAfter: 66 },
  { kind: 'prepaid', name: 'Disclosure fee', first: 2, period: 62, days: 90, paidAfter: 0 },
  { kind: 'tax', name: 'Surcharges', first: 4, period: 21, days: 1, paidAfter: 8 },
];

export function bearExpenses(desk: Desk): void {
  for (const { kind, name, first, period, days, paidAfter } of EXPENSES) {
    desk.every(period, first, () => {
      const { day } = desk;
      const amount = fen(desk.random.between(800_000, 6_000_000));
      const spread = days > 1 && { from: day.date, until: addDays(day.date, days - 1) };
      day.record([{ type: 'expense.accrued', ref: day.name('E'), kind, name, amount: money(amount), ...spread }]);
      desk.later(paidAfter, () => desk.move(kind, -amount));
    });
  }
  desk.every(3, 0, () => desk.move('bank-charge', -fen(desk.random.between(500, 6000))));
}

/** The banks pay each quarter: what has accrued where the terms give a rate, and otherwise what they see fit. */
export function collectInterest(desk: Desk): void {
  desk.every(61, 8, () => {
    const { cash, accounts } = desk.day.before;
    for (const { account, balance } of cash) {
      const accrual = accounts.find(({ code, detail }) => code === ACCOUNT.interestReceivable && detail === account);
      desk.move(
        'interest',
        accrual ? decimal(accrual.local ?? accrual.balance) : basisPoints(decimal(balance), 5),
        account,
      );
    }
  });
}
