import type { ExpenseAccrued } from '../../../../contracts/events/events';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { ACCOUNT } from '../../../../shared/accounting/chart/accounts';
import { decimal, money } from '../../../../shared/accounting/decimal/decimal';
import { basisPoints, fen } from '../model/amounts';
import type { Scenario } from './scenario';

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

export function bearExpenses(scenario: Scenario): void {
  for (const { kind, name, first, period, days, paidAfter } of EXPENSES) {
    scenario.every(period, first, () => {
      const { day } = scenario;
      const amount = fen(scenario.random.between(800_000, 6_000_000));
      const spread = days > 1 && { from: day.date, until: addDays(day.date, days - 1) };
      day.record([{ type: 'expense.accrued', ref: day.name('E'), kind, name, amount: money(amount), ...spread }]);
      scenario.later(paidAfter, () => scenario.moveCash(kind, -amount));
    });
  }
  scenario.every(3, 0, () => scenario.moveCash('bank-charge', -fen(scenario.random.between(500, 6000))));
}

/** The banks pay each quarter: what has accrued where the terms give a rate, and otherwise a made-up amount. */
export function collectInterest(scenario: Scenario): void {
  scenario.every(61, 8, () => {
    const { cash, accounts } = scenario.day.before;
    for (const { account, balance } of cash) {
      const accrual = accounts.find(({ code, detail }) => code === ACCOUNT.interestReceivable && detail === account);
      scenario.moveCash(
        'interest',
        accrual ? decimal(accrual.local ?? accrual.balance) : basisPoints(decimal(balance), 5),
        account,
      );
    }
  });
}
