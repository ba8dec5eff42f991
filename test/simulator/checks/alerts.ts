import { ok } from 'node:assert/strict';
import { SIDES } from '../../../contracts/primitives';
import { deadlinesOn, deadlinesUnder, isSuspended, navsDiffer, termsOn, todayAt, tradingDays } from './routine';
import { idsOf, same } from './same';

/** An alert for one of these reasons must also end when its cause does. No fund may stay stopped once faults end. */
const MUST_END = [
  'feed-missing',
  'deadline-near',
  'deadline-missed',
  'valuation-suspended',
  'nav-difference',
  'manager-prevailed',
  'events-refused',
  'fund-stopped',
];

/** The later of the two books' take-ons. */
const takeOnOf = (closed) =>
  SIDES.flatMap((side) => [...closed[side].keys()].slice(0, 1))
    .sort()
    .at(-1);

/** The runbook's reasons for one day, each with whether it holds. */
function reasonsOn(date, nowMs, fund, { reports, closed }, days) {
  const { feedMs, warningMs, dueMs } = deadlinesOn(fund, date);
  const published = days.some((day) => day.date === date && day.publication);
  if (published && days.some((day) => day.date > date && day.report)) return {};
  const reported = days.some((day) => day.date === date && day.report);
  const suspended = isSuspended(fund, date);
  const differs = navsDiffer(fund, reports.get(date));
  const isDue = (deadlines) => nowMs >= Math.min(deadlines.feedMs, deadlines.warningMs);
  // A day that has fallen due stays listed when new terms put its deadlines later.
  const wasDue =
    days.some((day) => day.date === date) &&
    fund.versions.some((terms) => isDue(deadlinesUnder(terms, date, fund.holidays)));
  const awaited = !published && !suspended;
  return {
    'feed-missing': !suspended && nowMs >= feedMs && SIDES.some((side) => !closed[side].has(date)),
    'deadline-near': awaited && nowMs >= warningMs && nowMs < dueMs,
    'deadline-missed': awaited && nowMs >= dueMs,
    'valuation-suspended': !published && suspended && (reported || wasDue || isDue({ feedMs, warningMs })),
    'nav-difference': differs,
    'manager-prevailed': differs && published,
  };
}

/** Every `[reason, date]` that on-call should know of now, from what the simulator did and from replay. */
export function alertsDue({ world: { nowMs } }, fund, replay, days) {
  const today = todayAt(nowMs);
  const due = [];
  // A fund that no book has taken on has no days yet.
  const takeOn = takeOnOf(replay.closed);
  if (!takeOn) return due;
  const isLive = (date) => deadlinesOn(fund, date).dueMs > fund.knownMs;
  for (const date of tradingDays(fund, takeOn, [today, fund.days.at(-1)].sort()[1]).filter(isLive)) {
    for (const [reason, holds] of Object.entries(reasonsOn(date, nowMs, fund, replay, days)))
      if (holds) due.push([reason, date]);
  }

  const last = [...replay.reports.values()].at(-1);
  const { escalateAfterDays = 3 } = termsOn(fund, '9999');
  const isAged = ({ id, causedBy, firstSeen }) =>
    causedBy.length === 0 &&
    (fund.acceptances.get(id) ?? '') < today &&
    tradingDays(fund, firstSeen, today).length >= escalateAfterDays;
  // A break that ended on a day which has since been withdrawn stays ended until that day is back.
  const whole = !days.some(({ stale }) => stale);
  if (last && whole && isLive(last.date) && last.breaks.some(isAged)) due.push(['break-aged']);
  const checked = replay.limits?.days.at(-1);
  if (checked && isLive(checked.date) && checked.results.some(({ verdict }) => verdict === 'breach'))
    due.push(['limit-breached']);
  return due;
}

/**
 * The dates whose alerts stay as they were: days that both books have closed and that have lost their report, and all
 * days while no book has a take-on.
 */
export function daysInDoubt({ closed }, days) {
  const takeOn = takeOnOf(closed);
  const hasLostReport = ({ date, stale }) => stale && SIDES.every((side) => closed[side].has(date)) && date > takeOn;
  return days.filter((day) => !takeOn || hasLostReport(day)).map(({ date }) => date);
}

/** Each `[reason, date]` that goes on because a book withdrew a day whose last report had differing unit NAVs. */
export const withdrawnWhileDiffering = (days) =>
  days
    .filter(({ stale, report }) => stale && report && !['agreed', 'below-precision'].includes(report.level))
    .flatMap(({ date, publication }) => [
      ['nav-difference', date],
      ...(publication ? [['manager-prevailed', date]] : []),
    ]);

/** `alerts` has each fund's `due`, `inDoubt` and `withdrawn`. They are looked for in the service's list, and on the pager. */
export function checkAlerts({ world }, alerts, firing) {
  for (const [fund, { due }] of alerts) for (const [reason, date] of due) firing.require(fund, [reason], date);
  for (const { funds, reasons, date, title } of firing.notices) {
    if (funds.some((fund) => alerts.get(fund).inDoubt.includes(date))) continue;
    for (const reason of reasons.filter((each) => MUST_END.includes(each))) {
      const causes = funds.flatMap((fund) => [...alerts.get(fund).due, ...alerts.get(fund).withdrawn]);
      const holds = causes.some((each) => each[0] === reason && each[1] === date);
      ok(holds, `an alert has outlived its cause: ${reason} in "${title}"`);
    }
  }
  const open = [...world.outside.notices.values()].filter(({ status }) => status === 'firing');
  same(idsOf(open), idsOf(firing.notices), "on-call's open incidents are not the alerts that are firing");
}
