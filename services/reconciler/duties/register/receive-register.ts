import { setImmediate } from 'node:timers/promises';
import type { RegisterDay, RegisterOptions } from '../../../../contracts/duties/register';
import type { RegisterOccasion } from '../../../../contracts/terms/register';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { todayFor, workingDayAfter } from '../../../../shared/accounting/terms/deadlines';
import { type Rules, termsAt } from '../../../../shared/accounting/terms/rules';
import { chunks } from '../../../../shared/base/collections';
import { sameContent } from '../../../../shared/base/digest';
import { InputError } from '../../../../shared/base/input-error';
import type { ExpectedRegister } from '../../../../shared/formats/register/holder-list';
import { linkHash } from '../../../../shared/platform/store/chain';
import type { FundTransaction } from '../../core/context/reconciler';
import { recordUntyped } from '../../core/storage/audit';
import { booksOf, fundRow, markDue } from '../../core/storage/funds';
import type { PackedRegister } from './packed-register';
import { changeDay, registerDay, shownDay, snapshotsOf } from './register-days';
import { type DayRow, type SnapshotRow, shownSnapshot, subjectOfRegister, unitsText } from './standing';
import { reviewRegister } from './watch-registers';

const PARTS_AT_ONCE = 20;

export const snapshotDigest = (row: SnapshotRow): string => linkHash('', row.sent_by, row.sent_at, row.summary);

export function wantedFor(date: string, options: RegisterOptions, rules: Rules, nowMs: number): ExpectedRegister {
  if (date > todayFor(rules, nowMs))
    throw new InputError('request-invalid', `${date} is still to come, so there is no register of it`, 'date');
  return {
    terms: termsAt(rules, date),
    from: date,
    until: addDays(workingDayAfter(rules.calendar, date), -1),
    options,
  };
}

async function reviewed(tx: FundTransaction, rules: Rules, held: DayRow): Promise<RegisterDay> {
  const view = { rules, row: await fundRow(tx, tx.fund), books: await booksOf(tx, tx.fund) };
  const { row } = await reviewRegister(tx, view, held);
  await markDue(tx);
  tx.announce('fund');
  return shownDay(tx, row, rules, tx.nowMs);
}

/** Keeps a register as its day's next version, unless it is the latest one again. */
export async function keepRegister(
  tx: FundTransaction,
  rules: Rules,
  date: string,
  { summary, parts }: PackedRegister,
) {
  const { db, fund, actor, nowMs } = tx;
  const held = await registerDay(tx, fund, date);
  const text = JSON.stringify(summary);
  const last = await snapshotsOf(tx, fund, date).orderBy('version', 'desc').limit(1).executeTakeFirst();
  if (held && last && sameContent(JSON.parse(last.summary), summary)) return shownDay(tx, held, rules, nowMs);

  const key = { fund, date, version: (last?.version ?? 0) + 1 };
  const row = { ...key, sent_by: actor, sent_at: nowMs, summary: text };
  await db.insertInto('registers').values(row).execute();
  for (const some of chunks(parts, PARTS_AT_ONCE)) {
    const rows = some.map(({ kind, seq, body }) => ({ ...key, kind, seq, body: Buffer.from(body) }));
    await db.insertInto('register_parts').values(rows).execute();
    await setImmediate();
  }
  const { version, sha256, holders, units, largeHolders } = shownSnapshot(row, rules);
  const told = { version, sha256, holders, units, largeHolders, digest: snapshotDigest(row) };
  await recordUntyped(tx, 'register.received', subjectOfRegister(date), told);
  const totals = summary.classes.map((item) => ({ class: item.class, register: item.units }));
  return reviewed(tx, rules, await changeDay(tx, date, { version, units: unitsText(totals) }));
}

/** Requires the register of a date that the books cannot know, such as a meeting's record date. */
export async function callForRegister(tx: FundTransaction, rules: Rules, date: string, occasion: RegisterOccasion) {
  const held = await registerDay(tx, tx.fund, date);
  const called: RegisterOccasion[] = JSON.parse(held?.called ?? '[]');
  if (held && called.includes(occasion)) return shownDay(tx, held, rules, tx.nowMs);
  await recordUntyped(tx, 'register.called', subjectOfRegister(date), { occasion });
  return reviewed(tx, rules, await changeDay(tx, date, { called: JSON.stringify([...called, occasion]) }));
}
