import type { TrackedInstruction } from '../../../../contracts/duties/instructions';
import type { StoredDays } from '../../core/context/duty';
import type { Db } from '../../core/context/reconciler';
import { closedDay } from '../../core/storage/book-days';
import { type BooksOfDay, type DayCheckLoader, unreportedDates } from '../../engine/assemble-day';
import { outcomeOf } from '../../engine/day/4-report/conclusions';
import { DayContext } from '../../engine/day/context/day-context';
import type { Reconciled } from '../../engine/reconcile-day';
import { type PaymentCarry, reconcilePayments } from './rules/breaks';
import { settingsOn } from './rules/instruction';
import { awaitedOn } from './storage/instructions';

declare module '../../engine/day/context/carry' {
  interface Carry {
    /** The open payment breaks, and the off-exchange purchases that are not paid for yet. */
    payments?: PaymentCarry;
  }
}

/** Reconciles the custodian's payments with the instructions, where the terms ask for that. */
export const paymentsCheck: DayCheckLoader<StoredDays> = {
  async load({ db }, books) {
    const { fund, date } = books.days.custodian;
    if (!settingsOn(books.rules, date).reconcile) return (day) => day;
    const awaited = await awaitedOn(db, fund, date);
    const carried = await paymentsUntil(db, books);
    return (day) => withPayments(day, books, carried, awaited);
  },
};

/** What is open before the day. A day that has no report, as the manager lacks it, still has its payments checked. */
async function paymentsUntil(db: Db, books: BooksOfDay): Promise<PaymentCarry> {
  const { carry, days, rules } = books;
  const { fund } = days.custodian;
  let payments = carry.payments ?? { breaks: [], deals: [] };
  for (const date of unreportedDates(books)) {
    const [day, settings] = [await closedDay(db, fund, 'custodian', date), settingsOn(rules, date)];
    if (!day || day.stated || !settings.reconcile) continue;
    const context = new DayContext(carry, { manager: day, custodian: day }, rules.terms.on(date));
    payments = reconcilePayments(context, payments, await awaitedOn(db, fund, date), settings);
  }
  return payments;
}

function withPayments(
  reconciled: Reconciled,
  { carry: before, days, rules }: BooksOfDay,
  carried: PaymentCarry,
  awaited: readonly TrackedInstruction[],
): Reconciled {
  const { date, stated } = days.custodian;
  const { report, carry } = reconciled;
  const context = new DayContext(before, days, rules.terms.on(date));
  const payments = stated ? carried : reconcilePayments(context, carried, awaited, settingsOn(rules, date));
  const breaks = [...report.breaks, ...payments.breaks];
  const unseen = { area: 'instruction', reason: "A valuation table stands for the custodian's day." } as const;
  const notChecked = stated ? [...(report.notChecked ?? []), unseen] : report.notChecked;
  return {
    ...reconciled,
    report: { ...report, breaks, notChecked, outcome: outcomeOf(report.classes, breaks) },
    carry: { ...carry, payments },
  };
}
