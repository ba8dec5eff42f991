import type { ClassUnits, RegisterDay } from '../../../../../contracts/duties/register';
import { SIDES } from '../../../../../contracts/primitives';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import { sortedUnion } from '../../../../../shared/base/collections';
import { setCondition } from '../../../core/alerts/conditions';
import { NEVER } from '../../../core/context/duty';
import type { FundView } from '../../../core/context/fund-view';
import type { FundTransaction } from '../../../core/context/reconciler';
import { record } from '../../../core/storage/audit';
import { closedState } from '../../../core/storage/book-days';
import { booksOf, fundRow, markDue } from '../../../core/storage/funds';
import { registerCondition } from '../alerts/register-day';
import { lateFrom } from '../rules/occasions';
import { subjectOfRegister } from '../storage/audit';
import { changeDay, dayIn, shownDay } from '../storage/register-days';
import { type DayRow, unitsColumn } from '../storage/tables';

/**
 * Compares a day's register with both books, and sets its condition if it differs or is overdue. Returns the day's new
 * row, and when the register will fall overdue if it is still due.
 */
export async function reviewRegister(tx: FundTransaction, view: FundView, stored: DayRow) {
  const { rules } = view;
  const { date, version } = stored;
  const subject = subjectOfRegister(date);
  const { units, waiting } = version === null ? { units: [], waiting: false } : await compareUnits(tx, view, stored);
  const change = { units: unitsColumn.write(units), watch: waiting ? 1 : 0 };
  const day = dayIn({ ...stored, ...change }, rules, tx.nowMs);
  const lateMs = day.required[0] ? lateFrom(day.required[0].dueDate, rules) : NEVER;
  if (day.status === 'due') change.watch = 1;
  const changed = change.units !== stored.units || change.watch !== stored.watch;
  const row = changed ? await changeDay(tx, date, change) : stored;
  if (change.units !== stored.units)
    await record(tx, 'register.checked', subject, { version, status: day.status, units });
  if (changed) tx.announce('fund');

  // A deadline that passed before Twinbook knew the fund belongs to loaded history, and alerts no one.
  const alarming = day.status === 'differs' || (day.status === 'overdue' && lateMs > (view.row.since ?? NEVER));
  await setCondition(tx, subject, alarming ? registerCondition(day) : undefined);
  return { row, nextMs: day.status === 'due' ? lateMs : NEVER };
}

/** Puts each book's units beside the register's. `waiting` means that a book has yet to reach the day. */
async function compareUnits(tx: FundTransaction, { books }: FundView, { fund, date, units: unitsText }: DayRow) {
  const before = unitsColumn.read(unitsText);
  const reached = SIDES.filter(
    (side) => books[side].digest === books[side].adopted && books[side].closed_through >= date,
  );
  const booked = new Map<string, Map<string, string>>();
  for (const side of reached) {
    const day = await closedState(tx, fund, side, date);
    if (day) booked.set(side, new Map(day.state.classes.map((value) => [value.class, value.units])));
  }
  const ids = sortedUnion(
    before.map((item) => item.class),
    ...[...booked.values()].map((classes) => classes.keys()),
  );
  const units = ids.map((id) => {
    const last = before.find((item) => item.class === id);
    const item: ClassUnits = { class: id, register: last?.register ?? '0.00' };
    // A book that is being restated keeps its last figure, so that the alert does not end and then start again.
    for (const side of SIDES)
      item[side] = !reached.includes(side) ? last?.[side] : booked.get(side) && (booked.get(side)?.get(id) ?? '0.00');
    return item;
  });
  return { units, waiting: reached.length < SIDES.length };
}

/** Reviews a day that a request has changed, so that the answer has its new status. */
export async function reviewAndShow(tx: FundTransaction, rules: Rules, stored: DayRow): Promise<RegisterDay> {
  const view = { rules, row: await fundRow(tx, tx.fund), books: await booksOf(tx, tx.fund) };
  const { row } = await reviewRegister(tx, view, stored);
  await markDue(tx);
  tx.announce('fund');
  return shownDay(tx, row, rules, tx.nowMs);
}
