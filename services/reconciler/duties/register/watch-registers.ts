import type { ClassUnits, RegisterDay } from '../../../../contracts/duties/register';
import { SIDES } from '../../../../contracts/primitives';
import { doubtNote } from '../../../../contracts/wording/calendar-doubt';
import { sortedUnion } from '../../../../shared/base/collections';
import { setCondition } from '../../core/alerts/conditions';
import { NEVER } from '../../core/context/duty';
import type { FundView } from '../../core/context/fund-view';
import type { FundTransaction } from '../../core/context/reconciler';
import { recordUntyped } from '../../core/storage/audit';
import type { Condition } from '../../core/storage/bodies';
import { closedState } from '../../core/storage/book-days';
import { lateFrom } from './duties';
import { watchLargeHolders } from './large-holders';
import { changeDay, registerDays } from './register-days';
import { type DayRow, differs, pageOfRegister, standingOf, subjectOfRegister, unitsText } from './standing';

/** Reviews the registers that are not at rest. Returns when the next one falls overdue. */
export async function watchRegisters(tx: FundTransaction, view: FundView): Promise<number> {
  await watchLargeHolders(tx, view.rules);
  let next = NEVER;
  for (const row of await registerDays(tx, tx.fund).where('watch', '=', 1).orderBy('date').execute())
    next = Math.min(next, (await reviewRegister(tx, view, row)).nextMs);
  return next;
}

/** Holds a day's snapshot to both books as they stand, and states what is wrong with it, or that it is missing. */
export async function reviewRegister(tx: FundTransaction, view: FundView, held: DayRow) {
  const { rules, row: fundRow } = view;
  const { date, version } = held;
  const subject = subjectOfRegister(date);
  const { units, waiting } = version === null ? { units: [], waiting: false } : await compare(tx, view, held);
  const change = { units: unitsText(units), watch: waiting ? 1 : 0 };
  const day = standingOf({ ...held, ...change }, rules, tx.nowMs);
  const lateMs = day.required[0] ? lateFrom(day.required[0].dueDate, rules) : NEVER;
  if (day.status === 'due') change.watch = 1;
  const changed = change.units !== held.units || change.watch !== held.watch;
  const row = changed ? await changeDay(tx, date, change) : held;
  if (change.units !== held.units)
    await recordUntyped(tx, 'register.checked', subject, { version, status: day.status, units });
  if (changed) tx.announce('fund');

  // A deadline that passed before Twinbook knew the fund is history being loaded.
  const alarming = day.status === 'differs' || (day.status === 'overdue' && lateMs > (fundRow.since ?? NEVER));
  await setCondition(tx, subject, alarming ? conditionOf(day) : undefined);
  return { row, nextMs: day.status === 'due' ? lateMs : NEVER };
}

async function compare(tx: FundTransaction, { books }: FundView, { fund, date, units: stored }: DayRow) {
  const before: ClassUnits[] = JSON.parse(stored);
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
    // A book on its way back to the day keeps its last figure, so that a restatement does not end an alert and start it again.
    for (const side of SIDES)
      item[side] = !reached.includes(side) ? last?.[side] : booked.get(side) && (booked.get(side)?.get(id) ?? '0.00');
    return item;
  });
  return { units, waiting: reached.length < SIDES.length };
}

/** It goes to chat rooms and pagers, so it holds totals and never a holder. */
function conditionOf({ fund, date, status, required, units }: RegisterDay): Condition {
  const page = pageOfRegister(fund, date);
  if (status === 'overdue') {
    return {
      fund,
      page,
      bundle: `register-missing/${date}`,
      sharedTitle: `Holder registers of ${date} are overdue`,
      severity: 'warning',
      reasons: ['register-missing'],
      title: `${fund}'s holder register of ${date} is overdue`,
      details: required.map(
        ({ occasion, dueDate, dueDateDoubt, clause }) =>
          `For ${occasion}, due by ${dueDate}${doubtNote(dueDateDoubt)}${clause ? ` (${clause})` : ''}.`,
      ),
    };
  }
  return {
    fund,
    page,
    bundle: `register/${fund}/${date}`,
    severity: 'warning',
    reasons: ['register-differs'],
    title: `${fund}'s holder register of ${date} does not agree with the books`,
    details: units.filter(differs).map((item) => {
      const books = SIDES.map((side) => `the ${side} ${item[side] ?? 'has no such day'}`).join(', ');
      return `Class ${item.class}: the register has ${item.register} units, ${books}.`;
    }),
  };
}
