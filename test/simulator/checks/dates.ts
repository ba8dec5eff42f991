import { ok } from 'node:assert/strict';
import { SIDES } from '../../../contracts/primitives';
import { addDays } from '../../../shared/accounting/calendar/date';
import { originals, unvoided } from './record';
import { deadlinesOn, todayAt, tradingDays } from './routine';

/** More than any event has reason to be. */
const FAR_DAYS = 100;

/** Events far ahead are shown on the fund and raise a notice, and nothing else is. `shownOf` gives a book's list. */
export function checkDatedAhead(run, fund, shownOf, firing) {
  const today = todayAt(run.world.nowMs);
  let [anyFar, anyAhead] = [false, false];
  for (const side of SIDES) {
    const shown = shownOf(side)?.groups.flatMap(({ ids }) => ids) ?? [];
    const ahead = unvoided(run, side, fund).filter(({ date }) => date > todayAt(run.world.timeAt(`${side}-book`)));
    // A correction may have lost to a rival, unless the script sent it as the last word.
    const sure = [...originals(run, side, fund), ...ahead.filter(({ id }) => id === 'take-on-3')];
    for (const { id } of sure.filter(({ date }) => date > addDays(today, FAR_DAYS))) {
      ok(shown.includes(id), `${id} is dated far ahead in the ${side}'s book, and is not shown`);
      anyFar = true;
    }
    for (const id of shown)
      ok(
        ahead.some((event) => event.id === id),
        `${id} is still shown as dated ahead`,
      );
    anyAhead ||= ahead.length > 0;
  }
  if (anyFar) firing.require(fund, ['dated-ahead']);
  if (!anyAhead) firing.forbid(fund, 'dated-ahead');
}

/** Whatever became of its take-on or its terms, a fund whose last deadline has passed with no NAV has an alert. */
export function checkNotSilent(run, fund, closed, days, firing) {
  const { nowMs } = run.world;
  const sent = SIDES.flatMap((side) => [...run.accepted[side].values()].filter((event) => event.fund === fund.fund));
  if (!closed) return sent.length > 0 && firing.require(fund.fund, ['cannot-publish']);
  if (SIDES.every((side) => closed[side].size > 0)) firing.forbid(fund.fund, 'cannot-publish');

  const today = todayAt(nowMs);
  const takeOns = sent.filter(({ type, date }) => type === 'fund.opened' && date <= today).map(({ date }) => date);
  const last = tradingDays(fund, [fund.takeOn, ...takeOns].sort().at(-1), today).findLast((date) => {
    const { dueMs } = deadlinesOn(fund, date);
    return date >= todayAt(fund.knownMs) && dueMs > fund.knownMs && dueMs <= nowMs;
  });
  if (last && !days.some(({ date, publication }) => date === last && publication))
    firing.require(fund.fund, ['cannot-publish', 'deadline-missed', 'valuation-suspended']);
}
