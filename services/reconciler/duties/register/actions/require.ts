import type { ClosedDay } from '../../../../../contracts/books/closed-day';
import type { RegisterOccasion } from '../../../../../contracts/terms/register';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import type { FundTransaction } from '../../../core/context/reconciler';
import { record } from '../../../core/storage/audit';
import { closedDay } from '../../../core/storage/book-days';
import { type BooksOfDay, unreportedDates } from '../../../engine/assemble-day';
import { occasionsOf, registerDate } from '../rules/occasions';
import { subjectOfRegister } from '../storage/audit';
import { changeDay, registerDay, shownDay } from '../storage/register-days';
import { occasionsColumn } from '../storage/tables';
import { reviewAndShow } from './review';

/** Stores the occasions for a register that a reconciled day shows, and those of any days before it that a book lacks. */
export async function noteOccasions(tx: FundTransaction, books: BooksOfDay): Promise<void> {
  const { rules, days } = books;
  for (const date of rules.terms.versions.some(({ register }) => register) ? unreportedDates(books) : []) {
    const day = (await closedDay(tx, tx.fund, 'manager', date)) ?? (await closedDay(tx, tx.fund, 'custodian', date));
    await noteDay(tx, rules, date, day ? [day] : []);
  }
  await noteDay(tx, rules, days.manager.date, Object.values(days));
}

/** Replaces the occasions of an earlier version of the day. */
async function noteDay(tx: FundTransaction, rules: Rules, valuationDay: string, days: ClosedDay[]): Promise<void> {
  if (!rules.terms.on(valuationDay).register?.snapshots) return;
  const date = registerDate(rules.calendar, valuationDay);
  const stored = await registerDay(tx, tx.fund, date);
  const before = stored ? occasionsColumn.read(stored.noted) : [];
  // A valuation day that is no trading day shares the register of the trading day before, so it only adds occasions.
  const kept = date === valuationDay ? [] : before;
  const noted = [...new Set([...kept, ...occasionsOf(valuationDay, days, rules)])];
  if (noted.join() !== before.join()) await changeDay(tx, date, { noted: occasionsColumn.write(noted) });
}

/** Requires a register for an occasion that the books do not show, such as a meeting's record date. */
export async function callForRegister(tx: FundTransaction, rules: Rules, date: string, occasion: RegisterOccasion) {
  const stored = await registerDay(tx, tx.fund, date);
  const called = stored ? occasionsColumn.read(stored.called) : [];
  if (stored && called.includes(occasion)) return shownDay(tx, stored, rules, tx.nowMs);
  await record(tx, 'register.called', subjectOfRegister(date), { occasion });
  return reviewAndShow(tx, rules, await changeDay(tx, date, { called: occasionsColumn.write([...called, occasion]) }));
}
