import type { RegisterOccasion } from '../../../../../contracts/terms/register';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import type { FundTransaction } from '../../../core/context/reconciler';
import { record } from '../../../core/storage/audit';
import type { Days } from '../../../engine/day/context/day-context';
import { occasionsOf, registerDate } from '../rules/occasions';
import { subjectOfRegister } from '../storage/audit';
import { changeDay, registerDay, shownDay } from '../storage/register-days';
import { occasionsColumn } from '../storage/tables';
import { reviewAndShow } from './review';

/** Stores the occasions for a register that a reconciled day shows, replacing those of an earlier version of the day. */
export async function noteOccasions(tx: FundTransaction, rules: Rules, days: Days): Promise<void> {
  const valuationDay = days.manager.date;
  if (!rules.terms.on(valuationDay).register?.snapshots) return;
  const date = registerDate(rules.calendar, valuationDay);
  const stored = await registerDay(tx, tx.fund, date);
  const before = stored ? occasionsColumn.read(stored.noted) : [];
  // A valuation day that is no trading day shares the register of the trading day before, so it only adds occasions.
  const kept = date === valuationDay ? [] : before;
  const noted = [...new Set([...kept, ...occasionsOf(days, rules)])];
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
