import { ok } from 'node:assert/strict';
import { addDays } from '../../../shared/accounting/calendar/date';
import { deadlinesOn, todayAt, tradingDays } from './routine';
import { same } from './same';

export const FIRST_PROVISIONAL = '2027-01-01';

const isProvisional = ({ holidays }, date) =>
  date >= FIRST_PROVISIONAL && !holidays.some(({ from, until }) => from <= date && date <= until);

/** A day, or a deadline, that rests on provisional days says so until they are confirmed, and no longer. */
export function checkProvisional({ world }, fund, days, served, firing) {
  for (const [date, { flags }] of served) {
    const flagged = flags.some(({ code }) => code === 'calendar-provisional');
    same(flagged, isProvisional(fund, date), `${fund.fund} ${date} is wrong about whether it is provisional`);
    if (date >= FIRST_PROVISIONAL) world.count(`reports of 2027, ${flagged ? 'provisional' : 'confirmed'}`);
  }
  for (const { date, deadlineDoubt } of days) {
    // A day that was published and then declared a holiday stays listed, and counts to the next working day.
    const [working] = tradingDays(fund, addDays(date, -1), addDays(date, 20));
    const dueOn = [working, todayAt(deadlinesOn(fund, date).dueMs)].sort()[1];
    const name = `the deadline of ${fund.fund} ${date}`;
    if (isProvisional(fund, dueOn)) same(deadlineDoubt, 'provisional', `${name} does not say that it may move`);
    let mayMove = false;
    for (let day = date; day <= dueOn; day = addDays(day, 1)) mayMove ||= isProvisional(fund, day);
    ok(mayMove || !deadlineDoubt, `${name} says that it may move, and rests on confirmed days`);
  }
  const today = todayAt(world.nowMs);
  if (tradingDays(fund, today, addDays(today, 20)).some((date) => isProvisional(fund, date)))
    firing.require(fund.fund, ['calendar-provisional']);
  if (fund.holidays.some(({ from, until }) => from === FIRST_PROVISIONAL && until === '2027-12-31'))
    firing.forbid(fund.fund, 'calendar-provisional');
}
