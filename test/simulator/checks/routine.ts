import { NEWEST_METHOD } from '../../../contracts/terms/methods';
import { Calendar } from '../../../shared/accounting/calendar/calendar';
import { at } from '../../service/harness';
import { MINUTE } from '../world/world';

// The routine as the manual states it, written apart from the reconciler's code so that it can judge that code.

export const todayAt = (nowMs) => new Date(nowMs + 480 * MINUTE).toISOString().slice(0, 10);

export function termsOn({ versions }, date) {
  const from = ({ effectiveFrom = '' }) => effectiveFrom;
  return versions
    .filter((terms) => from(terms) <= date)
    .reduce((held, next) => (from(next) >= from(held) ? next : held));
}

/** A new fund takes the newest method unless its terms name another. Terms that name none leave it as it was. */
export function methodOn({ versions }, date) {
  const named = versions.filter(({ effectiveFrom = '', method }) => method && effectiveFrom <= date);
  return Math.max(versions[0].method ?? NEWEST_METHOD, ...named.map(({ method }) => method));
}

export function deadlinesUnder({ deadlines = {} }, date, holidays = []) {
  const { feed = '19:00', publication = '21:00', tradingDaysAfter = 0, warningMinutes = 30 } = deadlines;
  const day = tradingDaysAfter ? new Calendar('XSHG', holidays).shift(date, tradingDaysAfter) : date;
  const dueMs = at(day, publication);
  return { feedMs: at(day, feed), warningMs: dueMs - warningMinutes * MINUTE, dueMs };
}

export const deadlinesOn = (fund, date) => deadlinesUnder(termsOn(fund, date), date, fund.holidays);

/** Whether a day alerts under all the terms that the fund has had. Days that were due before its first are history. */
export const wasAlwaysLive = ({ versions, knownMs }, date) =>
  versions.every((terms) => deadlinesUnder(terms, date).dueMs > knownMs);

export const isSuspended = ({ suspensions }, date) =>
  suspensions.some(({ from, until }) => from <= date && date < until);

/** Whether the unit NAVs differ, and by more than the tail that a fund's tolerances can leave in the last place. */
export function navsDiffer(fund, report) {
  if (!report) return false;
  const digits = ({ unitNav }) => Number(unitNav.replace('.', ''));
  const gap = Math.max(
    ...report.classes.map(({ manager, custodian }) => Math.abs(digits(manager) - digits(custodian))),
  );
  const allowsTail = termsOn(fund, report.date).tolerances && report.breaks.every(({ area }) => area === 'nav');
  return gap > (allowsTail ? 1 : 0);
}

export function tradingDays({ holidays }, after, through) {
  const calendar = new Calendar('XSHG', holidays);
  const days = [];
  for (let day = calendar.after(after); day <= through; day = calendar.after(day)) days.push(day);
  return days;
}
