import type { RegisterOptions } from '../../../../../contracts/duties/register';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import { todayFor, workingDayAfter } from '../../../../../shared/accounting/terms/deadlines';
import { type Rules, termsAt } from '../../../../../shared/accounting/terms/rules';
import { sameContent } from '../../../../../shared/base/digest';
import { InputError } from '../../../../../shared/base/input-error';
import type { ExpectedRegister } from '../../../../../shared/formats/register/holder-list';
import type { FundTransaction } from '../../../core/context/reconciler';
import { record } from '../../../core/storage/audit';
import { subjectOfRegister } from '../storage/audit';
import type { PackedRegister } from '../storage/packed-register';
import { changeDay, registerDay, shownDay } from '../storage/register-days';
import { insertSnapshot, shownSnapshot, snapshotDigest, snapshotsOf } from '../storage/snapshots';
import { summaryColumn, unitsColumn } from '../storage/tables';
import { reviewAndShow } from './review';

/** What the reader of a register's file needs: the terms, and the dates that the file may say it is of. */
export function expectedRegister(
  date: string,
  options: RegisterOptions,
  rules: Rules,
  nowMs: number,
): ExpectedRegister {
  if (date > todayFor(rules, nowMs))
    throw new InputError('request-invalid', `${date} is still to come, so there is no register of it`, 'date');
  return {
    terms: termsAt(rules, date),
    from: date,
    until: addDays(workingDayAfter(rules.calendar, date), -1),
    options,
  };
}

/** Stores a register as its day's next version. Sending the latest version again changes nothing. */
export async function receiveRegister(tx: FundTransaction, rules: Rules, date: string, packed: PackedRegister) {
  const { fund, nowMs } = tx;
  const { summary } = packed;
  const stored = await registerDay(tx, fund, date);
  const last = await snapshotsOf(tx, fund, date).orderBy('version', 'desc').limit(1).executeTakeFirst();
  if (stored && last && sameContent(summaryColumn.read(last.summary), summary))
    return shownDay(tx, stored, rules, nowMs);

  const row = await insertSnapshot(tx, date, (last?.version ?? 0) + 1, packed);
  const { version, sha256, holders, units, largeHolders } = shownSnapshot(row, rules);
  const detail = { version, sha256, holders, units, largeHolders, digest: snapshotDigest(row) };
  await record(tx, 'register.received', subjectOfRegister(date), detail);
  const totals = summary.classes.map((item) => ({ class: item.class, register: item.units }));
  return reviewAndShow(tx, rules, await changeDay(tx, date, { version, units: unitsColumn.write(totals) }));
}
