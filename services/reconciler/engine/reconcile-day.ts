import { isRecordArea, RECORD_AREAS } from '../../../contracts/books/record-areas';
import { bothSides, SIDES } from '../../../contracts/primitives';
import type { DayReport } from '../../../contracts/reports/report';
import { methodNamed } from '../../../contracts/terms/methods';
import { money } from '../../../shared/accounting/decimal/decimal';
import { orNone } from '../../../shared/accounting/market/market';
import type { Rules } from '../../../shared/accounting/terms/rules';
import { matchRecords } from './day/1-records/match-records';
import { compareBalances } from './day/2-balances/compare-balances';
import { repeatFlags } from './day/3-repeats/repeat-flags';
import { findRepeats } from './day/3-repeats/repeats';
import { areasNotDue, deferredIds } from './day/4-report/cadence';
import {
  breakOf,
  bridgeOf,
  matchSummary,
  netAssetsGap,
  outcomeOf,
  overdueIn,
  toleratedIds,
} from './day/4-report/conclusions';
import { definitionsToReview } from './day/4-report/definition-review';
import { dayFlags } from './day/4-report/flags';
import type { Carry, OpenNotices } from './day/context/carry';
import { DayContext, type Days } from './day/context/day-context';
import { Holdings } from './day/context/holdings';
import { likeForLike } from './day/context/like-for-like';
import type { Decision } from './matching/decisions';
import { MAX_DAYS_APART } from './matching/movements';
import type { StoredMatches } from './matching/stored-matches';
import { reconcileStatedDay } from './tables/stated-day';
import { baseOfBook } from './tables/yesterday/accrual-base';

export interface Reconciled {
  report: DayReport;
  carry: Carry;
  matches: () => StoredMatches;
  /** The ids of the decisions that were applied, because their records were all there. */
  applied: number[];
}

/** Records are matched only from one day to the next. A day with a table compares balances, so it can follow any. */
export const canFollow = (last: string, days: Days): boolean =>
  SIDES.some((side) => days[side].stated)
    ? last < days.manager.date
    : SIDES.every((side) => days[side].previousDate === last);

/**
 * Reconciles one day from what is carried over, both closed days and people's decisions. It matches the records,
 * compares the balances, looks for repeats and writes the report. The report's outcome is the one that holds once the
 * deadline has passed.
 */
export function reconcileDay(
  carry: Carry,
  closed: Days,
  rules: Rules,
  decisions: readonly Decision[] = [],
): Reconciled {
  const days = likeForLike(closed);
  const { fund, date } = days.manager;
  if (days.custodian.date !== date || !canFollow(carry.date, days)) {
    throw new Error(`invariant broken: the books' days do not both follow ${carry.date}`);
  }
  const context = new DayContext(carry, days, rules.terms.on(date), decisions);
  if (SIDES.some((side) => days[side].stated))
    return { ...reconcileStatedDay(context, rules), matches: () => ({ others: [] }), applied: [] };
  const recentDays = [...carry.recentDays, date].slice(-MAX_DAYS_APART - 2);
  const holdings = new Holdings(days, context.terms);
  const matched = matchRecords(context, holdings, recentDays, rules);
  const { areas } = matched;
  const results = RECORD_AREAS.map((area) => areas[area]);
  const { findings, classes, feeAccruals, cashInterest, carried } = compareBalances(context, holdings, matched);

  const tolerated = toleratedIds(findings, carry.tolerated);
  const notChecked = areasNotDue(context.terms, date, rules.calendar);
  const standing = findings.filter(({ id }) => !tolerated.has(id));
  const deferred = deferredIds(standing, notChecked, date, carry.deferred ?? []);
  const breaks = standing.filter(({ id }) => !deferred.has(id)).map(breakOf);
  const raised = findings.filter(({ id }) => !deferred.has(id));
  const { repeats, recentRecords } = findRepeats(context, recentDays, findings);
  const report: DayReport = {
    fund,
    date,
    method: methodNamed(days.manager.method),
    outcome: outcomeOf(classes, breaks),
    classes,
    breaks,
    bridge: {
      ...bridgeOf(raised, tolerated, netAssetsGap(days), feeAccruals),
      ...(cashInterest !== 0n && { cashInterest: money(cashInterest) }),
    },
    tolerated: findings.filter(({ id }) => tolerated.has(id)).map(breakOf),
    ...matchSummary(results),
    flags: dayFlags(context, rules.calendar, (side) => repeatFlags(side, days, repeats, findings)),
    repeats: orNone(repeats),
    referenceReview: orNone([
      ...definitionsToReview(holdings, matched.instruments),
      ...results.flatMap(({ toReview }) => toReview),
    ]),
    overdue: overdueIn(context),
    notChecked: orNone(notChecked),
    deferred: orNone(findings.filter(({ id }) => deferred.has(id)).map(breakOf)),
  };

  const balances = findings
    .filter(({ area }) => !isRecordArea(area))
    .map(({ id, firstSeen, area, key, causedBy, differences }) => ({
      id,
      firstSeen,
      area,
      key,
      causedBy,
      ...(area === 'instrument' && { differences }),
    }));
  const remembered = new Set([...carried.navCauses, ...balances.flatMap(({ causedBy }) => causedBy)]);
  return {
    report,
    applied: results.flatMap(({ applied }) => applied),
    matches: () => ({ sifted: areas.trade.sifted(), others: results.flatMap(({ matches }) => matches()) }),
    carry: {
      date,
      recentDays,
      trades: areas.trade.open,
      movements: areas['cash-movement'].open,
      confirmations: areas.units.open,
      pools: results.flatMap(({ pool }) => pool ?? []),
      balances,
      notices: {
        'corporate-action': areas['corporate-action'].open,
        expense: areas.expense.open,
        distribution: areas.distribution.open,
        'side-pocket': areas['side-pocket'].open,
      } satisfies Required<OpenNotices>,
      ...carried,
      deferred: [...deferred],
      tolerated: [...tolerated].filter((id) => remembered.has(id)),
      baseline: carry.baseline,
      flags: [],
      recentRecords,
      dayBefore: { bases: bothSides((side) => baseOfBook(days[side].state)), differences: 'in-balances' },
    },
  };
}
