import { NOTICE_AREAS, RECORD_AREAS } from '../../../contracts/books/record-areas';
import { SIDES } from '../../../contracts/primitives';
import { type DayReport, PASSES } from '../../../contracts/reports/report';
import { methodNamed } from '../../../contracts/terms/methods';
import { decimal, money } from '../../../shared/accounting/decimal/decimal';
import { overdueAt } from '../../../shared/accounting/ledger/dues';
import { orNone } from '../../../shared/accounting/market/market';
import type { Rules } from '../../../shared/accounting/terms/rules';
import { areasNotDue, deferredIds } from './day/cadence';
import type { Carry } from './day/carry';
import { definitionsToReview } from './day/definition-review';
import { explain } from './day/explain';
import { DayContext, type Days } from './day/finding';
import { dayFlags } from './day/flags';
import { Holdings } from './day/holdings';
import { matchRecords } from './day/match-records';
import { repeatFlags } from './day/repeat-flags';
import { findRepeats } from './day/repeats';
import { breakOf, bridgeOf, outcomeOf, toleratedIds } from './day/verdict';
import type { Decision } from './matching/by-hand';
import { MAX_DAYS_APART } from './matching/movements';
import type { StoredMatches } from './matching/stored-matches';
import { reconcileStatedDay } from './tables/stated-day';

export interface Reconciled {
  report: DayReport;
  carry: Carry;
  matches: () => StoredMatches;
  /** The decisions whose records were all there. */
  applied: number[];
}

/** What is carried over, both closed days and people's decisions give the day's report, with its deadline taken as passed. */
export function reconcileDay(carry: Carry, days: Days, rules: Rules, decisions: readonly Decision[] = []): Reconciled {
  const { fund, date } = days.manager;
  if (SIDES.some((side) => days[side].date !== date || days[side].previousDate !== carry.date)) {
    throw new Error(`invariant broken: the books' days do not both follow ${carry.date}`);
  }
  const context = new DayContext(carry, days, rules.terms.on(date), decisions);
  if (SIDES.some((side) => days[side].stated))
    return { ...reconcileStatedDay(context, rules.calendar), matches: () => ({ others: [] }), applied: [] };
  const recentDays = [...carry.recentDays, date].slice(-MAX_DAYS_APART - 2);
  const holdings = new Holdings(days, context.terms);
  const matched = matchRecords(context, holdings, recentDays, rules);
  const { areas } = matched;
  const results = RECORD_AREAS.map((area) => ({ area, ...areas[area] }));
  const { findings, classes, feeAccruals, cashInterest, carried } = explain(context, holdings, matched);

  const tolerated = toleratedIds(findings, carry.tolerated);
  const notChecked = areasNotDue(context.terms, date, rules.calendar);
  const standing = findings.filter(({ id }) => !tolerated.has(id));
  const deferred = deferredIds(standing, notChecked, date, carry.deferred ?? []);
  const breaks = standing.filter(({ id }) => !deferred.has(id)).map(breakOf);
  const raised = findings.filter(({ id }) => !deferred.has(id));
  const difference = decimal(days.manager.state.netAssets) - decimal(days.custodian.state.netAssets);
  const { repeats, recentRecords } = findRepeats(context, recentDays, findings);
  const report: DayReport = {
    fund,
    date,
    method: methodNamed(days.manager.method),
    outcome: outcomeOf(classes, breaks),
    classes,
    breaks,
    bridge: {
      ...bridgeOf(raised, tolerated, difference, feeAccruals),
      ...(cashInterest !== 0n && { cashInterest: money(cashInterest) }),
    },
    tolerated: findings.filter(({ id }) => tolerated.has(id)).map(breakOf),
    matched: results.flatMap(({ area, counts }) =>
      PASSES.map((pass) => ({ area, pass, count: counts.get(pass) ?? 0 })).filter(({ count }) => count > 0),
    ),
    review: results.flatMap(({ review }) => review),
    flags: dayFlags(context, rules.calendar, (side) => repeatFlags(side, days, repeats, findings)),
    repeats: orNone(repeats),
    referenceReview: orNone([
      ...definitionsToReview(holdings, matched.instruments),
      ...results.flatMap(({ toReview }) => toReview),
    ]),
    overdue: SIDES.flatMap((book) => overdueAt(days[book].state.dues, date).map((due) => ({ book, ...due }))),
    notChecked: orNone(notChecked),
    deferred: orNone(findings.filter(({ id }) => deferred.has(id)).map(breakOf)),
  };

  const balances = findings
    .filter(({ area }) => !(area in areas))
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
      notices: Object.fromEntries(NOTICE_AREAS.map((area) => [area, areas[area].open])),
      ...carried,
      deferred: [...deferred],
      tolerated: [...tolerated].filter((id) => remembered.has(id)),
      baseline: carry.baseline,
      flags: [],
      recentRecords,
    },
  };
}
