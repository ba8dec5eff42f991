import { ok } from 'node:assert/strict';
import { XSHG } from '../../../shared/accounting/calendar/xshg';
import { at } from '../../service/harness';
import { FIRST_PROVISIONAL } from '../checks/calendar';
import { tradingDays } from '../checks/routine';
import { MINUTE } from '../world/world';
import { decideLater, noteSpans, ORDERED } from './requests';

const putSpan = (run, fund, span) =>
  run.inTurn(ORDERED.calendar, async () => {
    const { world, client } = run;
    const open = tradingDays(fund, fund.takeOn, span.until);
    const published = run.funds.flatMap((each) => world.outside.messagesOn('navs', each.fund).map(({ date }) => date));
    const { approval } = await client.attempt('admin', 'PUT', '/v1/calendars/XSHG', { name: 'XSHG', ...span });
    if (approval) return decideLater(run, fund, approval);
    const shut = published.find((date) => open.includes(date) && span.closed.includes(date));
    ok(!shut, `one administrator alone has shut ${shut}, which was published`);
    noteSpans(run, [{ name: 'XSHG', ...span }]);
    world.count('calendar set at once');
  });

/** The market shuts for a day, as for a typhoon, and the calendar may hear of it only after the day was valued. */
function holiday(random, { days }) {
  const date = random.pick(days);
  return { from: date, until: date, closed: [date] };
}

/** The exchange's notice for the provisional year, which may shut one day more. */
function notice(random, { days }) {
  const { from, until, closed } = XSHG.find((span) => span.from === FIRST_PROVISIONAL);
  const more = random.oneIn(2) ? [random.pick(days)].filter((date) => date >= from) : [];
  return { from, until, closed: [...closed, ...more].sort() };
}

export function* calendarHappenings(run, fund) {
  const { random } = run.world;
  const spans = random.oneIn(12) ? [holiday(random, fund)] : [];
  if (fund.days.at(-1) >= FIRST_PROVISIONAL && !random.oneIn(3)) spans.push(notice(random, fund));
  for (const span of spans) {
    const atMs = at(random.pick([fund.takeOn, ...fund.days]), '09:00') + random.between(0, 900) * MINUTE;
    yield { atMs, act: () => putSpan(run, fund, span) };
  }
}
