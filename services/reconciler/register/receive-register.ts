import { setImmediate } from 'node:timers/promises';
import type { RegisterDay, RegisterOptions } from '../../../contracts/register';
import type { RegisterOccasion } from '../../../contracts/register-terms';
import { addDays } from '../../../shared/calendar/date';
import { chunks } from '../../../shared/collections/collections';
import { sameContent } from '../../../shared/input/digest';
import { InputError } from '../../../shared/input/input-error';
import type { Wanted } from '../../../shared/register/holder-list';
import type { PackedRegister } from '../../../shared/register/packed-register';
import { linkHash } from '../../../shared/store/chain';
import { type Rules, termsAt } from '../../../shared/terms/rules';
import { todayFor } from '../alerts/fund-conditions';
import { record } from '../audit';
import { booksOf, fundRow, markDue } from '../funds';
import { workingDayAfter } from '../publishing/deadlines';
import type { Work } from '../reconciler';
import { changeDay, registerDay, shownDay, snapshotsOf } from './register-days';
import { type DayRow, type SnapshotRow, shownSnapshot, subjectOfRegister, unitsText } from './standing';
import { reviewRegister } from './watch-registers';

const PARTS_AT_ONCE = 20;

export const snapshotDigest = (row: SnapshotRow): string => linkHash('', row.sent_by, row.sent_at, row.summary);

export function wantedFor(date: string, options: RegisterOptions, rules: Rules, nowMs: number): Wanted {
  if (date > todayFor(rules, nowMs))
    throw new InputError('request-invalid', `${date} is still to come, so there is no register of it`, 'date');
  return {
    terms: termsAt(rules, date),
    from: date,
    until: addDays(workingDayAfter(rules.calendar, date), -1),
    options,
  };
}

async function reviewed(work: Work, rules: Rules, held: DayRow): Promise<RegisterDay> {
  const view = { rules, row: await fundRow(work, work.fund), books: await booksOf(work, work.fund) };
  const { row } = await reviewRegister(work, view, held);
  await markDue(work);
  work.announce('fund');
  return shownDay(work, row, rules, work.nowMs);
}

/** Keeps a register as its day's next version, unless it is the latest one again. */
export async function keepRegister(work: Work, rules: Rules, date: string, { summary, parts }: PackedRegister) {
  const { db, fund, actor, nowMs } = work;
  const held = await registerDay(work, fund, date);
  const text = JSON.stringify(summary);
  const last = await snapshotsOf(work, fund, date).orderBy('version', 'desc').limit(1).executeTakeFirst();
  if (held && last && sameContent(JSON.parse(last.summary), summary)) return shownDay(work, held, rules, nowMs);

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
  await record(work, 'register.received', subjectOfRegister(date), told);
  const totals = summary.classes.map((item) => ({ class: item.class, register: item.units }));
  return reviewed(work, rules, await changeDay(work, date, { version, units: unitsText(totals) }));
}

/** Requires the register of a date that the books cannot know, such as a meeting's record date. */
export async function callForRegister(work: Work, rules: Rules, date: string, occasion: RegisterOccasion) {
  const held = await registerDay(work, work.fund, date);
  const called: RegisterOccasion[] = JSON.parse(held?.called ?? '[]');
  if (held && called.includes(occasion)) return shownDay(work, held, rules, work.nowMs);
  await record(work, 'register.called', subjectOfRegister(date), { occasion });
  return reviewed(work, rules, await changeDay(work, date, { called: JSON.stringify([...called, occasion]) }));
}
